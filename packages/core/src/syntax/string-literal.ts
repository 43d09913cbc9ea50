import { encodeUtf8 } from "../data/text.js";
import type { Source } from "../diagnostic/source.js";
import { Char, describeCharacter } from "./characters.js";
import { syntaxError } from "./error.js";
import { digitValue } from "./number-literal.js";

/** How a string or byte sequence is delimited. */
export interface Quote {
  readonly start: number;
  /** After the opening delimiter, which for a multiline string leaves the first line end to come. */
  readonly contentStart: number;
  readonly isBytes: boolean;
  readonly isMultiline: boolean;
  /** Such as `"""#`. */
  readonly closer: string;
  /** Such as `\#`. */
  readonly escaper: string;
  /** The whitespace before the closer of a multiline string, once the scanner has got there. */
  indent: string;
}

const simpleEscapes = new Map(
  Object.entries({ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "/": "/", "\\": "\\" }),
);
const hexadecimalLengths = new Map(Object.entries({ x: 2, u: 4, U: 8 }));

export function openQuote(source: Source, start: number, hashCount: number): Quote {
  const { text } = source;
  const hashes = "#".repeat(hashCount);
  const at = start + hashCount;
  const mark = text.charAt(at);
  const triple = mark.repeat(3);
  // `#"""#` is a quotation mark in single-line quotes.
  const isMultiline = text.startsWith(triple, at) && !(hashCount > 0 && text.startsWith(hashes, at + 3));
  const contentStart = at + (isMultiline ? 3 : 1);
  if (isMultiline && text[contentStart] !== "\n" && !text.startsWith("\r\n", contentStart)) {
    throw syntaxError(source, start, `expected newline after multiline quote ${hashes}${triple}`);
  }
  const closer = (isMultiline ? triple : mark) + hashes;
  return { start, contentStart, isBytes: mark === "'", isMultiline, closer, escaper: `\\${hashes}`, indent: "" };
}

/** Checks a string from `offset` on, and returns the offset after its closer or after the next `\(`. */
export function scanFragment(source: Source, quote: Quote, offset: number): number {
  const { text } = source;
  const { closer, escaper, isMultiline } = quote;
  const mark = closer.charCodeAt(0);
  for (let at = nextSpecial(text, offset); at >= 0; at = nextSpecial(text, at + 1)) {
    const code = text.charCodeAt(at);
    if (code === Char.Backslash && text.startsWith(escaper, at)) {
      at += escaper.length;
      if (text.charCodeAt(at) === Char.OpenParen) return at + 1;
      at = scanEscape(source, quote, at) - 1;
    } else if (code === Char.LineFeed) {
      if (!isMultiline) break;
      let first = at + 1;
      while (text.charCodeAt(first) === Char.Tab || text.charCodeAt(first) === Char.Space) first++;
      if (text.startsWith(closer, first)) {
        quote.indent = text.slice(at + 1, first);
        return first + closer.length;
      }
      at = first - 1;
    } else if (code === mark && !isMultiline && text.startsWith(closer, at)) {
      return at + closer.length;
    }
  }
  throw syntaxError(source, offset === quote.contentStart ? quote.start : offset - 1, "string literal not terminated");
}

