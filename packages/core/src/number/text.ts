import { limits } from "../diagnostic/limits.js";
import { checkRange, Decimal, type Num, NumberError, toInt } from "./decimal.js";

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Plain decimal text. It is a float if it has a point or an exponent. */
export function parseNumber(text: string): Num {
  const [, sign, whole = "", fraction, power] = NUMBER.exec(text) ?? [];
  const digits = whole + (fraction ?? "");
  if (digits === "") throw new NumberError(`invalid number ${text}`);
  if (digits.length > limits.numberDigits)
    throw new NumberError(`a number has more than ${limits.numberDigits} digits`);
  if (fraction === undefined && power === undefined) return digits.length < 16 ? Number(text) + 0 : toInt(BigInt(text));
  const [coefficient, exponent] = [BigInt(digits), Number(power ?? 0) - (fraction?.length ?? 0)];
  checkRange(coefficient, exponent);
  return new Decimal(coefficient, exponent, sign === "-" && coefficient !== 0n);
}

/** A zero is written out in full down to this exponent. */
const SMALLEST_PLAIN_ZERO = -2000;

/** As JSON output and interpolation write it. */
export function formatNumber(value: Num): string {
  if (!(value instanceof Decimal)) return Object.is(value, -0) ? "-0" : String(value);
  const { coefficient, exponent, isNegative } = value;
  const digits = coefficient.toString();
  const sign = isNegative ? "-" : "";
  const magnitude = exponent + digits.length - 1;
  if (exponent === 0) return sign + digits;
  if (exponent < 0 && magnitude >= (coefficient === 0n ? SMALLEST_PLAIN_ZERO : -6)) {
    const padded = digits.padStart(1 - exponent, "0");
    return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
  }
  const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
  return `${sign}${mantissa}E${magnitude < 0 ? "" : "+"}${magnitude}`;
}

/** A whole number becomes an int. */
export function fromJsNumber(value: number): Num {
  if (!Number.isFinite(value)) throw new NumberError(`${value} is not a CUE number`);
  return Number.isSafeInteger(value) ? value + 0 : parseNumber(String(value));
}

export function toJsNumber(value: Num): number {
  return value instanceof Decimal
    ? Number(`${value.isNegative ? "-" : ""}${value.coefficient}e${value.exponent}`)
    : Number(value);
}
