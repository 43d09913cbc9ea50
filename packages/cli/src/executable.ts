/** The program in a file that `cuekit build` makes. */
import path from "node:path";
import type { Document } from "@cuekit/core/data/data.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { diagnosticsOf, systemCodeOf } from "@cuekit/core/diagnostic/failure.js";
import { decode, encode } from "@cuekit/core/encoding/index.js";
import { configEncodingOf } from "@cuekit/core/load/file-type.js";
import { Disk, mapAll } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { restore } from "@cuekit/tools/executable/restore.js";
import { type Stored, storedText } from "@cuekit/tools/executable/stored.js";
import { parseFlags } from "./flags.js";
import { type Io, readAll, write } from "./io.js";
import { processIo } from "./process-io.js";
import { formatDiagnostics } from "./report.js";

declare const stored: Stored;

const flags = {
  json: { type: "boolean", help: "print one line of JSON (the default)" },
  yaml: { type: "boolean", help: "print YAML" },
  cue: { type: "boolean", help: "print the stored CUE, on standard error" },
  help: { type: "boolean", short: "h", help: "print this help" },
} as const;

function usage(name: string): string {
  return `Usage: ${name} [--json | --yaml] [FILE...]

Unifies JSON, YAML and TOML files with the CUE that is stored in this program, and prints the result.
A file of another extension is read as YAML, and so is standard input, which is called -.

Flags:
${Object.entries(flags)
  .map(([flag, { help }]) => `  --${flag.padEnd(6)}${help}\n`)
  .join("")}`;
}

async function main(name: string, words: readonly string[], io: Io): Promise<void> {
  const { flags: given, args } = parseFlags(words, flags);
  if (given.json && given.yaml) throw cueError("usage", "--json and --yaml cannot be used together");
  if (given.help) return write(io.stdout, usage(name));
  if (given.cue) return write(io.stderr, storedText(stored));
  const data = restore(stored, await readDocuments(args, io)).toData();
  return write(io.stdout, given.yaml ? encode("yaml", data) : `${encode("json", data, { compact: true })}\n`);
}

async function readDocuments(names: readonly string[], io: Io): Promise<Document[]> {
  const disk = new Disk(nodeHost(io));
  const stdin = names.includes("-") ? await readAll(io.stdin) : new Uint8Array();
  return mapAll(names, (name) => {
    const encoding = configEncodingOf(name) ?? "yaml";
    if (encoding === "cue") throw cueError("usage", `${name} is CUE, and only data can be given`);
    return name === "-"
      ? decode(encoding, name, stdin)
      : decode(encoding, disk.resolve(name), disk.read(disk.resolve(name)));
  }).flat();
}

const [, self = "", ...words] = process.argv;
main(path.basename(self), words, processIo).catch((error) => {
  process.exitCode = 1;
  if (systemCodeOf(error) !== "EPIPE") processIo.stderr.write(formatDiagnostics(diagnosticsOf(error), processIo, true));
});
