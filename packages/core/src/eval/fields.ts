import type { Label } from "../compile/label.js";
import type { Comprehension, Field } from "../compile/program.js";
import type { Data } from "../data/data.js";
import type { Bottom } from "./bottom.js";
import type { Env } from "./env.js";
import type { Group } from "./group.js";
import { type Conjunct, Flag, type Node } from "./node.js";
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
    const { arcs, index } = this;
    if (index !== undefined) {
      const position = index.get(label);
      return position === undefined ? undefined : arcs[position];
    }
    for (let i = 0; i < arcs.length; i++) {
      if ((arcs[i] as Node).label === label) return arcs[i];
    }
    return undefined;
  }

  positionOf(arc: Node): number {
    return this.index?.get(arc.label as Label) ?? this.arcs.indexOf(arc);
  }

  add(arc: Node): void {
    this.arcs = appended(this.arcs, arc);
    if (this.index !== undefined) this.index.set(arc.label as Label, this.arcs.length - 1);
    else if (this.arcs.length > SCAN_LIMIT)
      this.index = new Map(this.arcs.map((each, at) => [each.label as Label, at]));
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
