/**
 * A string of Go may hold bytes that are not UTF-8, as when it is cut within a character. While a builtin works, each
 * such stray byte is kept as a lone surrogate.
 */
import { decodeUtf8, encodeUtf8 } from "../../data/text.js";

const FIRST_STRAY = 0xdc00;
const STRAY = /(\p{Cs})/u;
/** The encoding of one character beyond ASCII, or else one byte. */
const SEQUENCE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/** The byte that a code stands for, if it is a stray one. */
export function strayByte(code: number): number | undefined {
  return code >> 8 === FIRST_STRAY >> 8 ? code - FIRST_STRAY : undefined;
}

export function hasStrays(text: string): boolean {
  return STRAY.test(text);
}

export function textWithStrays(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  if (!text.includes("\ufffd")) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join("")
    .replace(SEQUENCE, (sequence) =>
      sequence.length === 1
        ? String.fromCharCode(FIRST_STRAY + sequence.charCodeAt(0))
        : decodeUtf8(Uint8Array.from(sequence, (byte) => byte.charCodeAt(0))),
    );
}

export function bytesWithStrays(text: string): Uint8Array {
  if (!hasStrays(text)) return encodeUtf8(text);
  return Uint8Array.from(
    text.split(STRAY).flatMap((part, index) => (index % 2 === 0 ? [...encodeUtf8(part)] : [part.charCodeAt(0) & 0xff])),
  );
}

/** As `cue` ends a call: stray bytes that have come together form characters, and each run of others is U+FFFD. */
export function withoutStrays(text: string): string {
  return hasStrays(text) ? textWithStrays(bytesWithStrays(text)).replace(/\p{Cs}+/gu, "\ufffd") : text;
}
