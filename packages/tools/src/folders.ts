import { cueError } from "@cuekit/core/diagnostic/error.js";
import { type Disk, matchFolders } from "@cuekit/core/load/index.js";

/** The folders that a package argument names, for commands that work on files and resolve no imports. */
export function foldersOf(disk: Disk, path: string): string[] {
  if (!/^(\.\.?([/\\]|$)|$)/.test(path) && !disk.paths.isAbsolute(path)) {
    throw cueError("load", `cannot find package "${path}"`, undefined, `for a folder, write ./${path}`);
  }
  if (path.includes("...")) return matchFolders(disk, path);
  const folder = disk.resolve(path);
  if (disk.list(folder) === undefined) throw cueError("load", `cannot find package "${path}"`);
  return [folder];
}
