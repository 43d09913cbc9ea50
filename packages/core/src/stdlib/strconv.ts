import { Kind } from "../data/kind.js";
import { CueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import { type Builtin, fn, type LibraryPackage, param, parameter } from "../eval/library.js";
import { type Int, isNum, type Num, negate, toInt } from "../number/index.js";
import { type Literal, parseExpression } from "../syntax/index.js";
import { bitLength, formatFloat, parseFloatText } from "./support/binary-float.js";
import { checkDigits, fail } from "./support/guards.js";
import { anyText, bigInteger, float64, fromFloat64, int32, stringFunction } from "./support/parameters.js";
import { goQuote, isPrintAscii } from "./support/quote.js";
import { characterOf, isGraphic, isPrint } from "./support/unicode.js";
import { intIfWhole } from "./support/whole.js";

const { string, int } = param;
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** Up to this base, the case of a digit does not matter. */
const CASELESS_BASE = 36;
const prefixBases: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

const formatLetter = parameter(Kind.String | Kind.Int, (argument) => {
  if (typeof argument === "string")
    return /^[\0-\x7f]$/.test(argument) ? argument : fail("expected single character string");
  const code = int.convert(argument);
  return code >= 0 && code <= 255
    ? anyText.convert(Uint8Array.of(code))
    : fail(`format value ${code} out of range [0, 255]`);
});

function refuse(text: string, reason: "invalid syntax" | "value out of range"): never {
  return fail(`parsing ${goQuote(text)}: ${reason}`);
}

function checkBase(base: number): void {
  if (base < 2 || base > DIGITS.length) fail(`invalid base ${base}`);
}

/** The digits of an integer literal of Go, and the base that its prefix gives. */
function withoutPrefix(text: string): [digits: string, base: number] {
  const base = prefixBases[text.slice(0, 2).toLowerCase()];
  const plain = text.replace(/(?<=[^_])_(?=[^_])/g, "");
  return base === undefined ? [plain, text[0] === "0" ? 8 : 10] : [plain.slice(2), base];
}

function parseInteger(text: string, givenBase: number): bigint {
  const unsigned = text.replace(/^[+-]/, "");
  const [digits, base] = givenBase === 0 ? withoutPrefix(unsigned) : [unsigned, givenBase];
  checkBase(base);
  checkDigits(digits.length);
  if (!/^[0-9a-zA-Z]+$/.test(digits)) refuse(text, "invalid syntax");
  let value = 0n;
  for (const character of base > CASELESS_BASE ? digits : digits.toLowerCase()) {
    const digit = DIGITS.indexOf(character);
    value = digit < base ? value * BigInt(base) + BigInt(digit) : refuse(text, "invalid syntax");
  }
  return text[0] === "-" ? -value : value;
}

function parseSigned(text: string, base: number, size: number): Int {
  const value = parseInteger(text, base);
  return size === 0 || bitLength(value < 0n ? ~value : value) < size
    ? toInt(value)
    : refuse(text, "value out of range");
}

function parseUnsigned(text: string, base: number, size: number): Int {
  const value = parseInteger(text, base);
  return value >= 0n && (size === 0 || bitLength(value) <= size) ? toInt(value) : refuse(text, "value out of range");
}

function formatInteger(value: bigint, base: number): string {
  checkBase(base);
  if (base <= CASELESS_BASE || value === 0n) return value.toString(Math.min(base, CASELESS_BASE));
  let digits = "";
  for (let rest = value < 0n ? -value : value; rest > 0n; rest /= BigInt(base))
    digits = DIGITS[Number(rest % BigInt(base))] + digits;
  return value < 0n ? `-${digits}` : digits;
}

/** The value of a CUE literal that is all of the text. */
function literalOf(text: string): Literal["value"] | undefined {
  try {
    const node = parseExpression(new Source("", text));
    return node.kind === "Literal" && node.start === 0 && node.end === text.length ? node.value : undefined;
  } catch (error) {
    if (error instanceof CueError) return undefined;
    throw error;
  }
}

function parseNumberLiteral(text: string): Num {
  const value = literalOf(text.replace(/^[+-]/, ""));
  return isNum(value) ? intIfWhole(text[0] === "-" ? negate(value) : value) : refuse(text, "invalid syntax");
}

function unquote(text: string): string {
  const value = literalOf(text);
  if (value instanceof Uint8Array) return anyText.convert(value);
  return typeof value === "string" ? value : fail("invalid syntax");
}

function quoteRune(isKept: (code: number) => boolean): Builtin {
  return fn([int32], Kind.String, (code) => goQuote(characterOf(code), "'", isKept));
}

export default function strconv(): LibraryPackage {
  return {
    members: {
      IntSize: 64,
      Atoi: fn([string], Kind.Int, (text) => parseSigned(text, 10, 0)),
      FormatBool: fn([param.bool], Kind.String, String),
      FormatFloat: fn([float64, formatLetter, int, int], Kind.String, (value, format, precision, size) =>
        size === 32 || size === 64 ? formatFloat(value, format, precision, size) : fail(`illegal bit size ${size}`),
      ),
      FormatInt: fn([bigInteger, int], Kind.String, formatInteger),
      FormatUint: fn([bigInteger, int], Kind.String, formatInteger),
      IsGraphic: fn([int32], Kind.Bool, isGraphic),
      IsPrint: fn([int32], Kind.Bool, isPrint),
      ParseBool: fn([string], Kind.Bool, (text) => {
        if (/^(1|t|T|TRUE|true|True)$/.test(text)) return true;
        return /^(0|f|F|FALSE|false|False)$/.test(text) ? false : refuse(text, "invalid syntax");
      }),
      ParseFloat: fn([string, int], Kind.Number, (text, size) => {
        const value = parseFloatText(text, size === 32 ? 32 : 64) ?? refuse(text, "invalid syntax");
        return Number.isFinite(value) ? fromFloat64(value) : refuse(text, "value out of range");
      }),
      ParseInt: fn([string, int, int], Kind.Int, parseSigned),
      ParseNumber: fn([string], Kind.Number, parseNumberLiteral),
      ParseUint: fn([string, int, int], Kind.Int, parseUnsigned),
      Quote: stringFunction((text) => goQuote(text)),
      QuoteRune: quoteRune(isPrint),
      QuoteRuneToASCII: quoteRune(isPrintAscii),
      QuoteRuneToGraphic: quoteRune(isGraphic),
      QuoteToASCII: stringFunction((text) => goQuote(text, '"', isPrintAscii)),
      QuoteToGraphic: stringFunction((text) => goQuote(text, '"', isGraphic)),
      Unquote: stringFunction(unquote),
    },
  };
}
