import { compareStrings } from "@cuekit/core/data/text.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { decodeText } from "@cuekit/core/encoding/index.js";
import { splitPackageName } from "@cuekit/core/load/arguments.js";
import { isCueFile } from "@cuekit/core/load/file-type.js";
import { inLoadingOrder, pathOf } from "@cuekit/core/load/files.js";
import { type Disk, mapAll, parseArguments } from "@cuekit/core/load/index.js";
import { cueFilesIn, isIgnoredName } from "@cuekit/core/load/package-files.js";
import { parseHeader } from "@cuekit/core/syntax/index.js";
import { foldersOf, hasInputs } from "../folders.js";

/** The CUE files of packages, whatever their build attributes, and then those that are named. `-` stays as it is. */
export function selectInputs(disk: Disk, args: readonly string[]): string[] {
  const { packages, files } = parseArguments(args);
  const named = inLoadingOrder(disk, files)
    .filter(({ type }) => type.encoding === "cue")
    .map(({ name }) => pathOf(disk, name));
  return [...mapAll(packages, (arg) => filesOfPackages(disk, arg)).flat(), ...named];
}

/** The CUE files that are named, and those beneath the folders that are. */
export function selectPaths(disk: Disk, args: readonly string[]): string[] {
  return args.flatMap((arg) => {
    if (arg.includes("...")) throw cueError("usage", 'cannot use "..." in --files mode');
    const path = pathOf(disk, arg);
    if (arg === "-") return [path];
    const kind = disk.kindOf(path);
    if (kind === undefined) throw cueError("io", `open ${arg}: no such file or directory`);
    return kind === "directory" ? filesBeneath(disk, path) : [path].filter(isCueFile);
  });
}

function filesOfPackages(disk: Disk, arg: string): string[] {
  const [path, wanted] = splitPackageName(arg);
  const folders = foldersOf(disk, path).filter((folder) => hasInputs(disk, folder));
  if (folders.length === 0) throw cueError("load", `"${arg}" matched no packages`);
  return folders.flatMap((folder) =>
    mapAll(cueFilesIn(disk, folder), (file) => ({ file, name: packageNameOf(disk, file) }))
      .filter(({ name }) => wanted === undefined || name === wanted)
      .sort((a, b) => compareStrings(a.name, b.name))
      .map(({ file }) => file),
  );
}

function packageNameOf(disk: Disk, path: string): string {
  return parseHeader(decodeText(path, disk.read(path))).packageName?.name ?? "_";
}

function filesBeneath(disk: Disk, folder: string): string[] {
  return (disk.list(folder) ?? []).flatMap(({ name, kind, isLink }) => {
    const path = disk.paths.join(folder, name);
    if (kind === "file") return [path].filter(isCueFile);
    return isLink || isIgnoredName(name) || name === "cue.mod" ? [] : filesBeneath(disk, path);
  });
}
