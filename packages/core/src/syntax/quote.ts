import { decodeUtf8, hexadecimal } from "../data/text.js";
import { isIdentifier, isPrintable } from "./characters.js";

const shortEscapes = new Map(
  Object.entries({ "\x07": "a", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v", "\\": "\\" }),
);

/** A string as a single-line CUE literal. */
export function quoteString(text: string): string {
  return `"${escapeText(text, '"')}"`;
}

/** Bytes as a single-line CUE literal. */
export function quoteBytes(bytes: Uint8Array): string {
  return `'${escapeBytes(bytes)}'`;
}

/** A string or bytes as a multiline literal, with `indent` tabs before each line. */
export function quoteMultiline(value: string | Uint8Array, indent: number): string {
  const mark = typeof value === "string" ? '"' : "'";
  const triple = mark.repeat(3);
  const text = typeof value === "string" ? value : decodeUtf8(value);
  let hashes = "";
  for (const [found] of text.matchAll(new RegExp(`${mark}{3,}#*`, "g"))) {
    const count = found.replaceAll(mark, "").length + 1;
    if (count > hashes.length) hashes = "#".repeat(count);
  }
  const escaped = typeof value === "string" ? escapeText(value, mark) : escapeBytes(value);
  const body = escaped.replace(/\\(.)/g, (_, letter: string) =>
    letter === "n" ? "\n" : letter === mark ? mark : `\\${hashes}${letter}`,
  );
  const lines = [...body.split("\n"), triple + hashes].map((line) => (line === "" ? "" : "\t".repeat(indent) + line));
  return [hashes + triple, ...lines].join("\n");
}

/** The name of a regular field as a label: bare if that means the same, and otherwise quoted. */
export function quoteLabel(name: string): string {
  return labelNeedsQuotes(name) ? quoteString(name) : name;
}

export function labelNeedsQuotes(name: string): boolean {
  return !isIdentifier(name) || name.startsWith("#") || name.startsWith("_");
}

/** Escapes backslashes, what cannot be printed, and the quotation mark given. */
export function escapeText(text: string, mark: '"' | "'"): string {
  return text.replace(/[^ !#-&(-[\]-~]/gu, (character) => {
    const letter = character === mark ? mark : shortEscapes.get(character);
    if (letter !== undefined) return `\\${letter}`;
    const code = character.codePointAt(0) as number;
    if (isPrintable(code)) return character;
    if (code < 0x20 && mark === "'") return `\\x${hexadecimal(code, 2)}`;
    return code > 0xffff ? `\\U${hexadecimal(code, 8)}` : `\\u${hexadecimal(code, 4)}`;
  });
}

/** Valid UTF-8 is written as text, and any other byte as an escape. */
export function escapeBytes(bytes: Uint8Array): string {
  let escaped = "";
  for (let at = 0; at < bytes.length; ) {
    const byte = bytes[at] as number;
    const length = byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    const character = length === 1 ? String.fromCharCode(byte) : decodeUtf8(bytes.subarray(at, at + length));
    const isReplacement = byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
    const isValid = isReplacement || (character !== "" && !character.includes("\ufffd"));
    escaped += isValid ? escapeText(character, "'") : `\\x${hexadecimal(byte, 2)}`;
    at += isValid ? length : 1;
  }
  return escaped;
}
