import { CueError, cueError, diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import { systemCodeOf } from "@cuekit/core/diagnostic/failure.js";
import { splitPackageName } from "@cuekit/core/load/arguments.js";
import { Disk, parseArguments } from "@cuekit/core/load/index.js";
import { nodeHost, systemReason } from "@cuekit/core/load/node-host.js";
import { describeDrift } from "@cuekit/provision/drift.js";
import { parseJob } from "@cuekit/provision/job.js";
import { type Comparison, LocalDisk } from "@cuekit/provision/local-disk.js";
import { evaluateJob } from "@cuekit/provision/outcome.js";
import { planFiles } from "@cuekit/provision/plan.js";
import { defineCommand } from "../command.js";
import { fillRequiredFlag } from "../inputs.js";
import { type Io, isTerminal, readAll, write } from "../io.js";
import { printable } from "../report.js";

export default defineCommand({
  usage: "[dir] [files...] [flags]",
  description: `Renders a value as the content of a file: a string or bytes exactly, another atom as one line, and a
struct or list in the format of --serialize. With --dest it writes that file, and otherwise it prints.`,
  examples: [
    "cuekit render ./deploy -e service --serialize yaml -t env=prod",
    "cuekit render ./deploy -e unit --dest out/web.service --file-mode 0644",
    "cuekit render ./deploy -e files --tree --dest out --check",
  ],
  flags: {
    module: { type: "string", value: "M", help: "the module's root folder, or its path" },
    package: { type: "string", short: "p", value: "NAME", help: "the package, if the folder holds several" },
    expression: {
      type: "string",
      short: "e",
      value: "EXPR",
      once: true,
      help: "render this, and not the whole package",
    },
    inject: { type: "strings", short: "t", value: "KEY=VALUE", help: "set a tag" },
    "inject-vars": { type: "boolean", short: "T", help: "set the tags that name a system variable" },
    values: { type: "string", value: "TEXT", once: true, help: "JSON or YAML to unify at the top level" },
    "fill-required": fillRequiredFlag,
    serialize: { type: "string", value: "FORMAT", help: "json, yaml or toml, for a struct or list" },
    dest: { type: "string", value: "PATH", help: "the file to write, or with --tree the folder" },
    "file-mode": { type: "string", value: "MODE", help: "octal permissions, such as 0640" },
    tree: { type: "boolean", help: "the value is a struct from relative paths to contents" },
    check: { type: "boolean", help: "write nothing; show a diff and fail if --dest is out of date" },
    engine: { type: "string", value: "NAME", help: "cuekit, or cue to ask the official program" },
  },
  async run({ flags, args, io }) {
    if (flags.check && !flags.dest) throw cueError("usage", "--check needs --dest, the file or folder to compare");
    const disk = new Disk(nodeHost(io));
    const inputs = splitInputs(disk, args);
    const job = parseJob({
      ...inputs,
      module: flags.module,
      package: flags.package ?? inputs.package,
      expression: flags.expression,
      tags: flags.inject,
      injectVars: flags["inject-vars"],
      values: flags.values,
      fillRequired: flags["fill-required"],
      serialize: flags.serialize,
      dest: flags.dest,
      fileMode: flags["file-mode"],
      tree: flags.tree,
      engine: flags.engine,
      stdin: args.includes("-") ? await readAll(io.stdin) : undefined,
    });
    const outcome = await evaluateJob(disk, job);
    if (job.dest) {
      const target = new LocalDisk(io.cwd);
      const changes = target.compare(await planFiles(outcome, job)).filter(({ changed }) => changed);
      if (flags.check) await reportDrift(changes, io);
      else outcome.warnings.push(...target.apply(changes));
    } else {
      await print(io, await outcome.content(job.serialize));
    }
    for (const warning of outcome.warnings) await write(io.stderr, `warning: ${printable(headline(warning))}\n`);
    return 0;
  },
});

/** The first argument is the folder if there is one of that name, or if it does not look like a file. */
function splitInputs(
  disk: Disk,
  args: readonly string[],
): { dir?: string; package?: string | undefined; files: readonly string[] } {
  const [first, ...files] = args;
  if (first === undefined || first.endsWith(":")) return { files: args };
  const [dir, name] = splitPackageName(first);
  const isFolder = disk.kindOf(disk.resolve(dir)) === "directory" || parseArguments([first]).packages.length > 0;
  return isFolder ? { dir, package: name, files } : { files: args };
}

/** What reads a rendered file needs all of it, so even a closed pipe is reported. */
function print(io: Io, content: string | Uint8Array): Promise<void> {
  return write(io.stdout, content).catch((error: unknown) => {
    const reason = systemCodeOf(error) === "EPIPE" ? "the pipe is closed" : systemReason(error);
    throw cueError("io", `cannot write to standard output: ${reason}`);
  });
}

async function reportDrift(changes: readonly Comparison[], io: Io): Promise<void> {
  for (const change of changes) {
    const diff = await describeDrift(change);
    await print(io, isTerminal(io.stdout) ? printable(diff) : diff);
  }
  if (changes.length > 0)
    throw new CueError(changes.map(({ file }) => diagnostic("io", `${file.path} is out of date`)));
}
