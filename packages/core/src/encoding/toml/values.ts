/** Reads the keys and the scalar values of TOML 1.0. */
import type { Atom } from "../../data/data.js";
import { Decimal } from "../../number/index.js";
import { describeCharacter } from "../../syntax/characters.js";
import type { Reader } from "../reader.js";

const escapes = new Map(
  Object.entries({ b: "\b", t: "\t", n: "\n", f: "\f", r: "\r", e: "\x1b", '"': '"', "\\": "\\" }),
);

const integer = /^(?:[-+]?(?:0|[1-9](?:_?\d)*)|0x[\da-fA-F](?:_?[\da-fA-F])*|0o[0-7](?:_?[0-7])*|0b[01](?:_?[01])*)$/;
const float = /^[-+]?(?:0|[1-9](?:_?\d)*)(?:\.\d(?:_?\d)*)?(?:[eE][-+]?\d(?:_?\d)*)?$/;
const date = /^(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const time = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?$/;
const zone = /(?:Z|[-+](?:[01]\d|2[0-3]):[0-5]\d)$/;

/** What stands at the reader's offset, for an error message. */
export function describeNext({ text, offset }: Reader): string {
  const code = text.codePointAt(offset);
  return code === undefined ? "the end of the file" : code === 0x0a ? "the end of the line" : describeCharacter(code);
}

export function readSimpleKey(reader: Reader): string {
  const mark = reader.text[reader.offset];
  if (mark === '"' || mark === "'") return readString(reader, mark, false);
  return reader.take(/[\w-]+/y) || reader.fail(`invalid character at start of key: ${describeNext(reader)}`);
}

/** A date or time is a string. */
export function readScalar(reader: Reader): Atom {
  const { text, offset } = reader;
  const mark = text[offset];
  if (mark === '"' || mark === "'") return readString(reader, mark, text.startsWith(mark.repeat(3), offset));
  const word = reader.take(/\d{4}-\d\d-\d\d \d[\w:.+-]*|[\w:.+-]*/y);
  if (word === "true" || word === "false") return word === "true";
  // Here alone, `cue` keeps the sign of a zero.
  if (/^-0\.0+$/.test(word)) return new Decimal(0n, "-0.".length - word.length, true);
  if (integer.test(word) || float.test(word)) return reader.number(word, offset);
  if (/^\d+[-:]/.test(word)) return checkTime(reader, word, offset);
  if (/^[-+]?(inf|nan)$/.test(word)) reader.fail(`illegal number ${word}: CUE has no infinity and no NaN`, offset);
  if (/^[-+.\d]/.test(word))
    reader.fail(`${/[-+.eExob]$/.test(word) ? "incomplete" : "illegal"} number ${word}`, offset);
  const hint = word === "" ? undefined : "a string needs quotes, and true and false are in lower case";
  return reader.fail(`incomplete value: expected one but got ${word || describeNext(reader)}`, offset, hint);
}

/** The layout of Go's `time` package that a date or time must fit. */
export function timeLayout(text: string): string {
  if (!text.includes(":")) return "2006-01-02";
  if (!/^\d+-/.test(text)) return "15:04:05";
  return /:.*[-+zZ]/.test(text) ? "2006-01-02T15:04:05Z07:00" : "2006-01-02T15:04:05";
}

function checkTime(reader: Reader, text: string, offset: number): string {
  const isValid =
    isDate(text) ||
    time.test(text) ||
    (text[10] === "T" && isDate(text.slice(0, 10)) && time.test(text.slice(11).replace(zone, "")));
  if (isValid) return text;
  const hint = /[ tz]/.test(text) ? "write T between the date and the time, and Z in upper case" : undefined;
  return reader.fail(`invalid value "${text}" (does not satisfy time.Format("${timeLayout(text)}"))`, offset, hint);
}

function isDate(text: string): boolean {
  const [, year, month, day] = date.exec(text) ?? [];
  // The calendar repeats every 400 years, and Date takes small years for those of the last century.
  return new Date(Date.UTC(2000 + (Number(year) % 400), Number(month) - 1, Number(day))).getUTCDate() === Number(day);
}

function readString(reader: Reader, mark: string, isMultiline: boolean): string {
  const ordinary = mark === '"' ? /[\t !#-[\]-~\x80-\uffff]*/y : /[\t -&(-~\x80-\uffff]*/y;
  const kind = `${isMultiline ? "multiline " : ""}${mark === '"' ? "basic" : "literal"} string`;
  const start = reader.offset;
  reader.offset += isMultiline ? 3 : 1;
  if (isMultiline) reader.take(/\r?\n/y);
  for (let value = ""; ; ) {
    value += reader.take(ordinary);
    const next = reader.text[reader.offset];
    if (next === "\\") value += readEscape(reader, isMultiline);
    else if (next === mark && !isMultiline) {
      reader.offset++;
      return value;
    } else if (next === mark) {
      const marks = reader.take(/"+|'+/y);
      if (marks.length > 5) reader.fail(`${mark.repeat(3)} not allowed in ${kind}`);
      if (marks.length >= 3) return value + marks.slice(3);
      value += marks;
    } else if (isMultiline && reader.take(/\r?\n/y) !== "") value += "\n";
    else if (next === undefined) reader.failWithin(`${kind} not terminated`, start);
    else
      reader.fail(
        next === "\n" ? `a ${kind} cannot have new lines` : `invalid character ${describeNext(reader)} in ${kind}`,
      );
  }
}

function readEscape(reader: Reader, isMultiline: boolean): string {
  reader.offset++;
  if (isMultiline && reader.take(/[ \t]*\r?\n(?:[ \t]|\r?\n)*/y) !== "") return "";
  const simple = escapes.get(reader.text.charAt(reader.offset));
  if (simple !== undefined) {
    reader.offset++;
    return simple;
  }
  const digits = reader.take(/u[\da-fA-F]{4}|U[\da-fA-F]{8}/y).slice(1);
  if (digits === "")
    reader.fail(`invalid escaped character ${describeNext(reader)}`, reader.offset, "single quotes need no escapes");
  const code = Number.parseInt(digits, 16);
  if ((code >= 0xd800 && code <= 0xdfff) || code > 0x10ffff)
    reader.fail("escape sequence is invalid Unicode code point");
  return String.fromCodePoint(code);
}
