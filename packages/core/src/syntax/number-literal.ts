import { limits } from "../diagnostic/limits.js";
import type { Source } from "../diagnostic/source.js";
import { type Num, NumberError, parseNumber } from "../number/index.js";
import { Char, isDigit } from "./characters.js";
import { syntaxError } from "./error.js";

const multipliers = "KMGTP";
const precision = 34;
const radixes = new Map([
  ["x", { radix: 16, name: "hexadecimal" }],
  ["X", { radix: 16, name: "hexadecimal" }],
  ["o", { radix: 8, name: "octal" }],
  ["b", { radix: 2, name: "binary" }],
]);

/** Finds the end of the number that starts at `start`. */
export function scanNumber(source: Source, start: number): { end: number; isFloat: boolean } {
  const { text } = source;
  const startsWithZero = text.charCodeAt(start) === Char.Zero;
  const prefix = startsWithZero ? radixes.get(text.charAt(start + 1)) : undefined;
  if (prefix !== undefined) {
    const end = skipDigits(source, start + 2, prefix.radix);
    if (end === start + 2) throw syntaxError(source, start, `illegal ${prefix.name} number`);
    return { end, isFloat: false };
  }

  let end = startsWithZero && !isDigit(text.charCodeAt(start + 1)) ? start + 1 : skipDigits(source, start, 10);
  const hasLeadingZero = startsWithZero && end > start + 1;
  let isFloat = text.charCodeAt(end) === Char.Period && text.charCodeAt(end + 1) !== Char.Period;
  if (isFloat) end = skipDigits(source, end + 1, 10);

  const suffix = text.charAt(end);
  if (suffix === "e" || suffix === "E") {
    const digits = text[end + 1] === "+" || text[end + 1] === "-" ? end + 2 : end + 1;
    end = skipDigits(source, digits, 10);
    if (end === digits) throw syntaxError(source, end, "illegal exponent in number");
    return { end, isFloat: true };
  }
  if (hasLeadingZero && !isFloat) {
    throw syntaxError(source, start, "illegal integer number", "an octal number starts with 0o");
  }
  if (suffix !== "" && multipliers.includes(suffix)) {
    end += text[end + 1] === "i" ? 2 : 1;
    isFloat = false;
  }
  return { end, isFloat };
}

function skipDigits(source: Source, start: number, radix: number): number {
  const { text } = source;
  let at = start;
  for (let afterUnderscore = false; ; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Underscore && !afterUnderscore) afterUnderscore = true;
    else if (digitValue(code) < radix) afterUnderscore = false;
    else if (afterUnderscore) throw syntaxError(source, at - 1, "illegal '_' in number");
    else return at;
  }
}

/** The value of a digit in any radix up to 36, or 36 for another character. */
export function digitValue(code: number): number {
  if (isDigit(code)) return code - Char.Zero;
  if (code >= Char.LowerA && code <= Char.LowerZ) return code - Char.LowerA + 10;
  return code >= Char.UpperA && code <= Char.UpperZ ? code - Char.UpperA + 10 : 36;
}

/**
 * The value of a well-formed number, or undefined if its multiplier leaves a fraction.
 * Throws `NumberError` for one that is too large.
 */
export function decodeNumber(literal: string): Num | undefined {
  const text = literal.replaceAll("_", "");
  if (text[0] === "0" && radixes.has(text.charAt(1))) {
    if (text.length > limits.numberDigits) throw new NumberError("number has too many digits");
    return parseNumber(BigInt(text).toString());
  }
  const isBinary = text.endsWith("i");
  const mantissaEnd = text.length - (isBinary ? 2 : 1);
  const power = multipliers.indexOf(text.charAt(mantissaEnd)) + 1;
  if (power === 0) return parseNumber(text);
  return scale(text.slice(0, mantissaEnd), (isBinary ? 1024n : 1000n) ** BigInt(power));
}

function scale(mantissa: string, factor: bigint): Num | undefined {
  const [whole = "", fraction = ""] = mantissa.split(".");
  const exact = BigInt(parseNumber(whole + fraction) as number | bigint) * factor;
  const unit = 10n ** BigInt(Math.max(0, exact.toString().length - precision));
  const rounded = ((exact + unit / 2n) / unit) * unit;
  const divisor = 10n ** BigInt(fraction.length);
  return rounded % divisor === 0n ? parseNumber((rounded / divisor).toString()) : undefined;
}
