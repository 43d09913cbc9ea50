import type { Declaration, Expr, StructExpr } from "../compile/program.js";
import type { Block, Variable } from "./names.js";
import type { Env } from "./nodes.js";

/** A scope that is printed and never evaluated. It stands where the evaluator would have an `Env`. */
export class Frame {
  readonly up: Scope;
  readonly block: Block;
  readonly literal: StructExpr | undefined;
  /** The names of a clause's value, and of the key of a clause or pattern. */
  value: Variable | undefined = undefined;
  key: Variable | undefined = undefined;
  /** Gives the name of the value that an alias is for, and is told how the source spells it. */
  self: ((name: string) => Variable) | undefined = undefined;
  /** The aliases of fields with computed labels, by the offset of the label. */
  readonly computed = new Map<number, Variable>();

  constructor(up: Scope, block: Block, literal?: StructExpr) {
    this.up = up;
    this.block = block;
    this.literal = literal;
  }
}

export type Scope = Frame | Env;

/** An expression in its scope. */
export interface Term {
  readonly expr: Expr;
  readonly scope: Scope;
  readonly declaration?: Declaration | undefined;
}

export function climb(scope: Scope, levels: number): Scope {
  let reached = scope;
  for (let left = levels; left > 0; left--) reached = reached.up as Scope;
  return reached;
}
