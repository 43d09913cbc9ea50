/** Reads values for operations other than `&` and `|`, which take defaults and need something concrete. */
import { Kind, type Kinds, kindOfAtom } from "../data/kind.js";
import type { Location } from "../diagnostic/source.js";
import { Bottom, incomplete, referenceCycle } from "./bottom.js";
import { Builtin, type Operand } from "./builtin.js";
import { describe } from "./describe.js";
import { settle } from "./evaluate.js";
import { Fields } from "./fields.js";
import { waitOn } from "./machine.js";
import { Node, State, type Value } from "./node.js";
import { type Alternative, Constraint, Disjunction, isAtom } from "./scalar.js";

/** A value with its default taken. It is a node only if that has fields, or is still under evaluation. */
export function withDefault(start: Value): Exclude<Value, Fields> {
  let value = start;
  while (typeof value === "object") {
    if (value instanceof Node) {
      const node = settle(value);
      value = node.value;
      if (value === node.fields || node.state === State.Evaluating) return node;
    } else if (value instanceof Disjunction && value.preferred.length === 1) {
      value = (value.preferred[0] as Alternative).value;
    } else {
      return value instanceof Fields ? value.node : value;
    }
  }
  return value;
}

/** The concrete value, or undefined if there is none. */
export function concrete(start: Value, at?: Location): Operand | Bottom | undefined {
  if (typeof start !== "object") return start;
  const value = withDefault(start);
  if (typeof value !== "object") return value;
  if (value instanceof Node) return value.state === State.Evaluating ? unfinished(value, at) : value;
  return value instanceof Constraint || value instanceof Disjunction || value instanceof Builtin ? undefined : value;
}

/** An atom is final as soon as it is there. A struct can be read too, and what reads it is run again if it changes. */
function unfinished(node: Node, at: Location | undefined): Operand | Bottom {
  const { unifier, fields } = node;
  waitOn(node);
  if (unifier !== undefined && isAtom(unifier.scalar)) return unifier.scalar;
  if (fields !== undefined && (fields.isList || (kindsOf(node) & Kind.Struct) !== 0)) return node;
  unifier?.noteAskedForValue();
  return referenceCycle(at);
}

export function nonConcrete(value: Value, at?: Location): Bottom {
  return incomplete(() => `non-concrete value ${describe(value)}`, at);
}

/** The fields of a struct or list that is about to be listed. */
export function fieldsOf(node: Node): Fields {
  node.unifier?.noteListed();
  return node.fields as Fields;
}

export function kindsOf(value: Value): Kinds {
  if (typeof value !== "object") return kindOfAtom(value);
  if (value instanceof Constraint) return value.kinds;
  if (value instanceof Node) {
    const node = settle(value);
    if (node.value === node.fields) return node.fields.isList ? Kind.List : Kind.Struct;
    if (node.unifier === undefined) return kindsOf(node.value);
    const kinds = kindsOf(node.unifier.scalar);
    return node.fields !== undefined && kinds === Kind.Any ? Kind.Struct : kinds;
  }
  if (value instanceof Fields) return value.isList ? Kind.List : Kind.Struct;
  if (value instanceof Disjunction) return value.alternatives.reduce((kinds, each) => kinds | kindsOf(each.value), 0);
  return value instanceof Bottom || value instanceof Builtin ? Kind.None : kindOfAtom(value);
}
