/** Decides a disjunction in place: as a trial prescribes, or because a glance rules out all terms but one. */
import { Decl, type Expr, isReference, Op, Presence, type StructExpr } from "../compile/program.js";
import type { Atom } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { Bottom } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import type { Context } from "./context.js";
import type { Env } from "./env.js";
import { sameAtom } from "./equal.js";
import { evaluateExpr } from "./expression.js";
import { clashes } from "./meet.js";
import { type Choice, Node } from "./node.js";
import { kindsOf } from "./operand.js";
import type { Pending, Term } from "./pending.js";
import { Disjunction, type Scalar } from "./scalar.js";
import { Role, type Unifier } from "./unifier.js";

/** The fields of a term come after all others in the order of iteration. */
const AFTER_OTHERS = 1 << 16;
const REFERENCES_TO_FOLLOW = 4;

export function decide(unifier: Unifier): boolean {
  for (const choice of unifier.choices) {
    const pending = unifier.pending.find((each) => each.isDecidedBy(choice));
    if (pending === undefined) continue;
    unifier.choices = unifier.choices.filter((other) => other !== choice);
    apply(unifier, pending, choice);
    return true;
  }
  const { trial } = unifier.node;
  const { owner } = unifier.latest;
  if (trial === undefined ? !unifier.isUndecided : owner !== trial.choices.at(-1)) return false;
  for (const pending of unifier.pending) {
    // One that an earlier choice has left open has to be weighed against the other terms of that choice.
    if (pending.nesting.owner !== owner) continue;
    const term = onlyViableTerm(unifier, pending);
    if (term < 0) continue;
    apply(unifier, pending, { disjunction: pending.expr, term, isForced: true });
    return true;
  }
  return false;
}

function apply(unifier: Unifier, pending: Pending, choice: Choice): void {
  const { terms, nesting, env, context, role } = pending;
  const term = terms.list[choice.term] as Term;
  unifier.pending = unifier.pending.filter((other) => other !== pending);
  unifier.made = [...unifier.made, choice];
  unifier.sawComposite = true;
  unifier.sequence += AFTER_OTHERS;
  if (choice.isForced) {
    unifier.within = { owner: nesting.owner, dropsDefaults: nesting.dropsDefaults || (terms.hasMarks && !term.isMarked) };
  } else {
    unifier.within = { owner: choice, dropsDefaults: false };
    unifier.latest = unifier.within;
  }
  if (term.scalar === undefined) unifier.add(term.expr, env, context, role & Role.Embedded, ++unifier.sequence);
  else unifier.addValue(term.scalar, term.expr, context, role);
}

function onlyViableTerm(unifier: Unifier, pending: Pending): number {
  const { list } = pending.terms;
  let found = -1;
  for (let index = 0; index < list.length; index++) {
    const term = list[index] as Term;
    // The message of `error` is wanted if the other term fails.
    if (term.scalar instanceof Bottom && (term.scalar.isCustom || term.scalar.incomplete)) return -1;
    if (!isViable(unifier, pending, term)) continue;
    if (found >= 0) return -1;
    found = index;
  }
  return found;
}

/** False only if the term is sure to fail. */
export function isViable(unifier: Unifier, { env, context }: Pending, { scalar, expr }: Term): boolean {
  if (scalar === undefined) return !contradicts(unifier, expr, env, context, REFERENCES_TO_FOLLOW);
  if (scalar instanceof Bottom) return false;
  if (scalar instanceof Disjunction) return scalar.alternatives.some(({ value }) => !clashes(unifier.scalar, value as Scalar));
  return !clashes(unifier.scalar, scalar);
}

function contradicts(unifier: Unifier, expr: Expr, env: Env, context: Context, hops: number): boolean {
  switch (expr.op) {
    case Op.Atom:
      return clashes(unifier.scalar, expr.value);
    case Op.List:
      return (kindsOf(unifier.scalar) & Kind.List) === 0;
    case Op.Struct:
      return (expr.isStruct && (kindsOf(unifier.scalar) & Kind.Struct) === 0) || hasOtherTag(unifier, expr);
    case Op.Unify:
      return expr.operands.some((operand) => contradicts(unifier, operand, env, context, hops));
    case Op.Call:
      return expr.callee.op === Op.Predeclared && expr.callee.name === "close" && expr.args[0]?.op === Op.Struct && contradicts(unifier, expr.args[0], env, context, hops);
    default: {
      const target = hops > 0 && (isReference(expr) || expr.op === Op.Linked) ? evaluateExpr(expr, env, context) : undefined;
      return target instanceof Node && conjunctsOf(target).some((each) => contradicts(unifier, each.expr, each.env, context, hops - 1));
    }
  }
}

const tagsOfLiterals = new WeakMap<StructExpr, readonly (readonly [string, Atom])[]>();

/** The fields that a literal fixes to an atom, such as `kind: "Service"`. */
function tagsOf(literal: StructExpr): readonly (readonly [string, Atom])[] {
  let tags = tagsOfLiterals.get(literal);
  if (tags === undefined) {
    tags = literal.declarations.flatMap((field) => {
      return field.op === Decl.Field && field.value.op === Op.Atom ? [[field.label, field.value.value] as const] : [];
    });
    tagsOfLiterals.set(literal, tags);
  }
  return tags;
}

function hasOtherTag({ node }: Unifier, literal: StructExpr): boolean {
  const { fields } = node;
  if (fields === undefined) return false;
  for (const [label, atom] of tagsOf(literal)) {
    const arc = fields.find(label);
    if (arc === undefined || arc.presence === Presence.Optional) continue;
    for (const { expr } of arc.declared) {
      if (expr.op === Op.Atom && !sameAtom(expr.value, atom)) return true;
    }
  }
  return false;
}
