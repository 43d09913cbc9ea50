/** Reads the text of plain and quoted scalars. */
import { Char } from "../../syntax/characters.js";
import { type Cursor, isBlank } from "./cursor.js";

const escapes = new Map(
  Object.entries({
    ...{ 0: "\0", a: "\x07", b: "\b", t: "\t", "\t": "\t", n: "\n", v: "\v", f: "\f", r: "\r", e: "\x1b" },
    ...{ " ": " ", '"': '"', "'": "'", "\\": "\\", N: "\x85", _: "\xa0", L: "\u2028", P: "\u2029" },
  }),
);
const hexadecimalLengths = new Map(Object.entries({ x: 2, u: 4, U: 8 }));

/** Reads a plain scalar, which goes on over the lines that are indented beyond `indent`. */
export function readPlain(cursor: Cursor, indent: number): string {
  const { text } = cursor;
  const start = cursor.offset;
  let value = "";
  for (let from = start; ; ) {
    const end = endOfPlainLine(text, from, cursor.flowDepth > 0);
    value += text.slice(from, end);
    cursor.offset = end;
    cursor.canStartBlock = false;
    if (cursor.codeAt(end) === Char.Colon) return value;

    const lineEnds = skipPlainGap(cursor, indent, start);
    from = cursor.offset;
    if (lineEnds === 0) return value;
    cursor.canStartBlock = true;
    if (cursor.flowDepth === 0 && cursor.column <= indent) return value;
    if (cursor.codeAt(from) === Char.Hash || (from === cursor.lineStart && cursor.isMarkerAt(from))) return value;
    if (endOfPlainLine(text, from, cursor.flowDepth > 0) === from) return value;
    value += lineEnds === 1 ? " " : "\n".repeat(lineEnds - 1);
  }
}

/** Where the part of a plain scalar that starts at `start` ends on its line, without trailing whitespace. */
function endOfPlainLine(text: string, start: number, isInFlow: boolean): number {
  let end = start;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Space || code === Char.Tab) continue;
    if (code === Char.LineFeed || (code === Char.Hash && end < at)) break;
    if (code === Char.Colon && (at + 1 === text.length || isBlank(text.charCodeAt(at + 1)))) break;
    if (isInFlow && endsPlainInFlow(code)) break;
    end = at + 1;
  }
  return end;
}

function endsPlainInFlow(code: number): boolean {
  if (code === Char.Comma || code === Char.Question) return true;
  return code === Char.OpenBracket || code === Char.CloseBracket || code === Char.OpenBrace || code === Char.CloseBrace;
}

/** Moves past whitespace, and returns the number of line ends in it. */
function skipPlainGap(cursor: Cursor, indent: number, start: number): number {
  const { text } = cursor;
  let lineEnds = 0;
  let at = cursor.offset;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Space) continue;
    if (code === Char.LineFeed) {
      lineEnds++;
      cursor.lineStart = at + 1;
    } else if (code !== Char.Tab) {
      break;
    } else if (lineEnds > 0 && at - cursor.lineStart <= indent) {
      cursor.offset = at;
      cursor.failWithin("found a tab character that violates indentation", start, "indent YAML with spaces, not tabs");
    }
  }
  cursor.offset = at;
  return lineEnds;
}

/** Reads a scalar in single or double quotes. Its lines may be indented in any way. */
export function readQuoted(cursor: Cursor): string {
  const { text } = cursor;
  const start = cursor.offset++;
  const isDouble = text.charCodeAt(start) === Char.DoubleQuote;
  const ordinary = isDouble ? /[^"\\\n\x85\u2028\u2029]*/y : /[^'\n\x85\u2028\u2029]*/y;
  let value = "";
  for (;;) {
    const run = cursor.take(ordinary);
    const code = cursor.codeAt(cursor.offset);
    if (code === 0) cursor.failWithin("found unexpected end of stream", start, "a quotation mark is not closed");
    if (code === Char.Backslash) {
      value += run + readEscape(cursor, start);
    } else if (code !== Char.DoubleQuote && code !== Char.Quote) {
      const [first, ...rest] = skipLineEnds(cursor, start);
      value += trimBlanks(run) + (first !== "\n" ? first : rest.length === 0 ? " " : "") + rest.join("");
    } else if (!isDouble && cursor.codeAt(cursor.offset + 1) === code) {
      value += `${run}'`;
      cursor.offset += 2;
    } else {
      cursor.offset++;
      cursor.canStartBlock = false;
      return value + run;
    }
  }
}

function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

/** Moves to the next text of a quoted scalar, and returns the line ends on the way, among which YAML 1.1 counts four. */
function skipLineEnds(cursor: Cursor, start: number): string[] {
  const lineEnds: string[] = [];
  for (let found = cursor.take(/[\n\x85\u2028\u2029]/y); found !== ""; found = cursor.take(/[\n\x85\u2028\u2029]/y)) {
    lineEnds.push(found === "\x85" ? "\n" : found);
    cursor.lineStart = cursor.offset;
    if (cursor.isMarkerAt(cursor.offset)) cursor.failWithin("found unexpected document indicator", start);
    cursor.take(/[ \t]*/y);
  }
  return lineEnds;
}

function readEscape(cursor: Cursor, start: number): string {
  cursor.offset++;
  const lineEnds = skipLineEnds(cursor, start);
  if (lineEnds.length > 0) return lineEnds.slice(1).join("");
  const letter = cursor.text.charAt(cursor.offset++);
  const length = hexadecimalLengths.get(letter);
  if (length === undefined) {
    return (
      escapes.get(letter) ?? cursor.failWithin("found unknown escape character", start, "single quotes need no escapes")
    );
  }
  const digits = cursor.text.slice(cursor.offset, cursor.offset + length);
  if (!/^[\da-fA-F]+$/.test(digits)) cursor.failWithin("did not find expected hexadecimal number", start);
  const code = Number.parseInt(digits, 16);
  if ((code >= 0xd800 && code <= 0xdfff) || code > 0x10ffff) {
    cursor.failWithin("found invalid Unicode character escape code", start);
  }
  cursor.offset += digits.length;
  return String.fromCodePoint(code);
}
