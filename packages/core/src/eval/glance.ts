/** What can be told of a term from how it is written, without evaluating any field. */
import type { Label } from "../compile/label.js";
import { Decl, type Expr, isReference, Op, Presence, type StructExpr } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import { Bottom } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import type { Context } from "./context.js";
import type { Env } from "./env.js";
import { sameAtom } from "./equal.js";
import { evaluateExpr } from "./expression.js";
import { clashes, meet } from "./meet.js";
import { Node } from "./node.js";
import { kindsOf } from "./operand.js";
import type { Pending, Term } from "./pending.js";
import { Disjunction, type Scalar, top, typeOf } from "./scalar.js";
import type { Unifier } from "./unifier.js";

const REFERENCES_TO_FOLLOW = 4;

/** Whether `test` holds for some part of an expression, looking through `&`, `close` and references. */
function somePart(
  expr: Expr,
  env: Env,
  context: Context,
  hops: number,
  test: (part: Expr, env: Env) => boolean,
): boolean {
  if (expr.op === Op.Unify) return expr.operands.some((operand) => somePart(operand, env, context, hops, test));
  if (
    expr.op === Op.Call &&
    expr.callee.op === Op.Predeclared &&
    expr.callee.name === "close" &&
    expr.args[0]?.op === Op.Struct
  ) {
    return test(expr.args[0], env);
  }
  const target =
    hops > 0 && (isReference(expr) || expr.op === Op.Linked) ? evaluateExpr(expr, env, context) : undefined;
  if (!(target instanceof Node)) return test(expr, env);
  return conjunctsOf(target).some((each) => somePart(each.expr, each.env, context, hops - 1, test));
}

/** False only if the term is sure to fail. */
export function isViable(unifier: Unifier, { env, context }: Pending, { scalar, expr }: Term): boolean {
  if (scalar === undefined)
    return !somePart(expr, env, context, REFERENCES_TO_FOLLOW, (part) => contradicts(unifier, part));
  if (scalar instanceof Bottom) return false;
  if (scalar instanceof Disjunction)
    return scalar.alternatives.some(({ value }) => !clashes(unifier.scalar, value as Scalar));
  return !clashes(unifier.scalar, scalar);
}

function contradicts(unifier: Unifier, expr: Expr): boolean {
  if (expr.op === Op.Atom) return clashes(unifier.scalar, expr.value);
  if (expr.op === Op.List) return (kindsOf(unifier.scalar) & Kind.List) === 0;
  if (expr.op !== Op.Struct) return false;
  return (expr.isStruct && (kindsOf(unifier.scalar) & Kind.Struct) === 0) || hasOtherTag(unifier.node, expr);
}

/** Whether the literal and the node fix one field to different atoms, as with `kind: "Service"`. */
function hasOtherTag({ fields }: Node, literal: StructExpr): boolean {
  if (fields === undefined) return false;
  for (const field of literal.declarations) {
    if (field.op !== Decl.Field || field.value.op !== Op.Atom) continue;
    const arc = fields.find(field.label);
    if (arc === undefined || arc.presence === Presence.Optional) continue;
    for (const { expr } of arc.declared) {
      if (expr.op === Op.Atom && !sameAtom(expr.value, field.value.value)) return true;
    }
  }
  return false;
}

/** False only if no term could allow a field of that label. */
export function mayDeclare({ terms, env, context }: Pending, label: Label): boolean {
  const declares = (part: Expr): boolean => {
    if (part.op !== Op.Struct) return part.op !== Op.Atom && part.op !== Op.Type && part.op !== Op.List;
    return part.isOpen || part.declarations.some((each) => each.op !== Decl.Field || each.label === label);
  };
  return terms.list.some(
    ({ scalar, expr }) => scalar === undefined && somePart(expr, env, context, REFERENCES_TO_FOLLOW, declares),
  );
}

/** A conflict among the atoms and types that some expressions spell out, at any depth. */
export function writtenConflict(exprs: readonly Expr[]): Bottom | undefined {
  if (exprs.length < 2) return undefined;
  let scalar: Scalar | Bottom = top;
  const byLabel = new Map<string, Expr[]>();
  for (const expr of exprs) {
    if (expr.op === Op.Atom || expr.op === Op.Type)
      scalar = meet(scalar, expr.op === Op.Atom ? expr.value : typeOf(expr.kinds), expr);
    if (scalar instanceof Bottom) return scalar;
    for (const field of expr.op === Op.Struct ? expr.active : []) {
      if (field.op === Decl.Field) byLabel.set(field.label, [...(byLabel.get(field.label) ?? []), field.value]);
    }
  }
  for (const values of byLabel.values()) {
    const conflict = writtenConflict(values);
    if (conflict !== undefined) return conflict;
  }
  return undefined;
}