const special = /[\\\n"']/g;

function nextSpecial(text: string, offset: number): number {
  special.lastIndex = offset;
  return special.test(text) ? special.lastIndex - 1 : -1;
}

function scanEscape(source: Source, quote: Quote, start: number): number {
  const { text } = source;
  const letter = text.charAt(start);
  if (letter === "") throw syntaxError(source, start, "escape sequence not terminated");
  if (simpleEscapes.has(letter) || letter === quote.closer[0]) return start + 1;

  const isOctal = digitValue(text.charCodeAt(start)) < 8;
  const length = isOctal ? 3 : hexadecimalLengths.get(letter);
  if (length === undefined) {
    throw syntaxError(source, start, "unknown escape sequence", 'write a backslash as \\\\, or use #"..."#');
  }
  if (length < 4 && !quote.isBytes) {
    throw syntaxError(source, start, `${isOctal ? "octal" : "hexadecimal"} escape not allowed in string literal`);
  }
  const radix = isOctal ? 8 : 16;
  const digits = isOctal ? start : start + 1;
  for (let at = digits; at < digits + length; at++) {
    const code = text.codePointAt(at);
    if (code === undefined) throw syntaxError(source, at, "escape sequence not terminated");
    if (digitValue(code) >= radix) {
      throw syntaxError(source, at, `illegal character ${describeCharacter(code)} in escape sequence`);
    }
  }
  if (Number.parseInt(text.slice(digits, digits + length), radix) > (length < 4 ? 0xff : 0x10ffff)) {
    throw syntaxError(source, start, "escape sequence is invalid Unicode code point");
  }
  return digits + length;
}

/**
 * Decodes a scanned fragment, which runs from `start` up to and including a closer or a `\(`.
 * The whole string must have been scanned. Returns undefined if an escape leaves half a surrogate pair.
 */
export function decodeFragment(
  source: Source,
  quote: Quote,
  start: number,
  end: number,
): string | Uint8Array | undefined {
  const isLast = source.text.charCodeAt(end - 1) !== Char.OpenParen;
  let text = source.text.slice(start, end - (isLast ? quote.closer.length : quote.escaper.length + 1));
  if (text.includes("\r")) text = text.replaceAll("\r", "");
  if (quote.isMultiline) {
    text = removeIndent(source, quote, text, isLast);
    text = text.slice(start === quote.contentStart ? 1 : 0, isLast ? -1 : undefined);
  }
  if (text.includes(quote.escaper)) return replaceEscapes(text, quote);
  return quote.isBytes ? encodeUtf8(text) : text;
}

function removeIndent(source: Source, { indent, start }: Quote, text: string, isLast: boolean): string {
  if (indent === "") return text;
  const lines = text.split("\n");
  for (let index = 1; index < lines.length; index++) {
    const line = lines[index] as string;
    if (line.startsWith(indent)) lines[index] = line.slice(indent.length);
    else if (line !== "" || (index === lines.length - 1 && !isLast)) {
      const hint = "indent every line at least as far as the closing quotes, with the same characters";
      throw syntaxError(source, start, "non-matching whitespace for multiline strings", hint);
    }
  }
  return lines.join("\n");
}

function replaceEscapes(text: string, { escaper, isBytes }: Quote): string | Uint8Array | undefined {
  const bytes: number[] = [];
  let pending = "";
  let hasSurrogate = false;
  const flush = (): void => {
    for (const byte of encodeUtf8(pending)) bytes.push(byte);
    pending = "";
  };
  const isBroken = (): boolean => hasSurrogate && /\p{Cs}/u.test(pending);

  let from = 0;
  for (let at = text.indexOf(escaper); at >= 0; at = text.indexOf(escaper, from)) {
    pending += text.slice(from, at);
    at += escaper.length;
    const letter = text.charAt(at);
    const isOctal = letter >= "0" && letter <= "7";
    from = at + (isOctal ? 3 : 1 + (hexadecimalLengths.get(letter) ?? 0));
    if (isOctal || letter === "x") {
      if (isBroken()) return undefined;
      flush();
      bytes.push(isOctal ? Number.parseInt(text.slice(at, from), 8) : Number.parseInt(text.slice(at + 1, from), 16));
    } else if (letter === "u" || letter === "U") {
      const code = Number.parseInt(text.slice(at + 1, from), 16);
      hasSurrogate ||= code >= 0xd800 && code <= 0xdfff;
      pending += String.fromCodePoint(code);
    } else {
      pending += simpleEscapes.get(letter) ?? letter;
    }
  }
  pending += text.slice(from);
  if (isBroken()) return undefined;
  if (!isBytes) return pending;
  flush();
  return Uint8Array.from(bytes);
}
