import { type DataExpr, Op, type StructExpr } from "../compile/program.js";
import type { Atom } from "../data/data.js";
import { type Context, plainContext } from "./context.js";
import { Node } from "./node.js";

/** After every declaration of a field. */
const LAST = 2 ** 30 - 1;

/** One scope, at one node. A struct literal gets a new one in each node that it is unified into. */
export class Env {
  readonly up: Env | undefined;
  readonly node: Node;
  readonly context: Context;
  readonly literal: StructExpr | DataExpr | undefined;
  /** Nodes for the lets of the literal, then for the labels of its patterns, each made when first needed. */
  slots: (Node | undefined)[] | undefined = undefined;
  /** The key of a `for` clause, or the label that a pattern matched: a node if it is only known by its type. */
  key: Atom | Node = null;
  /** When the literal reached the node. */
  readonly sequence: number;
  /** When its patterns took effect. */
  patternSequence = LAST;
  /** The node under evaluation whose unfinished state a `for` clause read. */
  waitsOn: Node | undefined = undefined;
  /** A bit for each closed group of the node that the literal lies within. */
  closerBits = 0;

  constructor(up: Env | undefined, node: Node, context: Context, literal?: Env["literal"], sequence = 0) {
    this.up = up;
    this.node = node;
    this.context = context;
    this.literal = literal;
    this.sequence = sequence;
  }

  get hasPatterns(): boolean {
    return this.literal?.op === Op.Struct && this.literal.patterns.length > 0;
  }
}

/** The scope of expressions that refer to nothing. */
export const emptyEnv: Env = new Env(undefined, new Node(undefined, undefined, []), plainContext);

export function climb(env: Env, levels: number): Env {
  let scope = env;
  for (let left = levels; left > 0; left--) scope = scope.up as Env;
  return scope;
}
