/** Reads the inputs of a task, and shapes its outputs. */
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import { CueError, type DiagnosticCode } from "@cuekit/core/diagnostic/error.js";
import { mapAll } from "@cuekit/core/load/index.js";
import { incompleteness } from "@cuekit/core/value/fills.js";
import type { Value } from "@cuekit/core/value/index.js";

export type Content = string | Uint8Array;

/**
 * Some fields as plain data, whose types the task's schema has seen to. An optional one that is absent is left out.
 * Throws the errors of all that are not concrete.
 */
export function inputs<T>(struct: Value, ...names: (keyof T & string)[]): T {
  const unresolved = incompleteness(struct);
  if (unresolved.length > 0) throw new CueError(unresolved);
  const fields = struct.fields().filter(({ name }) => (names as string[]).includes(name));
  return Object.fromEntries(mapAll(fields, ({ name, value }) => [name, value.decode()])) as T;
}

/** Text, unless the field that it is for allows only bytes. */
export function textFor(field: Value, bytes: Uint8Array): Content {
  return field.kinds.includes("string") ? decodeUtf8(bytes) : bytes;
}

export function errorAt({ path, position }: Value, code: DiagnosticCode, message: string, hint?: string): CueError {
  return new CueError([{ code, message, path, positions: position ? [position] : [], ...(hint && { hint }) }]);
}
