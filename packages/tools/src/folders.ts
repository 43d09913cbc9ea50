import { cueError } from "@cuekit/core/diagnostic/error.js";
import { hasKnownExtension } from "@cuekit/core/load/file-type.js";
import { pathWithin, splitVersion } from "@cuekit/core/load/import-path.js";
import { type Disk, matchFolders } from "@cuekit/core/load/index.js";
import { findModuleRoot, readModule } from "@cuekit/core/load/module.js";

/** The folders that a package argument names, for commands that work on files and resolve no imports. */
export function foldersOf(disk: Disk, path: string, skipped: readonly string[] = []): string[] {
  const isLocal = /^(\.\.?([/\\]|$)|$)/.test(path) || disk.paths.isAbsolute(path);
  if (isLocal && path.includes("...")) return matchFolders(disk, path, skipped);
  const folder = isLocal ? disk.resolve(path) : folderInModule(disk, path);
  if (folder !== undefined && disk.list(folder) !== undefined) return [folder];
  throw cueError(
    "load",
    `cannot find package "${path}"`,
    undefined,
    isLocal ? undefined : `for a folder, write ./${path}`,
  );
}

/** Whether a folder has CUE or data files. To `fmt` and `import`, either makes it a package. */
export function hasInputs(disk: Disk, folder: string): boolean {
  return disk.list(folder)?.some(({ name, kind }) => kind === "file" && hasKnownExtension(name)) ?? false;
}

function folderInModule(disk: Disk, importPath: string): string | undefined {
  const root = findModuleRoot(disk, disk.host.cwd);
  const file = root === undefined ? undefined : readModule(disk, root).file;
  const names = file && pathWithin(file.path, splitVersion(importPath)[0]);
  return root === undefined || names === undefined || names.includes("..")
    ? undefined
    : disk.paths.join(root, ...names);
}
