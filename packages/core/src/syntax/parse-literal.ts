import type { Atom } from "../data/data.js";
import { limitError } from "../diagnostic/limits.js";
import { NumberError } from "../number/index.js";
import type { Literal } from "./ast.js";
import { decodeNumber } from "./number-literal.js";
import type { Parser } from "./parser.js";
import { decodeFragment, type Quote } from "./string-literal.js";
import { Token } from "./token.js";

/** Any integer written with this many characters or fewer, and no multiplier, is a safe integer. */
const shortInteger = 15;

/** Takes the current token as a literal with the given value. */
export function takeLiteral<Value extends Atom>(parser: Parser, value: Value): Literal & { readonly value: Value } {
  const literal = { kind: "Literal", start: parser.start, end: parser.end, value } as const;
  parser.next();
  return literal;
}

/** The value of the current token, a string or byte sequence without interpolations. */
export function stringValue(parser: Parser): string | Uint8Array {
  const { quote, start, end } = parser;
  if (quote === undefined) return parser.text.slice(start + 1, end - 1);
  return fragmentValue(parser, quote, quote.contentStart, end);
}

export function fragmentValue(parser: Parser, quote: Quote, start: number, end: number): string | Uint8Array {
  const value = decodeFragment(parser.source, quote, start, end);
  if (value === undefined) parser.meaningless("invalid string: unmatched surrogate pair", quote.start);
  return value ?? "\ufffd";
}

/** The value of the current token, a number. */
export function numberValue(parser: Parser): Atom {
  const { source, start } = parser;
  const text = parser.text.slice(start, parser.end);
  if (parser.token === Token.Int && text.length <= shortInteger) {
    const value = Number(text);
    if (!Number.isNaN(value)) return value;
  }
  try {
    const value = decodeNumber(text);
    if (value === undefined) parser.meaningless("parse error: number cannot be represented as int", start);
    return value ?? 0;
  } catch (error) {
    if (!(error instanceof NumberError)) throw error;
    if (parser.syntaxOnly) return 0;
    throw limitError(error.message, "numberDigits", { source, offset: start });
  }
}
