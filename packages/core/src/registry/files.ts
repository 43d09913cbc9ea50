import { randomUUID } from "node:crypto";
import { chmod, mkdir, readdir, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { CueError, cueError } from "../diagnostic/error.js";
import { systemReason } from "../load/node-host.js";

export const temporaryPrefix = ".cuekit-";

export function temporaryBeside(target: string): string {
  return path.join(path.dirname(target), temporaryPrefix + randomUUID());
}

/** Writes a file so that a reader sees all of the old content or all of the new. */
export function replaceFile(target: string, bytes: Uint8Array, mode = 0o666): Promise<void> {
  return writing(target, async () => {
    const temporary = temporaryBeside(target);
    await mkdir(path.dirname(target), { recursive: true });
    try {
      await writeFile(temporary, bytes, { mode });
      await rename(temporary, target);
    } finally {
      await rm(temporary, { force: true });
    }
  });
}

export async function writing(target: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
  } catch (error) {
    throw error instanceof CueError ? error : cueError("io", `cannot write ${target}: ${systemReason(error)}`);
  }
}

/** Sets the mode of a folder and of every folder beneath it. */
export async function setFolderModes(folder: string, mode: number): Promise<void> {
  await chmod(folder, mode);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) await setFolderModes(path.join(folder, entry.name), mode);
  }
}

/** Removes a folder, read-only or not, if it exists. */
export async function removeFolder(folder: string): Promise<void> {
  await setFolderModes(folder, 0o755).catch(() => {});
  await rm(folder, { recursive: true, force: true });
}
