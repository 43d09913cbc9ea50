import { encodeUtf8 } from "@cuekit/core/data/text.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { Disk, splitQualifier } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { withModules } from "@cuekit/core/registry/index.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { trimInputs } from "@cuekit/tools/trim/files.js";
import { defineCommand } from "../command.js";
import { showingProgress } from "../inputs.js";
import { write } from "../io.js";
import { outputFlags, writeFile } from "../output.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Rewrites packages or CUE files without the fields that schemas, patterns and defaults already imply.
It checks that the value is unchanged before it writes anything.`,
  examples: ["cuekit trim ./...", "cuekit trim -s -o - services.cue"],
  flags: {
    "dry-run": { type: "boolean", short: "n", help: "do all but write" },
    outfile: {
      type: "string",
      short: "o",
      value: "FILE",
      help: "write this file, or - to print, and leave the inputs",
    },
    force: outputFlags.force,
    trace: { type: "boolean", help: "not supported: in cue it prints the internals of the algorithm" },
  },
  async run({ flags, args, io }) {
    if (flags.trace) {
      throw cueError(
        "unsupported",
        "--trace is not supported",
        undefined,
        "use -o - to see the result without writing",
      );
    }
    const disk = new Disk(nodeHost(io));
    const options = { simplify: flags.simplify, ignoreErrors: flags.ignore };
    const files = (await withModules(disk, () => trimInputs(disk, args, options), showingProgress(io))).flat();
    if (flags["dry-run"]) return 0;

    const [, outfile] = splitQualifier(flags.outfile ?? "");
    const texts = files.map(({ after }) => after);
    if (outfile === "-") await write(io.stdout, texts.join(""));
    else if (outfile === "") {
      const changed = new Map(files.filter(({ isChanged }) => isChanged).map(({ path, after }) => [path, after]));
      await new LocalDisk(io.cwd).write(Array.from(changed, ([path, text]) => ({ path, content: encodeUtf8(text) })));
    } else if (files.length > 1)
      throw cueError("usage", `${files.length} files cannot be written to the one file ${outfile}`);
    else await writeFile(io, outfile, texts, flags.force);
    return 0;
  },
});
