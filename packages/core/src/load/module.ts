import { cueError } from "../diagnostic/error.js";
import type { Disk } from "./disk.js";
import { type ModuleFile, parseModuleFile } from "./module-file.js";

export interface Module {
  /** The folder that holds `cue.mod`. */
  readonly root: string;
  /** Absent if `cue.mod` has no `module.cue`. */
  readonly file: ModuleFile | undefined;
  /** That of a dependency. */
  readonly version?: string | undefined;
}

/** The folders of `cue.mod` that hold packages, by their import paths. */
export const vendorFolders = ["gen", "pkg", "usr"];

/** The nearest folder at or above `folder` that holds a `cue.mod`. */
export function findModuleRoot(disk: Disk, folder: string): string | undefined {
  const { paths } = disk;
  for (let current = folder; ; current = paths.dirname(current)) {
    // Seen from within, a vendored package belongs to no module.
    if (paths.basename(paths.dirname(current)) === "cue.mod" && vendorFolders.includes(paths.basename(current)))
      return undefined;
    if (paths.basename(current) === "cue.mod") {
      throw cueError("load", "cannot load packages inside the cue.mod directory");
    }
    const kind = disk.kindOf(paths.join(current, "cue.mod"));
    if (kind === "directory") return current;
    if (kind === "file") throw cueError("load", "cue.mod files are no longer supported; use cue.mod/module.cue");
    if (paths.dirname(current) === current) return undefined;
  }
}

export function readModule(disk: Disk, root: string): Module {
  const path = disk.paths.join(root, "cue.mod", "module.cue");
  const bytes = disk.readIfPresent(path);
  return { root, file: bytes === undefined ? undefined : parseModuleFile(path, bytes) };
}

/** The folders from `root` down to `folder`, which lies within it. */
export function foldersDownTo(disk: Disk, root: string, folder: string): string[] {
  const { paths } = disk;
  const folders = [root];
  for (const name of paths.relative(root, folder).split(paths.sep)) {
    if (name !== "") folders.push(paths.join(folders.at(-1) ?? root, name));
  }
  return folders;
}

export function holdsModule(disk: Disk, folder: string): boolean {
  return disk.list(folder)?.some(({ name }) => name === "cue.mod") ?? false;
}

/** Whether a folder beneath a module's root belongs to another module. */
export function isInNestedModule(disk: Disk, root: string, folder: string): boolean {
  return foldersDownTo(disk, root, folder)
    .slice(1)
    .some((each) => holdsModule(disk, each));
}
