import type { Label } from "../compile/label.js";
import { type Comprehension, type Expr, type Field, Op, type Pattern, type StructExpr } from "../compile/program.js";
import type { Data } from "../data/data.js";
import { Kind } from "../data/kind.js";
import type { Bottom } from "./bottom.js";
import type { Context } from "./context.js";
import type { Env } from "./env.js";
import type { Group } from "./group.js";
import { Conjunct, Flag, type Node } from "./node.js";
import type { Check } from "./scalar.js";

/** The type of a list's elements from some index on. */
export interface Tail {
  readonly from: number;
  readonly conjunct: Conjunct;
}

/** A comprehension, whose fields have their place in the order of iteration whether it yields them or not. */
export interface Mention {
  readonly comprehension: Comprehension;
  readonly sequence: number;
}

/** Scanning a few labels is quicker than hashing one. */
const SCAN_LIMIT = 8;
const none: readonly never[] = [];

/** The fields of a struct, or the elements of a list. */
export class Fields {
  readonly node: Node;
  /** The fields that exist, in the order that they arrived. An optional field has no node until then. */
  arcs: readonly Node[] = none;
  private index: Map<Label, number> | undefined = undefined;
  /** The scope of each struct that was unified here. */
  literals: readonly Env[] = none;
  /** Those of them that have optional fields or patterns. */
  constraints: readonly Env[] = none;
  /** Whether a pattern has a label other than a type, which has to be evaluated. */
  hasComputedPatterns = false;
  mentions: readonly Mention[] = none;
  isList = false;
  isOpenList = true;
  elements: readonly Node[] = none;
  tails: readonly Tail[] = none;
  /** The validators that wait for the values of the fields. */
  checks: readonly Check[] = none;
  /** The groups of the validators that open it at every depth. */
  openings: readonly Group[] = none;

  // What is worked out on demand, once the fields are all known.
  closers: readonly Group[] | undefined = undefined;
  /** The bits of those. A field that is declared within them all is allowed. */
  closerBits = 0;
  /** The closed groups that only an ellipsis beside them has opened. */
  excused: readonly Group[] = none;
  inherited: readonly Field[] | undefined = undefined;
  problems: readonly Bottom[] | undefined = undefined;
  data: Data | undefined = undefined;
  /** The order flags that `data` was made with, and how many values it holds at all depths. */
  dataOrder = 0;
  size = 0;

  constructor(node: Node) {
    this.node = node;
  }

  find(label: Label): Node | undefined {
    const { arcs } = this;
    const { length } = arcs;
    if (length > SCAN_LIMIT) {
      const position = (this.index ?? this.newIndex()).get(label);
      return position === undefined ? undefined : arcs[position];
    }
    for (let i = 0; i < length; i++) {
      const arc = arcs[i] as Node;
      if (arc.label === label) return arc;
    }
    return undefined;
  }

  positionOf(arc: Node): number {
    const { arcs } = this;
    return arcs.length > SCAN_LIMIT
      ? ((this.index ?? this.newIndex()).get(arc.label as Label) ?? -1)
      : arcs.indexOf(arc);
  }

  private newIndex(): Map<Label, number> {
    const { arcs } = this;
    const index = new Map<Label, number>();
    for (let i = 0; i < arcs.length; i++) index.set((arcs[i] as Node).label as Label, i);
    this.index = index;
    return index;
  }

  add(arc: Node): void {
    const { arcs } = this;
    this.index?.set(arc.label as Label, arcs.length);
    this.arcs = appended(arcs, arc);
  }

  addConstraints(env: Env): void {
    const { patterns } = env.literal as StructExpr;
    this.constraints = appended(this.constraints, env);
    for (let i = 0; i < patterns.length; i++)
      if ((patterns[i] as Pattern).label.op !== Op.Type) this.hasComputedPatterns = true;
  }

  /** Makes it a list of that length, or of at least that. False if it has another. */
  takeLength(length: number, isOpen: boolean): boolean {
    const known = this.elements.length;
    if (this.isList && (length > known ? !this.isOpenList : length < known && !isOpen)) return false;
    this.isList = true;
    this.isOpenList &&= isOpen;
    return true;
  }

  /** False if the type says nothing. */
  addTail(from: number, type: Expr, env: Env, context: Context): boolean {
    if (type.op === Op.Type && type.kinds === Kind.Any) return false;
    this.tails = appended(this.tails, { from, conjunct: new Conjunct(type, env, context) });
    return true;
  }

  retire(): void {
    for (const child of this.isList ? [...this.arcs, ...this.elements] : this.arcs) {
      child.flags |= Flag.Retired;
      child.fields?.retire();
    }
  }
}

/** Short lists are copied, which leaves no spare capacity in the very many that never grow long. */
export function appended<T>(list: readonly T[], item: T): T[] {
  switch (list.length) {
    case 0:
      return [item];
    case 1:
      return [list[0] as T, item];
    case 2:
      return [list[0] as T, list[1] as T, item];
    case 3:
      return [list[0] as T, list[1] as T, list[2] as T, item];
    case 4:
      return [list[0] as T, list[1] as T, list[2] as T, list[3] as T, item];
    default:
      (list as T[]).push(item);
      return list as T[];
  }
}
