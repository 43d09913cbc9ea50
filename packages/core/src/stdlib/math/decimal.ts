/** The functions of `math` that work on decimals, to 34 digits. */
import type { Decimal as Real } from "decimal.js";
import { memoized } from "../../data/memo.js";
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
import type { Load } from "../dependencies.js";
import { divideToEven } from "../support/binary-float.js";
import { fail } from "../support/guards.js";
import { isWhole } from "../support/whole.js";

/** Enough to round to 34 digits from. */
const WORKING_PRECISION = 60;
/** A power with more digits than this is not worked out exactly before it is rounded. */
const EXACT_DIGITS = 10_000;
/** Where `cue` gives up on an exponential. */
const LARGEST_EXPONENT = 23_000;

/** Gives the class of real numbers that have a precision. */
export type Reals = (precision: number) => typeof Real;

export function realsFrom(load: Load): Reals {
  const classOf = memoized(100, (precision) => load("decimal.js").Decimal.clone({ precision: Number(precision) }));
  return (precision) => classOf(String(precision));
}

function real(reals: Reals, value: Num): Real {
  const Working = reals(WORKING_PRECISION);
  return new Working(formatNumber(value));
}

/** With all 34 digits, even if the last ones are zeros. */
function fromReal(value: Real): Num {
  if (value.isNaN()) fail("invalid operation");
  if (!value.isFinite()) fail("the result is infinite");
  return parseNumber(value.toExponential(PRECISION - 1));
}

export function exp(reals: Reals, x: Num): Num {
  if (Math.abs(toJsNumber(x)) > LARGEST_EXPONENT) fail(compare(x, 0) > 0 ? "overflow" : "underflow");
  return fromReal(real(reals, x).exp());
}

export function cbrt(reals: Reals, x: Num): Num {
  return fromReal(real(reals, x).cbrt());
}

export function log(reals: Reals, x: Num): Num {
  return fromReal(real(reals, x).ln());
}

export function log10(reals: Reals, x: Num): Num {
  // `cue` multiplies two numbers that it has rounded to two digits more.
  const digits = PRECISION + 2;
  return fromReal(
    real(reals, x)
      .ln()
      .toSignificantDigits(digits)
      .times(real(reals, 1).div(real(reals, 10).ln()).toSignificantDigits(digits)),
  );
}

export function log2(reals: Reals, x: Num): Num {
  return divide(log(reals, x), log(reals, 2));
}

export function pow(reals: Reals, base: Num, power: Num): Num {
  if (isZero(base) && isZero(power)) fail("invalid operation");
  const { coefficient, exponent, isNegative } = toDecimal(base);
  const count = toJsNumber(power);
  if (!isWhole(power) || count < 0 || count * digitCount(coefficient) > EXACT_DIGITS)
    return fromReal(real(reals, base).pow(real(reals, power)));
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
