import type { Declaration, Expr, StructExpr } from "../compile/program.js";
import { conjunctsOf } from "../eval/constraints.js";
import type { Env } from "../eval/env.js";
import type { Node } from "../eval/node.js";
import type { Block, Variable } from "./names.js";

/** A scope that is printed as it is written and never evaluated. It stands where the evaluator would have an `Env`. */
export class Frame {
  readonly up: Scope;
  readonly block: Block;
  readonly literal: StructExpr | undefined;
  /** The names of a clause's value, of the key of a clause or pattern, and of the value that an alias is for. */
  value: Variable | undefined = undefined;
  key: Variable | undefined = undefined;
  self: Variable | undefined = undefined;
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

export function termsOf(node: Node): Term[] {
  return conjunctsOf(node).map(({ expr, env, declaration }) => ({ expr, scope: env, declaration }));
}

export function climb(scope: Scope, levels: number): Scope {
  let reached = scope;
  for (let left = levels; left > 0; left--) reached = reached.up as Scope;
  return reached;
}
