import { isDefinition, isRegular, type Label } from "../compile/label.js";
import { type Declaration, type Expr, Presence } from "../compile/program.js";
import type { Bottom } from "./bottom.js";
import type { Builtin } from "./builtin.js";
import type { Context } from "./context.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { type Disjunction, type Scalar, top } from "./scalar.js";
import type { Unifier } from "./unifier.js";

/**
 * What a node or an expression evaluates to. A node's value is its `Fields` if it is a struct or list,
 * and another node if it is simply the same as that one.
 */
export type Value = Scalar | Disjunction | Bottom | Builtin | Fields | Node;

/** One of the expressions that a node is the unification of. */
export class Conjunct {
  readonly expr: Expr;
  readonly env: Env;
  readonly context: Context;
  readonly declaration: Declaration | undefined;
  /** When its struct reached the parent, which decides the order of iteration. */
  readonly sequence: number;

  constructor(expr: Expr, env: Env, context: Context, declaration?: Declaration, sequence = 0) {
    this.expr = expr;
    this.env = env;
    this.context = context;
    this.declaration = declaration;
    this.sequence = sequence;
  }
}

export enum State {
  Fresh,
  Evaluating,
  /** Its value is known, and so are its fields, though not their values. */
  Evaluated,
  /** So is everything beneath it. */
  Finalized,
}

export enum Flag {
  /** It is within one alternative of a disjunction, tried on its own. */
  InTrial = 1,
  InDefinition = 2,
  /** It is within an operand or a `let`, and not a part of the configuration. */
  Detached = 4,
  /** Its parent has been evaluated anew, and has another node for this label. */
  Retired = 8,
  /** No struct or list took part, so its value can stand in for its conjuncts. */
  ScalarOnly = 16,
  /** A field has been selected from it. */
  Selected = 32,
  Let = 64,
  /** It shares a node that `cue` would copy, which changes nothing but the order of the fields. */
  OrderedAsCopy = 128,
  /** The same, and `cue` would also copy whatever that node refers to, to close it. */
  OrderedAsClosedCopy = 256,
  /** It has to copy what it refers to. */
  Unshared = 512,
  /** It is a definition or a hidden field. */
  Irregular = 1024,
  /** Never set on a node: an order flag for output in YAML, where `cue` orders a default like any alternative. */
  OrderedForYaml = 2048,
}

const INHERITED = Flag.InTrial | Flag.InDefinition | Flag.Detached;

/** One term of one disjunction. */
export interface Choice {
  readonly disjunction: Expr;
  readonly term: number;
  /** Whether it was the only term that could succeed. */
  readonly isForced: boolean;
}

/** Makes a node an alternative of another, with some of its disjunctions decided. */
export interface Trial {
  readonly choices: readonly Choice[];
  /** How far unification got, if disjunctions remain to be decided. */
  progress: Unifier | undefined;
}

/** A field, a list element or an operand. Nothing is computed until it is asked for. */
export class Node {
  readonly parent: Node | undefined;
  /** Absent for a package, an operand and a `let`. */
  readonly label: Label | undefined;
  readonly depth: number;
  flags: number;
  presence: Presence;
  /** The conjuncts that name this node. */
  declared: Conjunct[];
  /** Those, and the optional fields and patterns that apply, from the first time that anything asks. */
  conjuncts: readonly Conjunct[] | undefined = undefined;
  state: State = State.Fresh;
  value: Value = top;
  /** A scalar can have definitions and hidden fields too. */
  fields: Fields | undefined = undefined;
  /** Once finalized: the first error at or beneath it that no unification could mend. */
  fault: Bottom | undefined = undefined;
  /** The node under evaluation whose unfinished state this value rests on. */
  waitsOn: Node | undefined = undefined;
  unifier: Unifier | undefined = undefined;
  trial: Trial | undefined = undefined;
  /** The node that this one is an alternative of, or else itself. */
  origin: Node = this;
  /** Which call of `finalize` is beneath this node, or 0. */
  walk = 0;

  constructor(parent: Node | undefined, label: Label | undefined, declared: Conjunct[], presence = Presence.Regular) {
    this.parent = parent;
    this.label = label;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.presence = presence;
    this.declared = declared;
    if (parent === undefined) this.flags = 0;
    else if (label === undefined) this.flags = (parent.flags & Flag.InTrial) | Flag.Detached;
    else if (isRegular(label)) this.flags = parent.flags & INHERITED;
    else this.flags = (parent.flags & INHERITED) | Flag.Irregular | (isDefinition(label) ? Flag.InDefinition : 0);
  }

  /** Starts afresh, because what was computed no longer holds. */
  reset(): void {
    this.fields?.retire();
    this.forget();
  }

  /** Lets go of what was computed. */
  forget(): void {
    if (this.trial === undefined) this.conjuncts = undefined;
    this.state = State.Fresh;
    this.flags &= ~(Flag.ScalarOnly | Flag.OrderedAsCopy | Flag.OrderedAsClosedCopy);
    this.value = top;
    this.fields = undefined;
    this.fault = undefined;
    this.waitsOn = undefined;
    this.unifier = undefined;
  }
}

/** Whether a field is regular or required: not optional, and neither a definition nor hidden. */
export function isDataField({ presence, flags }: Node): boolean {
  return presence !== Presence.Optional && !(flags & Flag.Irregular);
}

/** Whether a node is a field or element of an operand, as in `(#A & {}).b`. */
export function isPartOfOperand(node: Node): boolean {
  if (node.label === undefined || !(node.flags & Flag.Detached)) return false;
  let root = node;
  while (root.label !== undefined) root = root.parent as Node;
  return !(root.origin.flags & Flag.Let);
}

export function labelsOf(node: Node | undefined): Label[] {
  const labels: Label[] = [];
  for (let at = node; at !== undefined; at = at.parent) {
    if (at.label !== undefined) labels.push(at.label);
  }
  return labels.reverse();
}
