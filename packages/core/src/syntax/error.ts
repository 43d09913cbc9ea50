import { type CueError, cueError } from "../diagnostic/error.js";
import type { Source } from "../diagnostic/source.js";

/** An error at the end of the file is placed on its last line, not on the empty one after it. */
export function syntaxError(source: Source, offset: number, message: string, hint?: string): CueError {
  const { text } = source;
  const last = text.endsWith("\n") ? text.length - 1 : text.length;
  return cueError("syntax", message, { source, offset: Math.min(offset, last) }, hint);
}
