/** Binary floating-point numbers as Go's `strconv` writes and reads them. */
import { powerOfTen } from "../../number/index.js";
import { checkStringLength } from "./guards.js";

export type FloatSize = 32 | 64;

const layouts = { 32: { bits: 24, leastExponent: -149 }, 64: { bits: 53, leastExponent: -1074 } } as const;

/** `0.digits × 10^point`, without trailing zeros. Zero has no digits. */
interface Digits {
  readonly digits: string;
  readonly point: number;
}

export function bitLength(magnitude: bigint): number {
  return magnitude === 0n ? 0 : magnitude.toString(2).length;
}

/** A finite magnitude as `mantissa × 2^exponent`, as it is stored. */
export function decompose(magnitude: number, size: FloatSize = 64): [mantissa: bigint, exponent: number] {
  const view = new DataView(new ArrayBuffer(8));
  if (size === 32) view.setFloat32(4, magnitude);
  else view.setFloat64(0, magnitude);
  const { bits, leastExponent } = layouts[size];
  const hidden = 1n << BigInt(bits - 1);
  const [biased, fraction] = [Number(view.getBigUint64(0) / hidden), view.getBigUint64(0) % hidden];
  return biased === 0 ? [fraction, leastExponent] : [hidden + fraction, leastExponent + biased - 1];
}

/** The float nearest to `mantissa × 2^exponent`. */
export function compose(mantissa: bigint, exponent: number, size: FloatSize = 64): number {
  const { bits, leastExponent } = layouts[size];
  const excess = Math.max(bitLength(mantissa) - bits, leastExponent - exponent, 0);
  if (mantissa === 0n || excess > bitLength(mantissa)) return 0;
  const value = Number(divideToEven(mantissa, 1n << BigInt(excess))) * 2 ** (exponent + excess);
  return size === 32 ? Math.fround(value) : value;
}

export function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const [quotient, twice] = [dividend / divisor, 2n * (dividend % divisor)];
  return twice > divisor || (twice === divisor && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** `format` is one of `beEfgGxX`. A negative precision asks for the fewest digits that read back the same. */
export function formatFloat(input: number, format: string, precision: number, size: FloatSize = 64): string {
  const value = size === 32 ? Math.fround(input) : input;
  if (!Number.isFinite(value)) return value < 0 ? "-Inf" : "+Inf";
  if (!/^[beEfgGxX]$/.test(format)) return `%${format}`;
  checkStringLength(precision);
  const text = formatMagnitude(Math.abs(value), format.toLowerCase(), precision, size);
  return (value < 0 || Object.is(value, -0) ? "-" : "") + (format < "a" ? text.toUpperCase() : text);
}

function formatMagnitude(magnitude: number, format: string, precision: number, size: FloatSize): string {
  const [mantissa, exponent] = decompose(magnitude, size);
  if (format === "b") return `${mantissa}p${signed(exponent, 1)}`;
  if (format === "x") return hexadecimalForm(mantissa, exponent, precision);
  const isShortest = precision < 0;
  const exact =
    exponent >= 0 ? digitsOf(mantissa << BigInt(exponent), 0) : digitsOf(mantissa * 5n ** BigInt(-exponent), exponent);
  const wanted = format === "f" ? exact.point + precision : format === "e" ? precision + 1 : Math.max(precision, 1);
  const number = isShortest ? shortest(magnitude, exact, size) : rounded(exact, wanted);
  const { digits, point } = number;
  if (format === "e") return exponentForm(number, isShortest ? digits.length - 1 : precision);
  if (format === "f") return plainForm(number, isShortest ? digits.length - point : precision);
  const usesExponent = digits !== "" && (point < -3 || point > (isShortest ? 6 : wanted));
  return usesExponent ? exponentForm(number, digits.length - 1) : plainForm(number, digits.length - point);
}

function digitsOf(coefficient: bigint, exponent: number): Digits {
  const text = coefficient === 0n ? "" : String(coefficient);
  return { digits: text.replace(/0+$/, ""), point: text === "" ? 0 : text.length + exponent };
}

function rounded(number: Digits, count: number): Digits {
  const { digits, point } = number;
  return count >= digits.length
    ? number
    : digitsOf(divideToEven(BigInt(digits), powerOfTen(digits.length - count)), point - count);
}

function shortest(magnitude: number, exact: Digits, size: FloatSize): Digits {
  for (let count = size === 64 ? magnitude.toExponential().replace(/\.|e.*/g, "").length : 1; ; count++) {
    const candidate = rounded(exact, count);
    const value = Number(`0.${candidate.digits}e${candidate.point}`);
    if ((size === 32 ? Math.fround(value) : value) === magnitude) return candidate;
  }
}

function signed(exponent: number, width: number): string {
  return (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(width, "0");
}

function withFraction(whole: string, fraction: string, places: number): string {
  return places > 0 ? `${whole}.${fraction.padEnd(places, "0")}` : whole;
}

function exponentForm({ digits, point }: Digits, places: number): string {
  return `${withFraction(digits[0] ?? "0", digits.slice(1), places)}e${signed(digits === "" ? 0 : point - 1, 2)}`;
}

function plainForm({ digits, point }: Digits, places: number): string {
  if (point <= 0) return withFraction("0", "0".repeat(-point) + digits, places);
  return withFraction(digits.slice(0, point).padEnd(point, "0"), digits.slice(point), places);
}

const HEXADECIMAL_PLACES = 13;

function hexadecimalForm(mantissa: bigint, exponent: number, precision: number): string {
  const places = precision < 0 ? HEXADECIMAL_PLACES : Math.min(precision, HEXADECIMAL_PLACES);
  const length = bitLength(mantissa);
  const text = divideToEven(mantissa << BigInt(4 * places + 1), 1n << BigInt(length)).toString(16);
  const power = mantissa === 0n ? 0 : exponent + length - (text[0] === "2" ? 0 : 1);
  const fraction = text.slice(1).replace(/0+$/, "");
  return `0x${withFraction(mantissa === 0n ? "0" : "1", fraction, precision < 0 ? fraction.length : precision)}p${signed(power, 2)}`;
}

/** Undefined if the text is not a float of Go. It is infinite if it is too large. */
export function parseFloatText(text: string, size: FloatSize = 64): number | undefined {
  const isHexadecimal = /^[+-]?0x/i.test(text);
  const plain = text.replace(isHexadecimal ? /(?<=[\da-fx])_(?=[\da-f])/gi : /(?<=\d)_(?=\d)/g, "");
  const form = isHexadecimal
    ? /^([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i
    : /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
  const [, sign, whole = "", fraction = "", power = "0"] = form.exec(plain) ?? [];
  if (whole + fraction === "") return undefined;
  if (!isHexadecimal) return size === 32 ? Math.fround(Number(plain)) : Number(plain);
  const magnitude = compose(BigInt(`0x${whole}${fraction}`), Number(power) - 4 * fraction.length, size);
  return sign === "-" ? -magnitude : magnitude;
}
