import { existsSync } from "node:fs";
import path from "node:path";
import { cueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { exportInputs, parseDestination } from "@cuekit/core/render/export.js";
import { defineCommand } from "../command.js";
import { inputFlags, readInputs } from "../inputs.js";
import { type Io, write } from "../io.js";
import { formatDiagnostics } from "../report.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Evaluates packages, CUE files and data files, and prints the result as data. Without inputs it takes the
package in the current folder.`,
  examples: [
    "cuekit export ./deploy -t env=prod --out yaml",
    "cuekit export .:web values.yaml -e service -o service.toml",
    "cuekit export services.yaml -l 'strings.ToLower(kind)' -l name",
  ],
  flags: {
    expression: { type: "strings", short: "e", value: "EXPR", help: "export this, and not the whole value" },
    out: { type: "string", value: "TYPE", help: "json (the default), jsonl, yaml, toml, text or binary" },
    outfile: { type: "string", short: "o", value: "[TYPE:]FILE", help: "write a file, and print nothing" },
    force: { type: "boolean", short: "f", help: "replace the file if it exists" },
    escape: { type: "boolean", help: "escape <, > and & in JSON" },
    ...inputFlags,
  },
  async run({ flags, args, io }) {
    const { file, encoding } = parseDestination(flags.out, flags.outfile);
    const inputs = await readInputs(io, args, flags);
    if (encoding === "cue") throw cueError("unsupported", "exporting as CUE is not supported");
    const warnings: Diagnostic[] = [];
    const pieces = exportInputs(inputs, encoding, {
      expressions: flags.expression,
      escape: flags.escape,
      onWarning: (warning) => warnings.push({ ...warning, message: `warning: ${warning.message}` }),
    });
    if (file !== undefined) await writeFile(io, file, pieces, flags.force);
    else for (const piece of pieces) await write(io.stdout, piece);
    if (warnings.length > 0) await write(io.stderr, formatDiagnostics(warnings, io, flags["all-errors"]));
    return 0;
  },
});

async function writeFile(io: Io, file: string, pieces: readonly (string | Uint8Array)[], force = false): Promise<void> {
  const target = path.resolve(io.cwd, file);
  if (!existsSync(path.dirname(target))) throw cueError("io", `open ${file}: no such file or directory`);
  if (!force && existsSync(target)) {
    throw cueError("io", `error writing "${file}": file already exists`, undefined, "-f replaces it");
  }
  const { LocalDisk } = await import("@cuekit/provision/local-disk.js");
  const content = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  await new LocalDisk(io.cwd).write([{ path: file, content }]);
}
