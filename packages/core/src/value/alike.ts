/** Compares values that need not be concrete, nor come from the same text. */
import type { Label } from "../compile/label.js";
import type { StructExpr } from "../compile/program.js";
import { Bottom } from "../eval/bottom.js";
import { describeCheck } from "../eval/describe.js";
import { sameAtom, sameCheck, sameMembers } from "../eval/equal.js";
import { settle } from "../eval/evaluate.js";
import type { Fields } from "../eval/fields.js";
import { Node, type Value as Outcome } from "../eval/node.js";
import { withDefault } from "../eval/operand.js";
import { type Check, Constraint, Disjunction, isAtom } from "../eval/scalar.js";
import type { Value } from "./value.js";

/** @internal Whether two values come to the same once defaults are taken, in hidden fields and definitions too. */
export function comeToTheSame(a: Value, b: Value): boolean {
  return a.run(() => new Comparison(withDefault, () => true).same(a.node, b.node));
}

/** @internal Whether a value that some of the conjuncts of `whole` make says all that it does, closedness apart. */
export function saysAll(part: Outcome, whole: Outcome): boolean {
  const sameShape = (x: Fields, y: Fields): boolean => countConstraints(x) === countConstraints(y);
  return new Comparison((value) => value, sameShape).same(part, whole);
}

function countConstraints(fields: Fields): number {
  const constraints = fields.constraints.flatMap((env) => {
    const { patterns, optionals } = env.literal as StructExpr;
    return [...patterns, ...[...(optionals?.keys() ?? [])].filter((label) => fields.find(label) === undefined)];
  });
  return new Set(constraints).size;
}

class Comparison {
  private readonly choose: (value: Outcome) => Outcome;
  private readonly sameShape: (a: Fields, b: Fields) => boolean;
  /** Structs can be shared many times over. A pair that is still being compared counts as the same. */
  private readonly known = new Map<Fields, Map<Fields, boolean>>();

  constructor(choose: (value: Outcome) => Outcome, sameShape: (a: Fields, b: Fields) => boolean) {
    this.choose = choose;
    this.sameShape = sameShape;
  }

  same(left: Outcome, right: Outcome): boolean {
    const [a, b] = [partsOf(this.choose(left)), partsOf(this.choose(right))];
    if (a.fields === undefined || b.fields === undefined) {
      return !a.fields?.arcs.length && !b.fields?.arcs.length && this.sameScalar(a.value, b.value);
    }
    const sameKind = a.value === a.fields ? b.value === b.fields : this.sameScalar(a.value, b.value);
    return sameKind && this.sameFields(a.fields, b.fields);
  }

  private sameScalar(a: Outcome, b: Outcome): boolean {
    if (a instanceof Bottom) return b instanceof Bottom && a.incomplete === b.incomplete;
    if (a instanceof Disjunction) {
      return (
        b instanceof Disjunction &&
        sameMembers(
          a.alternatives,
          b.alternatives,
          (x, y) => x.isDefault === y.isDefault && this.same(x.value, y.value),
        )
      );
    }
    if (a instanceof Constraint)
      return b instanceof Constraint && a.kinds === b.kinds && sameChecks(checksOf(a), checksOf(b));
    return isAtom(a) && isAtom(b) ? sameAtom(a, b) : a === b;
  }

  private sameFields(a: Fields, b: Fields): boolean {
    const partners = this.known.get(a) ?? new Map<Fields, boolean>();
    if (a === b || partners.has(b)) return partners.get(b) ?? true;
    this.known.set(a, partners.set(b, true));
    const isSame =
      a.isList === b.isList &&
      a.isOpenList === b.isOpenList &&
      a.arcs.length === b.arcs.length &&
      a.elements.length === b.elements.length &&
      this.sameShape(a, b) &&
      sameChecks(a.checks, b.checks) &&
      a.elements.every((element, index) => this.same(element, b.elements[index] as Node)) &&
      a.arcs.every((arc) => {
        const twin = b.find(arc.label as Label);
        return twin?.presence === arc.presence && this.same(arc, twin);
      });
    partners.set(b, isSame);
    return isSame;
  }
}

function partsOf(value: Outcome): { value: Outcome; fields: Fields | undefined } {
  const node = value instanceof Node ? settle(value) : undefined;
  return {
    value: node === undefined ? value : node.value,
    fields: node?.value instanceof Disjunction ? undefined : node?.fields,
  };
}

function checksOf({ lower, upper, checks }: Constraint): Check[] {
  return [lower, upper, ...checks].filter((check) => check !== undefined);
}

/** The arguments of a validator are equal only within one text, so those of two are compared as they print. */
function sameChecks(a: readonly Check[], b: readonly Check[]): boolean {
  return sameMembers(a, b, (x, y) => sameCheck(x, y) || describeCheck(x) === describeCheck(y));
}
