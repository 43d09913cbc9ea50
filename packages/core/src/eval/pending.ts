/** A disjunction that a node has met and not yet decided. */
import { type DisjoinExpr, type Expr, isReference, Op, Shape } from "../compile/program.js";
import { Bottom } from "./bottom.js";
import { Builtin } from "./builtin.js";
import { asValidator } from "./call.js";
import type { Context } from "./context.js";
import { foldScalars } from "./defaults.js";
import type { Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { Cycle, cycleOf } from "./lineage.js";
import { currentNode, machine, outermost } from "./machine.js";
import { meet } from "./meet.js";
import { type Choice, Node, type Value } from "./node.js";
import { scalarOf } from "./references.js";
import { Disjunction, type Scalar, top } from "./scalar.js";
import type { Role } from "./unifier.js";

/** Where a disjunction stands among others: defaults combine differently within a term than beside it. */
export interface Nesting {
  readonly owner: Choice | undefined;
  /** An unmarked term of a marked disjunction loses the defaults inside it. */
  readonly dropsDefaults: boolean;
  /** Which of the outermost disjunctions of the node this is within, from 1. */
  readonly rank: number;
}

export const outermostNesting: Nesting = { owner: undefined, dropsDefaults: false, rank: 0 };

export type ScalarValue = Scalar | Disjunction | Bottom;

export interface Term {
  readonly expr: Expr;
  /** Absent if it may be a struct or list, which has to be unified where it lands. */
  readonly scalar: ScalarValue | undefined;
  readonly isMarked: boolean;
}

export class Terms {
  readonly list: readonly Term[];
  readonly areScalars: boolean;
  readonly hasMarks: boolean;
  /** A term that needs the value being decided neither holds nor fails. */
  readonly cycle: Bottom | undefined;
  /** What they come to when unified with nothing else. */
  alone: Value | undefined = undefined;

  constructor(list: readonly Term[]) {
    this.list = list;
    this.areScalars = list.every((term) => term.scalar !== undefined);
    this.cycle = list.find(needsOutcome)?.scalar as Bottom | undefined;
    this.hasMarks = list.some((term) => term.isMarked);
  }
}

/** A term that only selects from the value being decided, as in `x: *x[0] | 0`, simply fails. */
function needsOutcome({ expr, scalar }: Term): boolean {
  if (!(scalar instanceof Bottom && scalar.isReferenceCycle)) return false;
  return !((expr.op === Op.Select || expr.op === Op.Index) && scalar.at === expr.operand);
}

export class Pending {
  readonly expr: Expr;
  /** The value of `expr`, unless that is a disjunction as written. */
  private readonly value: Disjunction | undefined;
  readonly env: Env;
  readonly context: Context;
  readonly role: Role;
  readonly nesting: Nesting;
  rank = 0;
  private known: Terms | undefined = undefined;
  private readsUnfinished = false;

  constructor(expr: Expr, value: Disjunction | undefined, env: Env, context: Context, role: Role, nesting: Nesting) {
    this.expr = expr;
    this.value = value;
    this.env = env;
    this.context = context;
    this.role = role;
    this.nesting = nesting;
  }

  /** Not computed at once, because a term may refer to fields that have yet to arrive. */
  get terms(): Terms {
    if (this.known !== undefined) return this.known;
    const outer = machine.waitsOn;
    machine.waitsOn = undefined;
    this.known = this.value
      ? termsOfValue(this.value, this.expr)
      : termsOf(this.expr as DisjoinExpr, this.env, this.context);
    this.readsUnfinished = machine.waitsOn !== undefined && machine.waitsOn === currentNode();
    machine.waitsOn = outermost(outer, machine.waitsOn);
    return this.known;
  }

  /** Whether its terms read the node itself, so that deciding another disjunction may change them. */
  get mayChange(): boolean {
    return this.terms.list.length > 0 && this.readsUnfinished;
  }

  reconsider(): void {
    if (this.readsUnfinished) this.known = undefined;
  }

  /** Trials evaluate a node anew, and a builtin such as `or` then builds its disjunction anew, in the same place. */
  isDecidedBy({ disjunction }: Choice): boolean {
    const { expr } = this;
    return (
      expr === disjunction ||
      (expr.offset === disjunction.offset &&
        expr.source === disjunction.source &&
        expr.op === disjunction.op &&
        isBuilt(expr) &&
        isBuilt(disjunction))
    );
  }
}

function isBuilt(expr: Expr): boolean {
  return expr.op === Op.Linked || (expr.op === Op.Disjoin && expr.terms[0]?.op === Op.Linked);
}

const termsOfValues = new WeakMap<Disjunction, Terms>();

function termsOfValue(value: Disjunction, expr: Expr): Terms {
  let terms = termsOfValues.get(value);
  if (terms === undefined) {
    terms = new Terms(
      value.alternatives.map((each) => ({ expr, scalar: each.value as Scalar, isMarked: each.isDefault })),
    );
    terms.alone = value;
    termsOfValues.set(value, terms);
  }
  return terms;
}

function termsOf(expr: DisjoinExpr, env: Env, context: Context): Terms {
  if (expr.folded !== undefined) return expr.folded as Terms;
  const list = expr.terms.map((term, index): Term => {
    return { expr: term, scalar: scalarValue(term, env, context), isMarked: expr.marks?.[index] === true };
  });
  const terms = new Terms(list);
  // An error belongs to one node, so it is not kept for the next.
  const isFixed = list.every((term) => term.expr.shape !== Shape.Unknown && !(term.scalar instanceof Bottom));
  if (isFixed) expr.folded = terms;
  return terms;
}

/** The value of an expression in which no struct or list takes part. */
export function scalarValue(expr: Expr, env: Env, context: Context): ScalarValue | undefined {
  if (expr.shape === Shape.Composite || expr.op === Op.Alias || expr.op === Op.Open) return undefined;
  if (expr.op === Op.Disjoin || expr.op === Op.Unify) return combinedScalars(expr, env, context);
  let value: Value | undefined = evaluateExpr(expr, env, context);
  if (value instanceof Node) {
    const mayCycle = isReference(expr) || expr.op === Op.Linked;
    value =
      mayCycle && cycleOf(currentNode() as Node, value, context.lineage) !== Cycle.None ? undefined : scalarOf(value);
  }
  return value instanceof Builtin ? asValidator(value, expr) : (value as ScalarValue | undefined);
}

function combinedScalars(expr: Expr, env: Env, context: Context): ScalarValue | undefined {
  if (expr.op === Op.Disjoin) {
    const terms = termsOf(expr, env, context);
    return terms.areScalars ? foldScalars(top, [{ terms, expr, nesting: outermostNesting }]) : undefined;
  }
  let base: Scalar = top;
  const choices = [];
  for (const operand of expr.op === Op.Unify ? expr.operands : []) {
    const value = scalarValue(operand, env, context);
    if (value === undefined || value instanceof Bottom) return value;
    if (value instanceof Disjunction) {
      choices.push({ terms: termsOfValue(value, operand), expr: operand, nesting: outermostNesting });
    } else {
      const met = meet(base, value, operand);
      if (met instanceof Bottom) return met;
      base = met;
    }
  }
  return choices.length === 0 ? base : foldScalars(base, choices);
}
