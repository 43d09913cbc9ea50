import { Decimal, isZero, type Num, powerOfTen, truncate } from "../../number/index.js";

export function isWhole(value: Num): boolean {
  return !(value instanceof Decimal) || value.exponent >= 0 || value.coefficient % powerOfTen(-value.exponent) === 0n;
}

/** A builtin that computes with decimals returns an int whenever its result has no fraction. */
export function intIfWhole(value: Num): Num {
  if (!(value instanceof Decimal)) return value;
  if (isZero(value)) return value.isNegative ? -0 : 0;
  return isWhole(value) ? truncate(value) : new Decimal(value.coefficient, value.exponent, value.isNegative);
}
