import { encodeUtf8 } from "@cuekit/core/data/text.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { slashPath } from "@cuekit/core/load/host.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { importInputs } from "@cuekit/tools/import/files.js";
import { defineCommand } from "../command.js";
import { inputFlags } from "../inputs.js";
import { readAll, write } from "../io.js";

export default defineCommand({
  usage: "[mode] [inputs...] [flags]",
  description: `Converts JSON, JSON Lines, YAML, TOML, text and binary files to CUE files beside them. The mode says which
files to take from a folder: json, yaml, toml, text or binary, and by default the first three.`,
  examples: [
    "cuekit import -p app settings.yaml",
    "cuekit import yaml ./... -l 'strings.ToLower(kind)' -l metadata.name",
    "cuekit import events.jsonl --list -l events: -o -",
  ],
  flags: {
    package: { type: "string", short: "p", value: "NAME", help: "the package of the new files" },
    path: {
      type: "strings",
      short: "l",
      value: "EXPR",
      help: "put each document under this label, or under labels such as a: b:",
    },
    list: { type: "boolean", help: "gather the documents of a file into a list" },
    files: { type: "boolean", help: "make a file of each document" },
    "with-context": { type: "boolean", help: "let --path see data, filename, index and recordCount" },
    recursive: { type: "boolean", short: "R", help: "also convert the strings that hold JSON or YAML" },
    name: { type: "string", short: "n", value: "REGEXP", help: "take the files of a folder whose names match" },
    ext: { type: "strings", value: "EXT", help: "take the files of a folder with this extension" },
    outfile: { type: "string", short: "o", value: "FILE", help: "write here instead; - is standard output" },
    force: { type: "boolean", short: "f", help: "overwrite files that exist" },
    "dry-run": { type: "boolean", help: "write nothing, and list the files that would be written" },
    merge: { type: "boolean", help: "accepted as in cue, where it has no effect on this command" },
    schema: { type: "string", short: "d", value: "EXPR", help: "an error with data files, as in cue" },
    proto_path: inputFlags.proto_path,
    proto_enum: inputFlags.proto_enum,
  },
  async run({ flags, args, io }) {
    if (flags.schema) throw cueError("usage", 'cannot combine --schema flag with flag "path", "list", or "files"');
    const disk = new Disk(nodeHost(io));
    const files = importInputs(disk, standardLibrary, args, {
      packageName: flags.package,
      path: flags.path,
      list: flags.list,
      files: flags.files,
      withContext: flags["with-context"],
      recursive: flags.recursive,
      nameFilter: flags.name,
      extensions: flags.ext,
      stdin: args.includes("-") ? await readAll(io.stdin) : undefined,
    });

    const planned = new Map<string, Uint8Array>();
    for (const file of files) {
      const target = flags.outfile ?? file.path;
      if (target === "-") {
        await write(io.stdout, file.content);
        continue;
      }
      const path = disk.resolve(target);
      const name = slashPath(disk.paths, io.cwd, path);
      if (!flags.force && (planned.has(path) || disk.kindOf(path) !== undefined)) {
        await write(io.stderr, `Skipping file "${name}": already exists.\nUse -f to override.\n`);
      } else if (flags["dry-run"]) await write(io.stderr, `importing into ${name}\n`);
      else planned.set(path, encodeUtf8(file.content));
    }
    await new LocalDisk(io.cwd).write([...planned].map(([path, content]) => ({ path, content })));
    return 0;
  },
});
