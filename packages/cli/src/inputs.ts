/** The flags that select and shape a command's inputs, which are those of `cue`. */
import { Disk, type InputOptions, type Inputs, loadInputs } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { type DownloadOptions, withModules } from "@cuekit/core/registry/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import type { FlagValues } from "./flags.js";
import { type Io, isTerminal, readAll } from "./io.js";

export const inputFlags = {
  inject: { type: "strings", short: "t", value: "KEY=VALUE", help: "set a tag" },
  "inject-vars": { type: "boolean", short: "T", help: "set the tags that name a system variable" },
  schema: { type: "string", short: "d", value: "EXPR", help: "unify each document of the data files with this" },
  path: { type: "strings", short: "l", value: "LABEL", help: "put each document under a label: an expression, or a:" },
  list: { type: "boolean", help: "take the documents of a data file as one list" },
  "with-context": { type: "boolean", help: "let --path see data, filename, index and recordCount" },
  merge: { type: "boolean", help: "unify data files with each other (the default for export)" },
  package: { type: "string", short: "p", value: "NAME", help: "the package that the named CUE files must belong to" },
  name: { type: "string", short: "n", value: "REGEXP", help: "accepted as in cue, where it has no effect here" },
  proto_path: { type: "strings", short: "I", value: "DIR", help: "accepted as in cue; Protobuf is not supported" },
  proto_enum: { type: "string", value: "MODE", help: "accepted as in cue; Protobuf is not supported" },
} as const;

/** Only for the commands that produce data. */
export const fillRequiredFlag = {
  type: "boolean",
  help: "let a required field with a single possible value act as a regular one",
} as const;

/** Loads the inputs, after fetching the modules that they need. */
export async function readInputs(
  io: Io,
  args: readonly string[],
  flags: FlagValues<typeof inputFlags> & { readonly "fill-required"?: boolean | undefined },
  overrides: InputOptions = {},
): Promise<Inputs> {
  const disk = new Disk(nodeHost(io));
  const options: InputOptions = {
    stdin: args.includes("-") ? await readAll(io.stdin) : undefined,
    tags: flags.inject,
    injectVars: flags["inject-vars"],
    schema: flags.schema,
    path: flags.path,
    list: flags.list,
    withContext: flags["with-context"],
    merge: flags.merge,
    packageName: flags.package,
    nameFilter: flags.name,
    fillRequired: flags["fill-required"],
    ...overrides,
  };
  return withModules(disk, () => loadInputs(disk, standardLibrary, args, options), showingProgress(io));
}

export function showingProgress(io: Io): DownloadOptions {
  return {
    onDownload(module: string): void {
      if (isTerminal(io.stderr)) io.stderr.write(`downloading ${module}\n`);
    },
  };
}
