/** Unification of scalars. */
import type { Atom } from "../data/data.js";
import { describeKinds, Kind, type Kinds, kindOfAtom } from "../data/kind.js";
import type { Location } from "../diagnostic/source.js";
import { compare, isInt, isNum, type Num, subtract, toJsNumber } from "../number/index.js";
import { Bottom, conflict } from "./bottom.js";
import type { Operand } from "./builtin.js";
import { runValidator } from "./call.js";
import { compareAtoms, holds } from "./compare.js";
import { describe, describeCheck } from "./describe.js";
import { sameAtom, sameCheck } from "./equal.js";
import { kindsOf } from "./operand.js";
import { type Bound, type Check, Constraint, type Scalar, top } from "./scalar.js";

export function meet(a: Scalar, b: Scalar, at?: Location): Scalar | Bottom {
  if (a === top || a === b) return b;
  if (b === top) return a;
  if (a instanceof Constraint) {
    return b instanceof Constraint ? meetConstraints(a, b, at) : (violation(a, b, at) ?? b);
  }
  if (b instanceof Constraint) return violation(b, a, at) ?? a;
  return sameAtom(a, b) ? a : conflictOf(a, b, at);
}

/** Whether two scalars surely do not unify. It runs no validator and builds no error. */
export function clashes(a: Scalar, b: Scalar): boolean {
  if (a instanceof Constraint) return (a.kinds & (b instanceof Constraint ? b.kinds : kindOfAtom(b))) === 0;
  return b instanceof Constraint ? (b.kinds & kindOfAtom(a)) === 0 : a !== b && !sameAtom(a, b);
}

function conflictOf(a: Scalar, b: Scalar, at: Location | undefined): Bottom {
  return conflict(() => conflictMessage(describeType(a), kindsOf(a), describeType(b), kindsOf(b)), at);
}

/** Bounds play no part in a clash of kinds, and are only worth naming if the kind follows from them. */
function describeType(scalar: Scalar): string {
  const text = describe(scalar);
  const type = scalar instanceof Constraint ? describeKinds(scalar.kinds) : undefined;
  return type !== undefined && text.startsWith(`${type} & `) ? type : text;
}

export function conflictMessage(a: string, aKinds: Kinds, b: string, bKinds: Kinds): string {
  const types =
    (aKinds & bKinds) === 0 ? ` (mismatched types ${describeKinds(aKinds)} and ${describeKinds(bKinds)})` : "";
  return `conflicting values ${a} and ${b}${types}`;
}

function violation(constraint: Constraint, atom: Atom, at: Location | undefined): Bottom | undefined {
  if ((constraint.kinds & kindOfAtom(atom)) === 0) return conflictOf(atom, constraint, at);
  const { lower, upper, checks } = constraint;
  let failure = (lower && failedCheck(lower, atom)) ?? (upper && failedCheck(upper, atom));
  for (let i = 0; i < checks.length && failure === undefined; i++) failure = failedCheck(checks[i] as Check, atom);
  return failure;
}

export function failedCheck(check: Check, subject: Operand): Bottom | undefined {
  if (check.operator === "call") return runValidator(check, subject);
  const outcome = holds(check.operator, subject, check.limit, check.at);
  if (outcome instanceof Bottom) return outcome;
  return outcome
    ? undefined
    : conflict(() => `invalid value ${describe(subject)} (out of bound ${describeCheck(check)})`, check.at);
}

function meetConstraints(a: Constraint, b: Constraint, at: Location | undefined): Constraint | Bottom {
  const kinds = a.kinds & b.kinds;
  if (kinds === Kind.None) return conflictOf(a, b, at);
  if (kinds === a.kinds && b.isType) return a;
  if (kinds === b.kinds && a.isType) return b;
  const lower = tighter(a.lower, b.lower, 1);
  const upper = tighter(a.upper, b.upper, -1);
  if (lower !== undefined && upper !== undefined && isEmptyRange(lower, upper, kinds)) {
    const sort =
      kinds === Kind.Int ? "integer" : describeKinds(kindsOf(lower.limit) & Kind.Number ? Kind.Number : kinds);
    return conflict(() => `incompatible ${sort} bounds ${describeCheck(upper)} and ${describeCheck(lower)}`, at);
  }
  const added = b.checks.filter((check) => !a.checks.some((other) => sameCheck(check, other)));
  return new Constraint(kinds, lower, upper, added.length === 0 ? a.checks : [...a.checks, ...added]);
}

function tighter(a: Bound | undefined, b: Bound | undefined, direction: number): Bound | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  const order = compareAtoms(a.limit as Atom, b.limit as Atom) * direction;
  return order > 0 || (order === 0 && isStrict(a)) ? a : b;
}

function isStrict({ operator }: Bound): boolean {
  return operator === "<" || operator === ">";
}

function isEmptyRange(lower: Bound, upper: Bound, kinds: Kinds): boolean {
  const order = compareAtoms(lower.limit as Atom, upper.limit as Atom);
  if (order > 0 || (order === 0 && (isStrict(lower) || isStrict(upper)))) return true;
  return kinds === Kind.Int && isNum(lower.limit) && isNum(upper.limit) && holdsNoInteger(lower, upper);
}

function holdsNoInteger(lower: Bound, upper: Bound): boolean {
  const [low, high] = [lower.limit as Num, upper.limit as Num];
  if (isInt(low) && isInt(high)) return isStrict(lower) && isStrict(upper) && compare(subtract(high, low), 1) === 0;
  const [from, to] = [toJsNumber(low), toJsNumber(high)];
  if (Math.max(Math.abs(from), Math.abs(to)) > 2 ** 50) return false;
  return (
    (isStrict(lower) ? Math.floor(from) + 1 : Math.ceil(from)) > (isStrict(upper) ? Math.ceil(to) - 1 : Math.floor(to))
  );
}
