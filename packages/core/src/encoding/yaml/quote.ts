/** Chooses how to write a string, as `cue` does: plainly if no reader of YAML 1.1 or 1.2 could mistake it. */
import { hexadecimal } from "../../data/text.js";
import { impliedTag } from "./resolve.js";

const oldBooleans = /^(?:[yYnNtTfF]|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$/;
/** Dates, times and numbers in base 60, and much that is only like them. */
const dateLike = /^[-+\d:. \t]+[-:tT][-+\d:. \t]+[zZ]?$|^0x[\da-fA-F]+$/;
const timestamp = /^\d{4}-\d\d?-\d\d?[Tt ]\d\d?:\d\d?:\d\d?,\d+(?:Z|[-+]\d\d:\d\d)?$/;
const unprintable = /[^\t\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;
const indicators = /^(?:---|\.\.\.|[-?](?: |$)|[ #,[\]{}&*!|>'"%@`])|:(?: |$)| #| $/;
/** The most usual strings, which need no further look. */
export const plainWords = /^(?!(?:null|true|false|yes|no|on|off)$)[a-z][\w ./=-]*\w$/i;
export const lineEnd = /[\n\r\x85\u2028\u2029]/;

const shortEscapes = new Map(
  Object.entries({
    ...{ "\0": "0", "\x07": "a", "\b": "b", "\t": "t", "\n": "n", "\v": "v", "\f": "f", "\r": "r", "\x1b": "e" },
    ...{ '"': '"', "\\": "\\", "\x85": "N", "\xa0": "_", "\u2028": "L", "\u2029": "P" },
  }),
);

/** A string as a scalar. If it takes several lines, those after the first start with `margin`. A block ends as the string does. */
export function quoteYaml(text: string, margin: string): string {
  if (plainWords.test(text)) return text;
  if (text.includes("\n")) return quoteBlock(text, margin);
  if (needsEscapes(text)) return doubleQuoted(text);
  if (text.includes("\t") || /[\u2028\u2029] /.test(text) || isMistakable(text)) return doubleQuoted(text);
  if (!indicators.test(text) && !lineEnd.test(text)) return text;
  return `'${text.replaceAll("'", "''").replace(/[\u2028\u2029](?=[^\u2028\u2029])/g, `$&${margin}`)}'`;
}

/** A string as a literal block, if one can hold it. */
export function quoteBlock(text: string, margin: string): string {
  return text === "" || text.endsWith(" ") || needsEscapes(text) ? doubleQuoted(text) : literalBlock(text, margin);
}

function needsEscapes(text: string): boolean {
  return unprintable.test(text) || /[ ][\n\u2028\u2029]/.test(text);
}

function isMistakable(text: string): boolean {
  if (text === "<<") return false;
  return impliedTag(text) !== "!!str" || oldBooleans.test(text) || isDateLike(text);
}

function isDateLike(text: string): boolean {
  // The first test keeps the second, which backtracks, from a long text that is sure to fail it.
  return /^[-+\d:. \t]*(?:[tT][-+\d:. \t]+)?[zZ]?$|^0x/.test(text) ? dateLike.test(text) : timestamp.test(text);
}

function literalBlock(text: string, margin: string): string {
  const isOpen = !lineEnd.test(text.slice(-1));
  const keepsLineEnds = !isOpen && (text.length === 1 || lineEnd.test(text.charAt(text.length - 2)));
  const header = `|${/^[ \n\u2028\u2029]/.test(text) ? "2" : ""}${isOpen ? "-" : keepsLineEnds ? "+" : ""}`;
  return header + `\n${text}`.replace(/[\n\u2028\u2029](?=[^\n\u2028\u2029])/g, `$&${margin}`);
}

function doubleQuoted(text: string): string {
  // After a byte order mark, `cue` escapes every character.
  const escaped = text.startsWith("\ufeff")
    ? /./gsu
    : /[^ !#-[\]-~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;
  return `"${text.replace(escaped, escapeCharacter)}"`;
}

function escapeCharacter(character: string): string {
  const short = shortEscapes.get(character);
  if (short !== undefined) return `\\${short}`;
  const code = character.codePointAt(0) as number;
  const [letter, width] = code <= 0xff ? ["x", 2] : code <= 0xffff ? ["u", 4] : ["U", 8];
  return `\\${letter}${hexadecimal(code, width).toUpperCase()}`;
}
