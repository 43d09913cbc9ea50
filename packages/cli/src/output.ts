/** The flags that say what a command writes and where, which are those of `cue`. */
import { existsSync } from "node:fs";
import path from "node:path";
import { cueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Format } from "@cuekit/core/encoding/index.js";
import { exportInputs } from "@cuekit/core/render/export.js";
import type { Invocation } from "./command.js";
import { inputFlags, readInputs } from "./inputs.js";
import { type Io, write } from "./io.js";
import { formatDiagnostics } from "./report.js";

export const outputFlags = {
  expression: { type: "strings", short: "e", value: "EXPR", help: "print this, and not the whole value" },
  out: { type: "string", value: "TYPE", help: "cue, json, jsonl, yaml, toml, text or binary" },
  outfile: { type: "string", short: "o", value: "[TYPE:]FILE", help: "write a file, and print nothing" },
  force: { type: "boolean", short: "f", help: "replace the file if it exists" },
  ...inputFlags,
} as const;

export type OutputInvocation = Invocation<typeof outputFlags>;

/** Writes the inputs as data, to a file or to standard output. */
export async function writeData(
  invocation: OutputInvocation,
  file: string | undefined,
  format: Format,
  escapesHtml?: boolean,
): Promise<number> {
  const { flags, args, io } = invocation;
  const warnings: Diagnostic[] = [];
  const pieces = exportInputs(await readInputs(io, args, flags), format, {
    expressions: flags.expression,
    escape: escapesHtml,
    onWarning: (warning) => warnings.push({ ...warning, message: `warning: ${warning.message}` }),
  });
  await writePieces(invocation, file, pieces);
  if (warnings.length > 0) await write(io.stderr, formatDiagnostics(warnings, io, flags["all-errors"]));
  return 0;
}

export async function writePieces(
  { flags, io }: OutputInvocation,
  file: string | undefined,
  pieces: readonly (string | Uint8Array)[],
): Promise<void> {
  if (file !== undefined) await writeFile(io, file, pieces, flags.force);
  else for (const piece of pieces) await write(io.stdout, piece);
}

export async function writeFile(
  io: Io,
  file: string,
  pieces: readonly (string | Uint8Array)[],
  force = false,
): Promise<void> {
  const target = path.resolve(io.cwd, file);
  if (!existsSync(path.dirname(target))) throw cueError("io", `open ${file}: no such file or directory`);
  if (!force && existsSync(target)) {
    throw cueError("io", `error writing "${file}": file already exists`, undefined, "-f replaces it");
  }
  const { LocalDisk } = await import("@cuekit/provision/local-disk.js");
  const content = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  await new LocalDisk(io.cwd).write([{ path: file, content }]);
}
