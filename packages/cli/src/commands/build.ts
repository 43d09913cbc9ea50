import { cueError } from "@cuekit/core/diagnostic/error.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { withModules } from "@cuekit/core/registry/index.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { executableText } from "@cuekit/tools/executable/file.js";
import { restore } from "@cuekit/tools/executable/restore.js";
import { store } from "@cuekit/tools/executable/store.js";
import { readBundle } from "../bundle.js";
import { defineCommand } from "../command.js";
import { inputFlags, showingProgress } from "../inputs.js";
import { readAll, write } from "../io.js";
import { formatDiagnostics } from "../report.js";

const DEFAULT_NAME = "my.binary";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Stores a package or files, with all that they import and embed, in one executable file, and prints its path.
The executable unifies data files with the stored CUE and prints the result. It needs nothing but Node.`,
  examples: ["cuekit build schema.cue -o check-config", "cuekit build ./deploy -t env=prod -o complete-prod"],
  flags: {
    outfile: {
      type: "string",
      short: "o",
      value: "FILE",
      once: true,
      help: `the file to write (default ${DEFAULT_NAME})`,
    },
    inject: inputFlags.inject,
  },
  async run({ flags, args, io }) {
    const disk = new Disk(nodeHost(io));
    const options = { tags: flags.inject, stdin: args.includes("-") ? await readAll(io.stdin) : undefined };
    const stored = await withModules(disk, () => store(disk, args, options), showingProgress(io));
    // Data can replace a default or lengthen a list, so even a conflict need not last.
    const warnings = restore(stored)
      .diagnostics()
      .map((each) => ({ ...each, message: `warning: without data: ${each.message}` }));

    const name = flags.outfile || DEFAULT_NAME;
    const file = disk.resolve(name);
    if (disk.dependencies.files.some((input) => disk.realPath(input) === disk.realPath(file))) {
      throw cueError("usage", `${name} is one of the inputs, and is not replaced`);
    }
    const content = Buffer.from(executableText(readBundle("executable-runtime.js"), stored));
    await new LocalDisk(io.cwd).write([{ path: name, content, mode: 0o755 }]);
    if (warnings.length > 0) await write(io.stderr, formatDiagnostics(warnings, io, flags["all-errors"]));
    await write(io.stdout, `${file}\n`);
    return 0;
  },
});
