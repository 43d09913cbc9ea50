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
  const asBytes =
    typeof atom === "string"
      ? []
      : [
          base64,
          unquoted(quoteBytes(atom)),
          ...(base64.length > 70 ? (base64.match(/.{1,70}/g) ?? []).filter((part) => part.length >= 8) : []),
        ];
  if (text === undefined) return asBytes;
  if (!isTelling(text.trim())) return [];
  const json = unquoted(compactJson(text));
  const quoted = [quoteString(text), compactJson(json), encoded("toml", text), encoded("yaml", text)];
  return [text, json, base64, ...asBytes, ...quoted.filter((each) => /^["']/.test(each)).map(unquoted)];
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
