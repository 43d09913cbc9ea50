import { limits } from "../diagnostic/limits.js";

/** A JavaScript number while it is a safe integer, and a BigInt beyond. */
export type Int = number | bigint;
export type Num = Int | Decimal;

export class NumberError extends Error {}

/** The significant digits that arithmetic keeps. Literals keep all of theirs. */
export const PRECISION = 34;

/** `coefficient × 10^exponent`. Trailing zeros count, as they show when it is printed. */
export class Decimal {
  /** Never negative. */
  readonly coefficient: bigint;
  readonly exponent: number;
  readonly isNegative: boolean;
  /** True for an int that arithmetic has had to round. All others are floats. */
  readonly isInteger: boolean;

  constructor(coefficient: bigint, exponent: number, isNegative: boolean, isInteger = false) {
    this.coefficient = coefficient;
    this.exponent = exponent;
    this.isNegative = isNegative;
    this.isInteger = isInteger;
  }

  get signed(): bigint {
    return this.isNegative ? -this.coefficient : this.coefficient;
  }
}

export function isInt(value: unknown): value is Int {
  return typeof value === "number" || typeof value === "bigint";
}

export function isNum(value: unknown): value is Num {
  return isInt(value) || value instanceof Decimal;
}

export function isZero(value: Num): boolean {
  return value instanceof Decimal ? value.coefficient === 0n : value === 0;
}

export function toInt(value: bigint): Int {
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

export function toDecimal(value: Num): Decimal {
  if (value instanceof Decimal) return value;
  return new Decimal(BigInt(value < 0 ? -value : value), 0, value < 0 || Object.is(value, -0));
}

/** The whole part of a number. */
export function truncate(value: Num): Int {
  if (!(value instanceof Decimal)) return value;
  const { signed, exponent } = value;
  return toInt(exponent >= 0 ? signed * powerOfTen(exponent) : signed / powerOfTen(-exponent));
}

const powers: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  if (exponent > 2 * PRECISION) return 10n ** BigInt(exponent);
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}

export function digitCount(magnitude: bigint): number {
  return magnitude.toString().length;
}

/** A result of arithmetic: rounded half up, and refused if it is beyond the limits. */
export function rounded(magnitude: bigint, exponent: number, isNegative: boolean, isInteger = false): Decimal {
  const excess = magnitude < powerOfTen(PRECISION) ? 0 : digitCount(magnitude) - PRECISION;
  if (excess > 0) {
    const unit = powerOfTen(excess);
    return rounded((magnitude + unit / 2n) / unit, exponent + excess, isNegative, isInteger);
  }
  checkRange(magnitude, exponent);
  return new Decimal(magnitude, exponent, isNegative, isInteger);
}

export function checkRange(magnitude: bigint, exponent: number): void {
  if (Math.abs(exponent) < limits.numberDigits - 2 * PRECISION) return;
  if (Math.abs(exponent + digitCount(magnitude) - 1) > limits.numberDigits)
    throw new NumberError("exponent out of range");
}
