import { closeSync, type Dirent, fstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import path from "node:path";
import { concatBytes } from "../data/text.js";
import { cueError } from "../diagnostic/error.js";
import { checkSize } from "../encoding/index.js";
import type { DirectoryEntry, EntryKind, Host } from "./host.js";

export interface NodeHostOptions {
  readonly cwd?: string | undefined;
  readonly env?: Host["env"] | undefined;
}

/** The local disk. The folder and the environment default to those of the process. */
export function nodeHost({ cwd = process.cwd(), env = process.env }: NodeHostOptions = {}): Host {
  return {
    paths: path,
    cwd: path.resolve(cwd),
    env,
    readFile: (file) => attempt(file, () => readFile(file)),
    readDirectory: (folder) => attempt(folder, () => readDirectory(folder)),
    kindOf: (target) => attempt(target, () => kindOf(target)),
    realPath: (target) => attempt(target, () => realpathSync.native(target)),
    variable: (name) => variable(name, env),
  };
}

function attempt<T>(target: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR" || code === "ERR_INVALID_ARG_VALUE") return undefined;
    if (syscall === undefined) throw error;
    throw cueError("io", `cannot read ${target}: ${systemReason(error)}`);
  }
}

/** The words of a system error, without the code and the call that Node puts around them. */
export function systemReason(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "is a directory";
  return /^[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

const pipeChunk = 2 ** 16;

function readFile(file: string): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    // A pipe or a device has no size to tell, and may have no end.
    const chunks: Uint8Array[] = [];
    for (let size = 0, expected = fstatSync(descriptor).size; ; expected = 0) {
      checkSize(file, size + expected);
      const chunk = new Uint8Array(expected || pipeChunk);
      const length = readSync(descriptor, chunk);
      if (length > 0) chunks.push(length === chunk.length ? chunk : chunk.slice(0, length));
      if (length === 0 || length === expected) return concatBytes(chunks);
      size += length;
    }
  } finally {
    closeSync(descriptor);
  }
}

function readDirectory(folder: string): DirectoryEntry[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const kind = kindOfEntry(folder, entry);
    return kind === undefined ? [] : [{ name: entry.name, kind, isLink: entry.isSymbolicLink() }];
  });
}

/** Leaves out pipes and devices, which could block a reader. A broken link counts as a file, which fails if read. */
function kindOfEntry(folder: string, entry: Dirent): EntryKind | undefined {
  let target: Pick<Dirent, "isFile" | "isDirectory"> = entry;
  try {
    if (entry.isSymbolicLink()) target = statSync(path.join(folder, entry.name));
  } catch {
    return "file";
  }
  if (target.isDirectory()) return "directory";
  return target.isFile() ? "file" : undefined;
}

function kindOf(target: string): EntryKind | undefined {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats === undefined) return undefined;
  return stats.isDirectory() ? "directory" : "file";
}

/** Go's names, where they differ from Node's. */
const goNames = new Map([
  ["win32", "windows"],
  ["sunos", "solaris"],
  ["x64", "amd64"],
  ["ia32", "386"],
  ["mipsel", "mipsle"],
]);

function variable(name: string, env: Host["env"]): string | undefined {
  switch (name) {
    case "os":
      return goNames.get(process.platform) ?? process.platform;
    case "arch":
      return goNames.get(process.arch) ?? process.arch;
    case "hostname":
      return hostname();
    case "username":
      try {
        return userInfo().username;
      } catch {
        // A container may run as a user that has no entry in the user database.
        return env.USER;
      }
    default:
      return undefined;
  }
}
