import {
  Decimal,
  digitCount,
  type Int,
  isZero,
  type Num,
  NumberError,
  PRECISION,
  powerOfTen,
  rounded,
  toDecimal,
  toInt,
} from "./decimal.js";

function isIntegral(value: Num): boolean {
  return !(value instanceof Decimal) || value.isInteger;
}

function result(magnitude: bigint, exponent: number, isNegative: boolean, a: Num, b: Num): Num {
  const isInteger = isIntegral(a) && isIntegral(b);
  const value = rounded(magnitude, exponent, isNegative, isInteger);
  return isInteger && value.exponent === 0 ? toInt(value.signed) : value;
}

/** Both coefficients, signed, at the smaller exponent. */
function aligned(a: Decimal, b: Decimal): [bigint, bigint, number] {
  const exponent = Math.min(a.exponent, b.exponent);
  return [a.signed * powerOfTen(a.exponent - exponent), b.signed * powerOfTen(b.exponent - exponent), exponent];
}

export function add(a: Num, b: Num): Num {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  const [left, right] = [toDecimal(a), toDecimal(b)];
  const [x, y, exponent] = aligned(left, right);
  const sum = x + y;
  return result(sum < 0n ? -sum : sum, exponent, sum < 0n || (left.isNegative && right.isNegative), a, b);
}

export function subtract(a: Num, b: Num): Num {
  return add(a, b instanceof Decimal ? new Decimal(b.coefficient, b.exponent, !b.isNegative, b.isInteger) : -b);
}

export function negate(value: Num): Num {
  if (!(value instanceof Decimal)) return value === 0 ? 0 : -value;
  return new Decimal(value.coefficient, value.exponent, !value.isNegative && !isZero(value), value.isInteger);
}

export function multiply(a: Num, b: Num): Num {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b;
  const [x, y] = [toDecimal(a), toDecimal(b)];
  return result(x.coefficient * y.coefficient, x.exponent + y.exponent, x.isNegative !== y.isNegative, a, b);
}

/** Always a float. */
export function divide(a: Num, b: Num): Decimal {
  if (isZero(b)) throw new NumberError(isZero(a) ? "division undefined" : "division by zero");
  const [x, y] = [toDecimal(a), toDecimal(b)];
  const isNegative = x.isNegative !== y.isNegative;
  if (isZero(x)) return reduce(new Decimal(0n, x.exponent - y.exponent, isNegative));
  const scale = Math.max(0, PRECISION + 1 + digitCount(y.coefficient) - digitCount(x.coefficient));
  return reduce(
    rounded((x.coefficient * powerOfTen(scale)) / y.coefficient, x.exponent - y.exponent - scale, isNegative),
  );
}

/** Drops trailing zeros, but keeps one where that would leave what had a fraction without any. */
function reduce(value: Decimal): Decimal {
  let { coefficient, exponent } = value;
  if (coefficient === 0n) exponent = 0;
  for (; coefficient !== 0n && coefficient % 10n === 0n; exponent++) coefficient /= 10n;
  const keepsZero = value.exponent < 0 && exponent >= 0;
  return new Decimal(
    keepsZero ? coefficient * 10n : coefficient,
    keepsZero ? exponent - 1 : exponent,
    value.isNegative,
  );
}

export function compare(a: Num, b: Num): number {
  const [x, y] = a instanceof Decimal || b instanceof Decimal ? aligned(toDecimal(a), toDecimal(b)) : [a, b];
  return x < y ? -1 : x > y ? 1 : 0;
}

/** The remainder of truncated division. */
export function rem(a: Int, b: Int): Int {
  if (b === 0) throw new NumberError("division by zero");
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : toInt(BigInt(a) % BigInt(b));
}

export function quo(a: Int, b: Int): Int {
  return exactQuotient(a, rem(a, b), b);
}

/** The remainder of Euclidean division, which is never negative. */
export function mod(a: Int, b: Int): Int {
  const remainder = rem(a, b);
  return remainder >= 0 ? remainder : toInt(BigInt(remainder) + BigInt(b < 0 ? -b : b));
}

export function div(a: Int, b: Int): Int {
  return exactQuotient(a, mod(a, b), b);
}

function exactQuotient(a: Int, remainder: Int, b: Int): Int {
  return toInt((BigInt(a) - BigInt(remainder)) / BigInt(b));
}
