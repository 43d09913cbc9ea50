import type { Atom } from "../data/data.js";
import { compareBytes, compareStrings, decodeUtf8 } from "../data/text.js";
import type { Location } from "../diagnostic/source.js";
import { compare, type Num } from "../number/index.js";
import { compileRegexp, RegexpError } from "../regexp/index.js";
import type { RelationalOperator } from "../syntax/index.js";
import { type Bottom, invalid } from "./bottom.js";
import type { Operand } from "./builtin.js";
import { equal } from "./equal.js";

/** Orders two numbers, two strings or two byte sequences. */
export function compareAtoms(a: Atom, b: Atom): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (typeof a === "string") return compareStrings(a, b as string);
  return a instanceof Uint8Array ? compareBytes(a, b as Uint8Array) : compare(a as Num, b as Num);
}

/** Applies a comparison to operands that are of the right kinds for it. */
export function holds(operator: RelationalOperator, a: Operand, b: Operand, at: Location): boolean | Bottom {
  switch (operator) {
    case "==":
      return equal(a, b);
    case "!=":
      return !equal(a, b);
    case "<":
      return compareAtoms(a as Atom, b as Atom) < 0;
    case "<=":
      return compareAtoms(a as Atom, b as Atom) <= 0;
    case ">":
      return compareAtoms(a as Atom, b as Atom) > 0;
    case ">=":
      return compareAtoms(a as Atom, b as Atom) >= 0;
    default:
      try {
        return compileRegexp(textOf(b)).test(textOf(a)) === (operator === "=~");
      } catch (error) {
        if (error instanceof RegexpError) return invalid(`invalid regexp: ${error.message}`, at);
        throw error;
      }
  }
}

function textOf(operand: Operand): string {
  return typeof operand === "string" ? operand : decodeUtf8(operand as Uint8Array);
}
