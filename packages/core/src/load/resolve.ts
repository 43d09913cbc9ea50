/** From an import path to the folders that hold its package. */
import { type CueError, cueError } from "../diagnostic/error.js";
import { nearest } from "../diagnostic/suggest.js";
import type { Disk } from "./disk.js";
import { isWithin } from "./host.js";
import { type ImportPath, pathWithin, prefixesOf } from "./import-path.js";
import { isInNestedModule, type Module, vendorFolders } from "./module.js";
import { cueFilesIn } from "./package-files.js";
import { mapAll } from "./problems.js";
import { type Deps, defaultMajor, type Requirements } from "./requirements.js";

/** Where a package is. */
export interface Place {
  /** Its import path, without the name. Empty outside a module. */
  readonly path: string;
  readonly module: Module | undefined;
  /** One folder, or for a vendored package up to three. */
  readonly folders: readonly string[];
  /** Whether it lies in `cue.mod/gen`, `pkg` or `usr`. */
  readonly isVendored: boolean;
}

/** The place of a folder within a module. */
export function placeIn(module: Module, names: readonly string[], folder: string): Place {
  const { file } = module;
  const path = file === undefined ? "" : `${[file.path, ...names].join("/")}@${file.major}`;
  return { path, module, folders: [folder], isVendored: false };
}

/** The main module, with the dependencies that are in force. */
export interface Main {
  readonly module: Module;
  readonly requirements: Requirements;
}

/** `importer` is the module that the import stands in. Gives undefined if no module provides the package. */
export function findPackage(disk: Disk, main: Main, importer: Module, imported: ImportPath): Place | undefined {
  const { module, requirements } = main;
  const inDeps = (deps: Deps): (Place | undefined)[] =>
    mapAll(prefixesOf(imported.path), (prefix) => {
      const name = `${prefix}@${imported.version ?? impliedMajor(main, importer, prefix)}`;
      const requirement = deps.get(name);
      return (
        requirement && findInModule(disk, requirements.module(name, requirement), pathWithin(prefix, imported.path))
      );
    });
  const hasDeps = requirements.deps.size > 0;
  const own = [findInMain(disk, module, imported), findVendored(disk, module, imported)];
  let places = [...own, ...(hasDeps ? inDeps(requirements.deps) : [])].filter((each) => each !== undefined);
  // As in `cue`, the versions that are listed stand, and the whole graph is read only for what they do not provide.
  if (places.length === 0 && hasDeps) places = inDeps(requirements.buildList()).filter((each) => each !== undefined);
  if (places.length <= 1) return places[0];
  const folders = places.map(({ folders: [first = ""] }) => disk.display(first)).join(" and ");
  throw cueError("load", `ambiguous import: found package ${textOf(imported)} in multiple locations: ${folders}`);
}

/** A dependency's own module file says what its imports without a major version mean. */
function impliedMajor({ module, requirements }: Main, importer: Module, path: string): string | undefined {
  const file = importer === module ? undefined : importer.file;
  if (file?.path === path) return file.major;
  return (file && defaultMajor(file.deps, path)) ?? defaultMajor(requirements.deps, path);
}

export function missingPackage(disk: Disk, main: Main | undefined, imported: ImportPath): CueError {
  if (main === undefined) {
    const hint = "run 'cuekit mod init' in the folder that is to be the module's root";
    return cueError("load", "imports are unavailable because there is no cue.mod/module.cue file", undefined, hint);
  }
  const text = textOf(imported);
  const message = `cannot find package "${text}": cannot find module providing package ${text}`;
  return cueError("load", message, undefined, hintForMissing(disk, main.module, imported));
}

function textOf({ path, version }: ImportPath): string {
  return version === undefined ? path : `${path}@${version}`;
}

function findInMain(disk: Disk, main: Module, { path, version }: ImportPath): Place | undefined {
  if (main.file === undefined || (version !== undefined && version !== main.file.major)) return undefined;
  return findInModule(disk, main, pathWithin(main.file.path, path));
}

function findInModule(disk: Disk, module: Module, names: readonly string[] | undefined): Place | undefined {
  if (names === undefined || names.includes("cue.mod")) return undefined;
  const { root } = module;
  const folder = disk.paths.join(root, ...names);
  if (cueFilesIn(disk, folder).length === 0 || isInNestedModule(disk, root, folder)) return undefined;
  if (
    passesLink(disk, root, names) &&
    !isWithin(disk.paths, disk.realPath(root) ?? root, disk.realPath(folder) ?? folder)
  ) {
    const message = `importing ${disk.display(folder)}, a link to a folder outside the module, is not supported`;
    throw cueError("unsupported", message, undefined, "put the link under cue.mod/pkg instead");
  }
  return placeIn(module, names, folder);
}

function passesLink(disk: Disk, root: string, names: readonly string[]): boolean {
  return names.some((name, index) =>
    disk.list(disk.paths.join(root, ...names.slice(0, index)))?.some((entry) => entry.isLink && entry.name === name),
  );
}

function vendorRoots(disk: Disk, { root }: Module): string[] {
  return vendorFolders
    .map((name) => disk.paths.join(root, "cue.mod", name))
    .filter((folder) => disk.kindOf(folder) === "directory");
}

function findVendored(disk: Disk, main: Module, { path }: ImportPath): Place | undefined {
  const folders = vendorRoots(disk, main)
    .map((root) => disk.paths.join(root, ...path.split("/")))
    .filter((folder) => cueFilesIn(disk, folder).length > 0);
  return folders.length === 0 ? undefined : { path, module: main, folders, isVendored: true };
}

/** Follows the path as far as it exists, and looks there for the name that was meant. */
function hintForMissing(disk: Disk, main: Module, { path }: ImportPath): string | undefined {
  const all = path.split("/");
  const inMain = main.file && pathWithin(main.file.path, path);
  const names = inMain ?? all;
  for (const root of inMain === undefined ? vendorRoots(disk, main) : [main.root]) {
    const mended: string[] = [];
    for (const name of names) {
      const entries = disk.list(disk.paths.join(root, ...mended)) ?? [];
      const folders = entries.filter(({ kind }) => kind === "directory").map((entry) => entry.name);
      const found = folders.includes(name) ? name : nearest(name, folders);
      if (found === undefined) break;
      mended.push(found);
    }
    const meant = [...all.slice(0, all.length - names.length), ...mended].join("/");
    if (mended.length === names.length && meant !== path) return `did you mean "${meant}"?`;
  }
  return inMain === undefined ? "if it comes from a registry, run 'cuekit mod tidy'" : undefined;
}
