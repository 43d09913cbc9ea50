/** From the packages named on a command line to their instances. */
import { cueError } from "../diagnostic/error.js";
import { suggestion } from "../diagnostic/suggest.js";
import { splitPackageName } from "./arguments.js";
import type { Disk } from "./disk.js";
import { isWithin, slashPath } from "./host.js";
import { isLibraryPath } from "./import-path.js";
import type { LoadedInstance, Loader } from "./loader.js";
import { holdsModule, isInNestedModule } from "./module.js";
import { allExcluded, isIgnoredName, solePackage } from "./package-files.js";
import { mapAll } from "./problems.js";
import { type Place, placeIn } from "./resolve.js";

/** Loads a folder, a pattern with `...` or an import path, each perhaps with `:name`. */
export function loadPackages(loader: Loader, arg: string): LoadedInstance[] {
  const { disk } = loader;
  const [path, name] = splitPackageName(arg);
  if (name === "_") throw cueError("usage", `invalid import path qualifier _ in "${arg}"`);
  const isLocal = path === "" || /^\.\.?([/\\]|$)/.test(path) || disk.paths.isAbsolute(path);
  if (path.includes("...")) {
    if (!isLocal) throw cueError("usage", `pattern not allowed in external package path "${arg}"`);
    const folders = matchFolders(disk, path);
    const found = mapAll(folders, (folder) => loadIfPresent(loader, placeOf(loader, folder), name));
    const instances = found.filter((instance) => instance !== undefined);
    if (instances.length === 0) throw cueError("load", `"${arg}" matched no packages`);
    return instances;
  }
  if (isLocal) return [loadFolder(loader, disk.resolve(path), name)];
  if (isLibraryPath(path)) {
    const hint = disk.kindOf(disk.resolve(path)) === "directory" ? `for the folder, write ./${arg}` : undefined;
    throw cueError(
      "load",
      `standard library import path "${path}" cannot be imported as a CUE package`,
      undefined,
      hint,
    );
  }
  return [loader.loadImport(arg, loader.module, loader.selection.withTools)];
}

/** Loads the package of that name in a folder, or without a name its only package. */
export function loadFolder(loader: Loader, folder: string, name: string | undefined): LoadedInstance {
  const { disk } = loader;
  const shown = disk.display(folder);
  if (disk.list(folder) === undefined) {
    if (disk.kindOf(folder) === "file") throw cueError("load", `${shown} is a file and not a package directory`);
    const siblings = disk.list(disk.paths.dirname(folder)) ?? [];
    const names = siblings.filter(
      (each) => each.kind === "directory" && each.name !== "cue.mod" && !isIgnoredName(each.name),
    );
    const hint = suggestion(
      disk.paths.basename(folder),
      names.map((each) => each.name),
      "folders there",
    );
    throw cueError("load", `cannot find package "${shown}"`, undefined, hint);
  }
  const place = placeOf(loader, folder);
  const instance = loadIfPresent(loader, place, name);
  if (instance === undefined) throw allExcluded(disk, loader.candidatesAt(place), name, loader.selection, shown);
  return instance;
}

function loadIfPresent(loader: Loader, place: Place, wanted: string | undefined): LoadedInstance | undefined {
  const { disk, selection } = loader;
  const name = wanted ?? solePackage(disk, loader.candidatesAt(place), selection, disk.display(place.folders[0] ?? ""));
  return name === undefined ? undefined : loader.loadPackage(place, name);
}

function placeOf({ disk, module }: Loader, folder: string): Place {
  if (module === undefined) return { path: "", module, folders: [folder], isVendored: false };
  const refuse = (reason: string): never => {
    throw cueError("load", `cannot determine import path for "${disk.display(folder)}" (${reason})`);
  };
  if (!isWithin(disk.paths, module.root, folder)) refuse("dir outside of root");
  const names = slashPath(disk.paths, module.root, folder).split("/").filter(Boolean);
  if (names[0] === "cue.mod") throw cueError("load", "cannot load packages inside the cue.mod directory");
  if (isInNestedModule(disk, module.root, folder)) refuse("directory is in a nested module");
  return placeIn(module, names, folder);
}

/**
 * The folders of a pattern, parents first. As in `cue`, these are all that lie beneath the part before the dots,
 * whatever follows them.
 */
export function matchFolders(disk: Disk, pattern: string, skipped: readonly string[] = []): string[] {
  return foldersBeneath(disk, disk.resolve(pattern.replace(/[^/\\]*\.\.\..*/s, "")), [
    "cue.mod",
    "testdata",
    ...skipped,
  ]);
}

/** A folder and all beneath it, without other modules, links, ignored names and the names in `skipped`. */
export function foldersBeneath(disk: Disk, start: string, skipped: readonly string[]): string[] {
  const folders: string[] = [];
  const pending = [start];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    if (folder !== start && holdsModule(disk, folder)) continue;
    folders.push(folder);
    for (const { name, kind, isLink } of [...(disk.list(folder) ?? [])].reverse()) {
      const isSkipped = isLink || isIgnoredName(name) || skipped.includes(name);
      if (kind === "directory" && !isSkipped) pending.push(disk.paths.join(folder, name));
    }
  }
  return folders;
}
