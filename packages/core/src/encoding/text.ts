import { decodeUtf8 } from "../data/text.js";
import { cueError } from "../diagnostic/error.js";
import { limitError, limits } from "../diagnostic/limits.js";
import { Source } from "../diagnostic/source.js";

/** The text of a file as an editor would show it: UTF-8 or, after its byte order mark, UTF-16. */
export function decodeText(name: string, bytes: Uint8Array): Source {
  checkSize(name, bytes.length);
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  if (bytes.length > 1 && (bytes[0] === 0) !== (bytes[1] === 0)) {
    const at = { source: new Source(name, ""), offset: 0 };
    throw cueError(
      "syntax",
      "illegal character NUL",
      at,
      "if this is UTF-16, save it as UTF-8 or with a byte order mark",
    );
  }
  try {
    return new Source(name, new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const source = new Source(name, new TextDecoder(encoding).decode(bytes));
    const offset = encoding === "utf-8" ? firstInvalid(bytes) : Math.max(0, source.text.indexOf("\ufffd"));
    const message = `invalid ${encoding === "utf-8" ? "UTF-8" : "UTF-16"} encoding`;
    throw cueError("syntax", message, { source, offset }, "save the file as UTF-8");
  }
}

export function checkSize(name: string, size: number): void {
  if (size <= limits.fileSize) return;
  const at = { source: new Source(name, ""), offset: 0 };
  throw limitError(`the file is larger than the limit of ${limits.fileSize} bytes`, "fileSize", at);
}

/** The offset in the decoded text of the first replacement character that the file does not itself hold. */
function firstInvalid(bytes: Uint8Array): number {
  const masked = new Uint8Array(bytes);
  for (let at = masked.indexOf(0xef); at >= 0; at = masked.indexOf(0xef, at + 1)) {
    if (masked[at + 1] === 0xbf && masked[at + 2] === 0xbd) masked[at + 2] = 0xbc;
  }
  return decodeUtf8(masked)
    .replace(/^\ufeff/, "")
    .indexOf("\ufffd");
}
