/** Puts a module into the cache. A folder appears there whole or not at all, so writers need no lock. */
import { existsSync } from "node:fs";
import { mkdir, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { CacheEntry } from "../load/module-cache.js";
import { filesOfArchive } from "./archive.js";
import { removeFolder, setFolderModes, temporaryBeside, temporaryPrefix, writing } from "./files.js";

/** Milliseconds after which unfinished work is taken for that of a process that was killed. */
const patience = { forCue: 10_000, forTemporary: 60 * 60_000 };

export function install(archive: Uint8Array, entry: CacheEntry): Promise<void> {
  const { folder } = entry;
  return writing(folder, async () => {
    const temporary = temporaryBeside(folder);
    try {
      for await (const [name, bytes] of filesOfArchive(archive)) {
        const file = path.join(temporary, name);
        await mkdir(path.dirname(file), { recursive: true });
        await writeFile(file, bytes, { mode: 0o444, flag: "wx" });
      }
      await clearPartial(entry);
      await rename(temporary, folder).then(
        () => setFolderModes(folder, 0o555),
        // Another process was quicker, and its folder is as good.
        (error: unknown) => (existsSync(folder) ? undefined : Promise.reject(error)),
      );
    } finally {
      await removeFolder(temporary);
    }
    await sweep(path.dirname(folder));
  });
}

/** `cue` extracts in place, under a marker. This waits for it to finish, or else removes what it left. */
async function clearPartial({ folder, partialMarker }: CacheEntry): Promise<void> {
  while (((await ageOf(partialMarker)) ?? patience.forCue) < patience.forCue) await sleep(100);
  // Of several processes that get here, the first to move the folder away removes the marker.
  if (!existsSync(partialMarker)) return;
  const discarded = temporaryBeside(folder);
  await rename(folder, discarded).catch((error: unknown) => (existsSync(folder) ? Promise.reject(error) : undefined));
  await rm(partialMarker, { force: true });
  await removeFolder(discarded);
}

async function sweep(parent: string): Promise<void> {
  for (const name of (await readdir(parent)).filter((each) => each.startsWith(temporaryPrefix))) {
    const leftover = path.join(parent, name);
    if (((await ageOf(leftover)) ?? 0) > patience.forTemporary) await removeFolder(leftover);
  }
}

function ageOf(target: string): Promise<number | undefined> {
  return stat(target).then(
    ({ mtimeMs }) => Math.abs(Date.now() - mtimeMs),
    () => undefined,
  );
}
