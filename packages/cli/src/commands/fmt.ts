import { encodeUtf8 } from "@cuekit/core/data/text.js";
import { slashPath } from "@cuekit/core/load/host.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { unifiedDiff } from "@cuekit/tools/fmt/diff.js";
import { formatInputs } from "@cuekit/tools/fmt/files.js";
import { defineCommand } from "../command.js";
import { readAll, write } from "../io.js";

export default defineCommand({
  usage: "[inputs...] [flags]",
  description: `Rewrites CUE files in the standard format. A folder stands for all its CUE files, whatever their package
or build attributes. If any file does not parse, none is written.`,
  examples: [
    "cuekit fmt ./...",
    "cuekit fmt --diff ./deploy",
    "cuekit fmt --check --files .",
    "cuekit fmt -s - < a.cue",
  ],
  flags: {
    check: { type: "boolean", help: "write nothing, list the files that are not formatted, and fail if there are any" },
    diff: { type: "boolean", short: "d", help: "write nothing, and print what would change" },
    files: { type: "boolean", help: "take the inputs for files and for folders to search, not for packages" },
  },
  async run({ flags, args, io }) {
    const disk = new Disk(nodeHost(io));
    const stdin = args.includes("-") ? await readAll(io.stdin) : undefined;
    const files = formatInputs(disk, args, { files: flags.files, simplify: flags.simplify, stdin });
    const changed = files.filter(({ isChanged }) => isChanged);

    if (flags.diff || flags.check) {
      for (const { path, before, after } of changed) {
        const name = path === "-" ? path : slashPath(disk.paths, io.cwd, path);
        await write(io.stdout, `${flags.diff ? unifiedDiff(name, before, after) : name}\n`);
      }
      return flags.check && changed.length > 0 ? 1 : 0;
    }
    const onDisk = changed.filter(({ path }) => path !== "-");
    await new LocalDisk(io.cwd).write(onDisk.map(({ path, after }) => ({ path, content: encodeUtf8(after) })));
    for (const { path, after } of files) if (path === "-") await write(io.stdout, after);
    return 0;
  },
});
