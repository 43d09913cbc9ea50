/** The functions of `math` that work on decimals, to 34 digits. */
import type { Decimal as Real } from "decimal.js";
import {
  compare,
  Decimal,
  digitCount,
  divide,
  formatNumber,
  type Int,
  isZero,
  type Num,
  PRECISION,
  parseNumber,
  powerOfTen,
  rounded,
  toDecimal,
  toInt,
  toJsNumber,
  truncate,
} from "../../number/index.js";
import { divideToEven } from "../support/binary-float.js";
import { fail } from "../support/guards.js";
import { isWhole } from "../support/whole.js";

/** Enough to round to 34 digits from. */
const WORKING_PRECISION = 60;
/** A power with more digits than this is not worked out exactly before it is rounded. */
const EXACT_DIGITS = 10_000;
/** Where `cue` gives up on an exponential. */
const LARGEST_EXPONENT = 23_000;

export function reals(precision: number = WORKING_PRECISION): typeof Real {
  return (require("decimal.js") as typeof import("decimal.js")).Decimal.clone({ precision });
}

function real(value: Num): Real {
  const Working = reals();
  return new Working(formatNumber(value));
}

/** With all 34 digits, even if the last ones are zeros. */
function fromReal(value: Real): Num {
  if (value.isNaN()) fail("invalid operation");
  if (!value.isFinite()) fail("the result is infinite");
  return parseNumber(value.toExponential(PRECISION - 1));
}

export function exp(x: Num): Num {
  if (Math.abs(toJsNumber(x)) > LARGEST_EXPONENT) fail(compare(x, 0) > 0 ? "overflow" : "underflow");
  return fromReal(real(x).exp());
}

export function cbrt(x: Num): Num {
  return fromReal(real(x).cbrt());
}

export function log(x: Num): Num {
  return fromReal(real(x).ln());
}

export function log10(x: Num): Num {
  // `cue` multiplies two numbers that it has rounded to two digits more.
  const digits = PRECISION + 2;
  return fromReal(
    real(x)
      .ln()
      .toSignificantDigits(digits)
      .times(real(1).div(real(10).ln()).toSignificantDigits(digits)),
  );
}

export function log2(x: Num): Num {
  return fromReal(real(log(x)).div(real(log(2))));
}

export function pow(base: Num, power: Num): Num {
  if (isZero(base) && isZero(power)) fail("invalid operation");
  const { coefficient, exponent, isNegative } = toDecimal(base);
  const count = toJsNumber(power);
  if (!isWhole(power) || count < 0 || count * digitCount(coefficient) > EXACT_DIGITS)
    return fromReal(real(base).pow(real(power)));
  return rounded(coefficient ** BigInt(count), exponent * count, isNegative && count % 2 === 1);
}

export function isMultiple(x: Num, y: Num): boolean {
  return isWhole(divide(x, y));
}

export type Rounding = (magnitude: bigint, unit: bigint, isNegative: boolean) => bigint;

export const roundings = {
  down: (magnitude, unit, isNegative) => (isNegative ? magnitude + unit - 1n : magnitude) / unit,
  up: (magnitude, unit, isNegative) => (isNegative ? magnitude : magnitude + unit - 1n) / unit,
  toZero: (magnitude, unit) => magnitude / unit,
  halfAway: (magnitude, unit) => (magnitude + unit / 2n) / unit,
  halfEven: divideToEven,
} as const satisfies Record<string, Rounding>;

export function roundToInt(value: Num, rounding: Rounding): Int {
  if (!(value instanceof Decimal) || value.exponent >= 0) return truncate(value);
  const magnitude = rounding(value.coefficient, powerOfTen(-value.exponent), value.isNegative);
  return toInt(value.isNegative ? -magnitude : magnitude);
}
