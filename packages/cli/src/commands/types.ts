import fs from "node:fs";
import { CueError, type Diagnostic, diagnostic } from "@cuekit/core/diagnostic/error.js";
import { isCueFile } from "@cuekit/core/load/file-type.js";
import { Disk, Problems } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { cueFilesIn } from "@cuekit/core/load/package-files.js";
import { type Comparison, LocalDisk } from "@cuekit/provision/local-disk.js";
import { foldersOf } from "@cuekit/tools/folders.js";
import { compareDeclarations, orphansIn } from "@cuekit/unplugin/project/declarations.js";
import { Project } from "@cuekit/unplugin/project/project.js";
import { defineCommand } from "../command.js";
import { write } from "../io.js";

export default defineCommand({
  usage: "[inputs...] [flags]",
  description: `Writes x.d.cue.ts beside each x.cue, so that TypeScript knows the type of importing it. An input is a CUE
file, a folder or a pattern, and the default is ./... In a folder, declarations whose CUE file is gone are removed.`,
  examples: ["cuekit types", "cuekit types src/app.cue -t env=prod", "cuekit types --check ./src/..."],
  flags: {
    check: { type: "boolean", help: "write nothing, and fail if any declarations are missing or stale" },
    inject: { type: "strings", short: "t", value: "KEY=VALUE", help: "set a tag in the packages that declare it" },
    "inject-vars": { type: "boolean", short: "T", help: "set the tags that name a system variable" },
    values: { type: "string", value: "TEXT", once: true, help: "JSON or YAML to unify at the top level" },
  },
  async run({ flags, args, io }) {
    const disk = new Disk(nodeHost(io));
    const { files, folders } = selectInputs(disk, args.length === 0 ? ["./..."] : args);
    const options = { tags: flags.inject, injectVars: flags["inject-vars"], values: flags.values };
    const project = new Project(options, { root: io.cwd, env: io.env, mode: "", runtime: "" });

    const problems = new Problems();
    const changes: Comparison[] = [];
    for (const file of files) {
      try {
        changes.push(compareDeclarations(file, await project.declarationsOf(file)));
      } catch (error) {
        if (!(error instanceof CueError)) throw error;
        for (const each of error.diagnostics) problems.add(each);
      }
    }
    problems.throwIfAny();
    for (const warning of project.unusedTags()) await write(io.stderr, `warning: ${warning}\n`);

    const orphans = folders.flatMap((folder) => orphansIn(disk, folder));
    const stale = [...changes.filter(({ changed }) => changed).map(({ file }) => file.path), ...orphans];
    const describe = (path: string): Diagnostic => diagnostic("io", `${disk.display(path)} is out of date`);
    if (flags.check && stale.length > 0) throw new CueError(stale.map(describe));
    new LocalDisk(io.cwd).apply(changes);
    for (const orphan of orphans) fs.rmSync(orphan);
    return 0;
  },
});

function selectInputs(disk: Disk, inputs: readonly string[]): { files: Set<string>; folders: string[] } {
  const folders = inputs
    .filter((input) => !isCueFile(input))
    .flatMap((input) => foldersOf(disk, input, ["node_modules"]));
  const found = folders
    .flatMap((folder) => cueFilesIn(disk, folder))
    .filter((file) => !/_(tool|test)\.cue$/.test(file));
  const named = inputs.filter(isCueFile).map((input) => disk.resolve(input));
  return { files: new Set([...named, ...found]), folders: [...new Set(folders)] };
}
