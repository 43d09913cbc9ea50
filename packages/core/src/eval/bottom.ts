import type { Label } from "../compile/label.js";
import type { DiagnosticCode } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { currentNode } from "./machine.js";
import type { Node } from "./node.js";

/** Failed alternatives are routine, so most messages are never read and are built only on demand. */
export type Message = string | (() => string);

/** An error, as a value. */
export class Bottom {
  readonly code: DiagnosticCode;
  /** Whether unifying with more information could still mend it. */
  readonly incomplete: boolean;
  private readonly text: Message;
  readonly at: Location | undefined;
  /** Another place that took part. */
  related: Location | undefined = undefined;
  /** The labels of the field at fault, if they are not those of `node`, which that field only shares. */
  labels: readonly Label[] | undefined = undefined;
  /** The field at fault. */
  node: Node | undefined = currentNode();
  /** For an empty disjunction, why each alternative failed. */
  causes: readonly Bottom[] | undefined = undefined;
  /** For a validator, the error that it met, whose positions matter too. */
  detail: Bottom | undefined = undefined;
  hint: (() => string | undefined) | undefined = undefined;
  /** Made by `error`, whose message replaces those of the other alternatives. */
  isCustom = false;
  /** A field that is not there, though it could be. */
  isAbsence = false;

  constructor(code: DiagnosticCode, incomplete: boolean, text: Message, at: Location | undefined) {
    this.code = code;
    this.incomplete = incomplete;
    this.text = text;
    this.at = at;
  }

  get message(): string {
    return typeof this.text === "string" ? this.text : this.text();
  }

  /** Lays the blame on another node than the one being evaluated. */
  of(node: Node): this {
    this.node = node;
    return this;
  }

  /** The same error, as it shows in a field that shares the node at fault. */
  seenAt(labels: readonly Label[], reference: Location | undefined): Bottom {
    const copy = new Bottom(this.code, this.incomplete, this.text, this.at);
    return Object.assign(copy, this, { labels, related: this.related ?? reference });
  }

  get isReferenceCycle(): boolean {
    return this.code === "cycle" && this.incomplete;
  }
}

export function conflict(message: Message, at?: Location): Bottom {
  return new Bottom("conflict", false, message, at);
}

export function invalid(message: Message, at?: Location): Bottom {
  return new Bottom("invalid", false, message, at);
}

export function incomplete(message: Message, at?: Location): Bottom {
  return new Bottom("incomplete", true, message, at);
}

export function referenceCycle(at?: Location): Bottom {
  return new Bottom("cycle", true, "cycle error: the value is incomplete, as it depends on itself", at);
}

export function structuralCycle(at?: Location): Bottom {
  return new Bottom("cycle", false, "structural cycle", at);
}

/** The error that matters more: a final one before an incomplete one, and otherwise the earlier. */
export function graver(first: Bottom | undefined, second: Bottom): Bottom {
  return first === undefined || (first.incomplete && !second.incomplete) ? second : first;
}
