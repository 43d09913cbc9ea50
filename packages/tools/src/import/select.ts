import { cueError } from "@cuekit/core/diagnostic/error.js";
import { type FileArgument, splitPackageName } from "@cuekit/core/load/arguments.js";
import { extensionOf } from "@cuekit/core/load/file-type.js";
import { inLoadingOrder } from "@cuekit/core/load/files.js";
import { type Disk, fileType, type Loader, parseArguments } from "@cuekit/core/load/index.js";
import { readCandidates, solePackage } from "@cuekit/core/load/package-files.js";
import { compileRegexp, RegexpError } from "@cuekit/core/regexp/index.js";
import { foldersOf, hasInputs } from "../folders.js";

export interface SelectOptions {
  /** `-n`: a regular expression for the names of the files to take from folders. */
  readonly nameFilter?: string | undefined;
  /** `--ext`: the extensions of the files to take from folders, which are then read in the format of the mode. */
  readonly extensions?: readonly string[] | undefined;
  /** `-p`. */
  readonly packageName?: string | undefined;
}

const json = ["json", "jsonl", "ndjson", "ldjson"];
const data = [...json, "yaml", "yml", "toml"];
const modes = new Map([
  ["json", json],
  ["yaml", ["yaml", "yml"]],
  ["toml", ["toml"]],
  ["text", ["txt"]],
  ["binary", []],
  ["auto", data],
  ["data", data],
]);

/** The data files that the arguments name: first those of folders. The first argument may be a mode. */
export function selectFiles(loader: Loader, args: readonly string[], options: SelectOptions): FileArgument[] {
  const mode = /^[a-z]+$/.test(args[0] ?? "") ? args[0] : undefined;
  const inputs = args.slice(mode === undefined ? 0 : 1);
  const { packages, files } = parseArguments(inputs.length === 0 ? ["."] : inputs);
  const matches = matcher(mode, options);
  if (options.nameFilter && packages.length === 0) throw cueError("usage", "use of -n/--name flag without a directory");

  const { disk } = loader;
  const overrides = (options.extensions ?? []).length > 0 && mode !== "auto" && mode !== "data";
  const folders = packages.flatMap((arg) => {
    const matched = foldersOf(disk, splitPackageName(arg)[0]).filter(
      (folder) => hasInputs(disk, folder) || filesIn(disk, folder, matches).length > 0,
    );
    if (matched.length === 0) throw cueError("load", `"${arg}" matched no packages`);
    return matched;
  });
  for (const folder of folders) checkPackageName(loader, folder, options.packageName, folders.length > 1);
  if (files.some(({ name, type }) => name === "-" && type.encoding === "cue")) {
    throw cueError("usage", "standard input needs a type", undefined, "write json: - or yaml: -");
  }
  const found = folders
    .flatMap((folder) => filesIn(disk, folder, matches))
    .map((name) => ({ name, type: fileType(name, overrides ? mode : undefined) }));
  const isPlain = mode !== undefined && mode !== "auto";
  return [...found, ...inLoadingOrder(disk, files)]
    .filter(({ type }) => type.encoding !== "cue")
    .map(({ name, type }) => ({ name, type: { ...type, isInferred: type.isInferred && !isPlain } }));
}

function matcher(mode: string | undefined, { nameFilter, extensions = [] }: SelectOptions): (name: string) => boolean {
  const known = modes.get(mode ?? "auto");
  if (known === undefined) {
    // This throws for the formats that `cue` has and cuekit lacks.
    if (["proto", "jsonschema", "openapi"].includes(mode ?? "")) fileType("-", mode);
    throw cueError("usage", `unknown mode "${mode}"`, undefined, `the modes are ${[...modes.keys()].join(", ")}`);
  }
  const wanted = extensions.length > 0 ? extensions.map((each) => each.replace(/^\./, "").toLowerCase()) : known;
  if (wanted.length === 0) throw cueError("usage", "use of --ext flag required in binary mode");
  if (!nameFilter) return (name) => wanted.includes(extensionOf(name).slice(1).toLowerCase());
  try {
    const pattern = compileRegexp(nameFilter);
    return (name) => pattern.test(name);
  } catch (error) {
    throw error instanceof RegexpError ? cueError("usage", `invalid --name: ${error.message}`) : error;
  }
}

function filesIn(disk: Disk, folder: string, matches: (name: string) => boolean): string[] {
  const entries = (disk.list(folder) ?? []).filter(({ name, kind }) => kind === "file" && matches(name));
  return entries.map(({ name }) => disk.paths.join(folder, name));
}

function checkPackageName(
  { disk, languageVersion, selection }: Loader,
  folder: string,
  wanted: string | undefined,
  isOneOfSeveral: boolean,
): void {
  if (!wanted && !isOneOfSeveral) return;
  const existing = solePackage(disk, readCandidates(disk, folder, languageVersion), selection, disk.display(folder));
  if (!wanted && existing === undefined) {
    const hint = `${disk.display(folder)} has no package to take the name from`;
    throw cueError("usage", "must specify package name with the -p flag", undefined, hint);
  }
  if (!wanted || existing === undefined || existing === wanted) return;
  throw cueError("usage", `"package" flag clashes with existing package name (${wanted} vs ${existing})`);
}
