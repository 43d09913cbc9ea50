import { codeOf, hexadecimal, isPrint } from "./unicode.js";

const ESCAPED = "\x07\b\f\n\r\t\v";
const LETTERS = "abfnrtv";

export function isPrintAscii(code: number): boolean {
  return code < 0x80 && isPrint(code);
}

/** A literal of Go, in which only the characters that `isKept` stand for themselves. */
export function goQuote(text: string, mark = '"', isKept: (code: number) => boolean = isPrint): string {
  const body = text.replace(/[^ -~]|["'\\]/gu, (character) => {
    const code = codeOf(character);
    if (character === mark || character === "\\") return `\\${character}`;
    if (isKept(code)) return character;
    if (ESCAPED.includes(character)) return `\\${LETTERS[ESCAPED.indexOf(character)]}`;
    if (code < 0x80) return `\\x${hexadecimal(code, 2)}`;
    return code > 0xffff ? `\\U${hexadecimal(code, 8)}` : `\\u${hexadecimal(code, 4)}`;
  });
  return mark + body + mark;
}

/** The character for which a backslash and this letter stand. */
export function unescapeLetter(letter: string): string | undefined {
  return ESCAPED[LETTERS.indexOf(letter)];
}
