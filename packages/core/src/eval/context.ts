import type { Expr } from "../compile/program.js";
import type { Group } from "./group.js";
import { type Lineage, Recursion } from "./lineage.js";

/** How a conjunct came to its node. The fields of a struct inherit its context. */
export class Context {
  /** For closedness. */
  readonly group: Group | undefined;
  /** For structural cycles. */
  readonly lineage: Lineage | undefined;
  /** For field order: the outermost reference that brought it. */
  readonly anchor: Expr | undefined;
  readonly isCyclic: boolean;

  constructor(group: Group | undefined, lineage: Lineage | undefined, anchor: Expr | undefined) {
    this.group = group;
    this.lineage = lineage;
    this.anchor = anchor;
    this.isCyclic = lineage?.recursion === Recursion.Cyclic;
  }

  within(group: Group | undefined): Context {
    return group === this.group ? this : new Context(group, this.lineage, this.anchor);
  }
}

export const plainContext: Context = new Context(undefined, undefined, undefined);
