/** The ways in which a secret can show in text. */
import type { Atom } from "@cuekit/core/data/data.js";
import { encodeUtf8, toBase64 } from "@cuekit/core/data/text.js";
import { encode } from "@cuekit/core/encoding/index.js";
import { quoteBytes, quoteString } from "@cuekit/core/syntax/index.js";
import { compactJson, textOf } from "./text.js";

/** Each is one line, since the runner would mask every line of a longer one, be it only a brace. */
export function spellingsOf(atom: Atom): string[] {
  // To mask these would hide every other use of the word.
  if (atom === null || typeof atom === "boolean") return [];
  const spellings =
    typeof atom === "string" || atom instanceof Uint8Array ? ofText(atom) : [compactJson(atom), encoded("yaml", atom)];
  return spellings.flatMap((text) => text.split(/[\r\n]/).map((line) => line.trim())).filter(isTelling);
}

function ofText(atom: string | Uint8Array): string[] {
  const text = typeof atom === "string" ? atom : textOf(atom);
  const base64 = toBase64(typeof atom === "string" ? encodeUtf8(atom) : atom);
  const asBytes = typeof atom === "string" ? [] : ofBytes(atom, base64);
  if (text === undefined) return asBytes;
  if (!isTelling(text.trim())) return [];
  const json = unquoted(compactJson(text));
  const quoted = [quoteString(text), compactJson(json), encoded("toml", text), encoded("yaml", text)];
  return [
    text,
    json,
    text.replaceAll("'", "''"),
    base64,
    ...asBytes,
    ...quoted.filter((each) => /^["']/.test(each)).map(unquoted),
  ];
}

function ofBytes(bytes: Uint8Array, base64: string): string[] {
  // YAML breaks long base64 into lines, and TOML writes a list of numbers.
  const lines = (base64.match(/.{1,70}/g) ?? []).filter((line) => line.length >= 8);
  return [base64, ...lines, unquoted(quoteBytes(bytes)), encoded("toml", bytes)];
}

function encoded(format: "yaml" | "toml", atom: Atom): string {
  return String(encode(format, atom)).trimEnd();
}

function unquoted(text: string): string {
  return text.slice(1, -1);
}

function isTelling(line: string): boolean {
  return /[\p{L}\p{N}]/u.test(line) || (line.length >= 4 && /[^\s{}[\](),:;"'-]/.test(line));
}
