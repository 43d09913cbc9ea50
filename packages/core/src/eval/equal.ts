import type { Label } from "../compile/label.js";
import type { Field, StructExpr } from "../compile/program.js";
import type { Atom } from "../data/data.js";
import { kindOfAtom } from "../data/kind.js";
import { compareBytes } from "../data/text.js";
import { compare, Decimal, isNum, type Num } from "../number/index.js";
import { Bottom } from "./bottom.js";
import { isClosed } from "./closedness.js";
import type { Env } from "./env.js";
import { settle } from "./evaluate.js";
import { inlineNode } from "./expression.js";
import { Fields } from "./fields.js";
import { spend } from "./machine.js";
import { Node, State, type Value } from "./node.js";
import { fieldsOf, withDefault } from "./operand.js";
import { isRegularField } from "./required.js";
import { type Check, Constraint, Disjunction, isAtom, type Scalar } from "./scalar.js";

/** Equal and of the same kind, so 1 is not 1.0. */
export function sameAtom(a: Atom, b: Atom): boolean {
  if (a === b) return true;
  if (a instanceof Decimal || b instanceof Decimal)
    return kindOfAtom(a) === kindOfAtom(b) && compare(a as Num, b as Num) === 0;
  return a instanceof Uint8Array && b instanceof Uint8Array && compareBytes(a, b) === 0;
}

/** `==`: equality as data, with defaults taken. Unless `byKind`, 1 equals 1.0, though [1] never equals [1.0]. */
export function equal(left: Node | Atom, right: Node | Atom, byKind = false): boolean {
  if (left === right) return true;
  const [a, b] = [withDefault(left), withDefault(right)];
  if (!byKind && isNum(a) && isNum(b)) return compare(a, b) === 0;
  if (!(a instanceof Node && b instanceof Node)) return !(a instanceof Node || b instanceof Node) && sameValue(a, b);
  if (a.fields === undefined || b.fields === undefined) return a === b;
  const [x, y] = [fieldsOf(a), fieldsOf(b)];
  if (x.isList || y.isList)
    return x.isList === y.isList && pairwise(x.elements, y.elements, (p, q) => equal(p, q, true));
  const [own, other] = [x.arcs.filter(isRegularField), y.arcs.filter(isRegularField)];
  return (
    own.length === other.length &&
    own.every((arc) => {
      const twin = y.find(arc.label as Label);
      return twin !== undefined && isRegularField(twin) && equal(arc, twin, true);
    })
  );
}

function pairwise<T>(a: readonly T[], b: readonly T[], same: (a: T, b: T) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index] as T));
}

export function sameMembers<T>(a: readonly T[], b: readonly T[], same: (a: T, b: T) => boolean): boolean {
  return a.every((x) => b.some((y) => same(x, y))) && b.every((y) => a.some((x) => same(x, y)));
}

export function sameScalar(a: Scalar, b: Scalar): boolean {
  if (!(a instanceof Constraint && b instanceof Constraint)) return isAtom(a) && isAtom(b) && sameAtom(a, b);
  return (
    a === b ||
    (a.kinds === b.kinds &&
      sameCheck(a.lower, b.lower) &&
      sameCheck(a.upper, b.upper) &&
      sameMembers(a.checks, b.checks, sameCheck))
  );
}

export function sameCheck(a: Check | undefined, b: Check | undefined): boolean {
  if (a === b || a === undefined || b === undefined) return a === b;
  if (a.operator !== "call") return a.operator === b.operator && equal(a.limit, b.limit);
  if (b.operator !== "call" || a.builtin !== b.builtin) return false;
  return pairwise(
    a.args,
    b.args,
    (x, y) =>
      x === y ||
      (x instanceof Node && y instanceof Node ? sameConjuncts(x, y) : isAtom(x) && isAtom(y) && sameAtom(x, y)),
  );
}

/** Schemas may be recursive, so those of validators are compared by how they are written. */
function sameConjuncts(a: Node, b: Node): boolean {
  return pairwise(a.declared, b.declared, (x, y) => x.expr === y.expr && x.env.node.origin === y.env.node.origin);
}

/** Optional fields may be recursive without end. This deep, ones that are written differently count as different. */
const CONSTRAINT_DEPTH = 3;

/** Whether two alternatives are the same value. As in `cue`, patterns and the validators of a struct do not count. */
export function sameValue(left: Value, right: Value, depth = 0): boolean {
  if (left === right) return true;
  const [x, y] = [left instanceof Node ? settle(left) : undefined, right instanceof Node ? settle(right) : undefined];
  if (x !== undefined && x === y) return true;
  if (x?.state === State.Evaluating || y?.state === State.Evaluating) return false;
  const [a, b] = [x === undefined ? left : x.value, y === undefined ? right : y.value];
  if (a instanceof Fields) return b instanceof Fields && sameFields(a, b, depth);
  if (a instanceof Bottom)
    return b instanceof Bottom && a.incomplete === b.incomplete && (a.at === b.at || !a.incomplete);
  if (a instanceof Disjunction) {
    return (
      b instanceof Disjunction &&
      sameMembers(
        a.alternatives,
        b.alternatives,
        (p, q) => p.isDefault === q.isDefault && sameValue(p.value, q.value, depth),
      )
    );
  }
  if (!(a instanceof Constraint || isAtom(a)) || !(b instanceof Constraint || isAtom(b))) return a === b;
  return sameScalar(a, b) && sameArcs(x?.fields?.arcs ?? [], y?.fields, depth);
}

function sameFields(a: Fields, b: Fields, depth: number): boolean {
  spend(a.arcs.length + a.elements.length);
  if (a.isList !== b.isList || !sameArcs(a.arcs, b, depth)) return false;
  if (a.isList)
    return a.isOpenList === b.isOpenList && pairwise(a.elements, b.elements, (x, y) => sameValue(x, y, depth));
  return (
    isClosed(a) === isClosed(b) &&
    sameMembers(absentOptionals(a), absentOptionals(b), (x, y) => sameOptional(x, y, depth))
  );
}

function sameArcs(arcs: readonly Node[], other: Fields | undefined, depth: number): boolean {
  return (
    arcs.length === (other?.arcs.length ?? 0) &&
    arcs.every((arc) => {
      const twin = other?.find(arc.label as Label);
      return twin?.presence === arc.presence && sameValue(arc, twin, depth);
    })
  );
}

interface Optional {
  readonly field: Field;
  readonly env: Env;
}

function absentOptionals(fields: Fields): Optional[] {
  return fields.constraints.flatMap((env) => {
    const declared = [...((env.literal as StructExpr).optionals?.values() ?? [])].flat();
    return declared.filter(({ label }) => fields.find(label) === undefined).map((field) => ({ field, env }));
  });
}

function sameOptional(a: Optional, b: Optional, depth: number): boolean {
  if (a.field === b.field) return true;
  if (a.field.label !== b.field.label || depth >= CONSTRAINT_DEPTH) return false;
  const nodeOf = ({ field, env }: Optional): Node => inlineNode(field.value, env, env.context, env.node);
  return sameValue(nodeOf(a), nodeOf(b), depth + 1);
}
