import { compareBytes } from "../../../data/text.js";
import { fail, unsupported } from "../../support/guards.js";
import { bytesWithStrays } from "../../support/stray-bytes.js";
import { Complex, floatOf, integerOf, isBig, isNil, typeOf, type Value } from "./values.js";

type Basic = string | boolean | number | bigint;

/** The class of types within which a value can be compared, and what is compared. Undefined for the other types. */
function basicOf(value: Value): readonly [kind: string, value: Basic] | undefined {
  if (typeof value === "string" || typeof value === "boolean") return [typeof value, value];
  if (value instanceof Complex) return ["complex", `${value.real} ${value.imaginary}`];
  const integer = integerOf(value);
  if (integer !== undefined) return ["integer", integer];
  const float = floatOf(value);
  return float === undefined ? undefined : ["float", float];
}

function incompatible(a: Value, b: Value): never {
  return fail(`incompatible types for comparison: ${typeOf(a)} and ${typeOf(b)}`);
}

export function isEqual(a: Value, b: Value): boolean {
  if (typeof a === "string" && typeof b === "string") return a === b;
  if (isNil(a) || isNil(b)) return isNil(a) && isNil(b);
  const [x, y] = [basicOf(a), basicOf(b)];
  if (x?.[0] !== y?.[0]) incompatible(a, b);
  if (x !== undefined) return x[1] === y?.[1];
  // Go compares their addresses.
  if (isBig(a) && isBig(b)) return a === b && unsupported("comparing large ints in a template");
  return fail(`non-comparable types ${typeOf(a)} and ${typeOf(b)}`);
}

export function isLess(a: Value, b: Value): boolean {
  if (typeof a === "string" && typeof b === "string") return compareBytes(bytesWithStrays(a), bytesWithStrays(b)) < 0;
  const [x, y] = [basicOf(a), basicOf(b)];
  if (x !== undefined && y !== undefined) {
    if (x[0] !== y[0]) incompatible(a, b);
    if (x[0] === "integer" || x[0] === "float") return x[1] < y[1];
  }
  return fail("invalid type for comparison");
}
