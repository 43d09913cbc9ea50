import { Char } from "../../syntax/characters.js";
import { type Cursor, isBlank } from "./cursor.js";

/** Reads a literal (`|`) or folded (`>`) scalar inside a collection at `outerIndent`. */
export function readBlockScalar(cursor: Cursor, outerIndent: number): string {
  const { text, offset: start } = cursor;
  const header = readHeader(cursor);
  const isFolded = header.startsWith(">");
  const stated = Number(/\d/.exec(header)?.[0] ?? 0);

  let indent = stated === 0 ? Number.POSITIVE_INFINITY : Math.max(outerIndent, 0) + stated;
  const leading = skipEmptyLines(cursor, indent, start, stated === 0 ? Math.max(outerIndent, 0) + 1 : indent);
  if (stated === 0) indent = Math.max(leading.deepest, outerIndent + 1, 1);

  let value = "";
  let emptyLines = leading.count;
  let lineEnd = "";
  let wasIndented = false;
  while (cursor.column === indent && cursor.offset < text.length) {
    const isIndented = isBlank(text.charCodeAt(cursor.offset));
    if (isFolded && lineEnd !== "" && !wasIndented && !isIndented) lineEnd = emptyLines === 0 ? " " : "";
    value += lineEnd + "\n".repeat(emptyLines) + cursor.take(/[^\n]*/y);
    wasIndented = isIndented;
    lineEnd = takeLineEnd(cursor) ? "\n" : "";
    emptyLines = skipEmptyLines(cursor, indent, start).count;
  }
  cursor.canStartBlock = true;
  if (header.includes("-")) return value;
  return value + lineEnd + (header.includes("+") ? "\n".repeat(emptyLines) : "");
}

function readHeader(cursor: Cursor): string {
  const header = cursor.take(/[|>](?:[-+]\d?|\d[-+]?)?/y);
  if (header.includes("0")) cursor.fail("found an indentation indicator equal to 0");
  cursor.take(/[ \t]*/y);
  if (cursor.codeAt(cursor.offset) === Char.Hash) cursor.offset = cursor.comment(cursor.offset);
  if (!takeLineEnd(cursor) && cursor.offset < cursor.text.length)
    cursor.fail("did not find expected comment or line break");
  return header;
}

function takeLineEnd(cursor: Cursor): boolean {
  if (cursor.codeAt(cursor.offset) !== Char.LineFeed) return false;
  cursor.lineStart = ++cursor.offset;
  return true;
}

/**
 * Moves past empty lines, and then past at most `indent` spaces. Also tells the deepest column that it reached.
 * From the column `contentStart` on, a tab is content.
 */
function skipEmptyLines(
  cursor: Cursor,
  indent: number,
  start: number,
  contentStart: number = indent,
): { count: number; deepest: number } {
  let deepest = 0;
  for (let count = 0; ; count++) {
    while (cursor.column < indent && cursor.codeAt(cursor.offset) === Char.Space) cursor.offset++;
    deepest = Math.max(deepest, cursor.column);
    if (cursor.column < contentStart && cursor.codeAt(cursor.offset) === Char.Tab) {
      cursor.failWithin("found a tab character where an indentation space is expected", start);
    }
    if (!takeLineEnd(cursor)) return { count, deepest };
  }
}
