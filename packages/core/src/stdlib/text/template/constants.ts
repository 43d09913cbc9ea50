/** The literals of a template, which are those of Go. Each reader gives undefined for a malformed one. */
import { countCharacters } from "../../../data/text.js";
import { toInt } from "../../../number/index.js";
import { parseFloatText } from "../../support/binary-float.js";
import { goUnescape } from "../../support/quote.js";
import { bytesWithStrays, strayByte, textWithStrays } from "../../support/stray-bytes.js";
import { codeOf } from "../../support/unicode.js";
import type { Term } from "./tree.js";
import { Complex, Float, Integer, isBig, type Value } from "./values.js";

const INTEGER = /^[+-]?(?:0x(?:_?[\da-f])+|0b(?:_?[01])+|0o(?:_?[0-7])+|0(?:_?[0-7])*|[1-9](?:_?\d)*)$/i;

export function constant(value: Value): Term {
  return { kind: "constant", value };
}

export function readString(literal: string): string | undefined {
  const body = literal.slice(1, -1);
  if (literal[0] === "`") return body.replaceAll("\r", "");
  const text = goUnescape(body, '"');
  // Escaped bytes may add up to a character.
  return text && textWithStrays(bytesWithStrays(text));
}

export function readCharacter(literal: string): Term | undefined {
  const text = goUnescape(literal.slice(1, -1), "'");
  if (text === undefined || countCharacters(text) !== 1) return undefined;
  return constant(new Integer(strayByte(codeOf(text)) ?? codeOf(text)));
}

export function readNumber(literal: string): Term | undefined {
  if (INTEGER.test(literal)) return readInteger(literal);
  if (literal.endsWith("i")) return readComplex(literal.slice(0, -1));
  const value = /[.ep]/i.test(literal) ? readFloat(literal) : undefined;
  return value === undefined ? undefined : constant(new Float(value));
}

function readInteger(literal: string): Term | undefined {
  const magnitude = BigInt(literal.replace(/[+_-]/g, "").replace(/^0(?=\d)/, "0o"));
  const value = literal[0] === "-" ? -magnitude : magnitude;
  if (!isBig(value)) return constant(new Integer(toInt(value)));
  return /^\d/.test(literal) && magnitude < 2n ** 64n ? { kind: "overflow" } : undefined;
}

function readFloat(literal: string): number | undefined {
  const value = parseFloatText(literal);
  return Number.isFinite(value) ? value : undefined;
}

function readComplex(literal: string): Term | undefined {
  const split = literal.search(/(?<=[^ep])[+-]/i);
  const real = split < 0 ? 0 : readFloat(literal.slice(0, split));
  const imaginary = readFloat(literal.slice(Math.max(split, 0)));
  return real === undefined || imaginary === undefined ? undefined : constant(new Complex(real, imaginary));
}
