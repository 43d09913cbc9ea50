import { hexadecimal } from "../../data/text.js";
import { replaceEach } from "./guards.js";
import { strayByte, textWithStrays } from "./stray-bytes.js";
import { codeOf, isCodePoint, isPrint } from "./unicode.js";

const ESCAPED = "\x07\b\f\n\r\t\v";
const LETTERS = "abfnrtv";

export function isPrintAscii(code: number): boolean {
  return code < 0x80 && isPrint(code);
}

/** A literal of Go, in which only the characters that `isKept` stand for themselves. */
export function goQuote(text: string, mark = '"', isKept: (code: number) => boolean = isPrint): string {
  const body = replaceEach(text, /[^ -~]|["'\\]/gu, (character) => {
    const code = codeOf(character);
    if (character === mark || character === "\\") return `\\${character}`;
    if (isKept(code)) return character;
    if (ESCAPED.includes(character)) return `\\${LETTERS[ESCAPED.indexOf(character)]}`;
    if (code < 0x80 || strayByte(code) !== undefined) return `\\x${hexadecimal(code & 0xff, 2)}`;
    return code > 0xffff ? `\\U${hexadecimal(code, 8)}` : `\\u${hexadecimal(code, 4)}`;
  });
  return mark + body + mark;
}

const ESCAPE = /\\(?:[0-3][0-7]{2}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gs;

/** The text between the quotation marks of a literal of Go, or undefined if it has a bad escape. */
export function goUnescape(body: string, mark: string): string | undefined {
  let isValid = true;
  const text = body.replace(ESCAPE, (sequence) => {
    const character = unescapeSequence(sequence.slice(1), mark);
    isValid &&= character !== undefined;
    return character ?? "";
  });
  return isValid ? text : undefined;
}

function unescapeSequence(sequence: string, mark: string): string | undefined {
  if (sequence.length === 1)
    return sequence === mark || sequence === "\\" ? sequence : ESCAPED[LETTERS.indexOf(sequence)];
  const code = /^\d/.test(sequence) ? Number.parseInt(sequence, 8) : Number.parseInt(sequence.slice(1), 16);
  if (sequence.length === 3) return textWithStrays(Uint8Array.of(code));
  return isCodePoint(code) ? String.fromCodePoint(code) : undefined;
}
