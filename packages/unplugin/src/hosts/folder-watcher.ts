import { existsSync, type FSWatcher, watch } from "node:fs";
import path from "node:path";
import type { Sources } from "../project/sources.js";

/**
 * Notices the new files that would take part in a module. Rollup and webpack can watch a folder only with all beneath
 * it, and a package's folders often hold the output, so that each build would start the next.
 */
export class FolderWatcher {
  private readonly onChange: () => void;
  private readonly watchers = new Map<string, FSWatcher[]>();

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  watch(id: string, sources: Sources): void {
    const { files, directories, missing } = sources.dependencies;
    const watchers = [...new Set([...directories, ...missing].map(nearestExisting))].flatMap((folder) =>
      watchFolder(folder, (entry) => {
        // The bundler watches the files that were read.
        if (!files.includes(entry) && sources.areChangedAt(entry)) this.onChange();
      }),
    );
    for (const old of this.watchers.get(id) ?? []) old.close();
    this.watchers.set(id, watchers);
    if (!sources.areCurrent) setImmediate(this.onChange);
  }

  close(): void {
    for (const watcher of [...this.watchers.values()].flat()) watcher.close();
    this.watchers.clear();
  }
}

function nearestExisting(target: string): string {
  return existsSync(target) || path.dirname(target) === target ? target : nearestExisting(path.dirname(target));
}

/** A folder above the project may be one that cannot be watched. */
function watchFolder(folder: string, onEntry: (entry: string) => void): FSWatcher[] {
  try {
    const watcher = watch(folder, { persistent: false }, (_, name) => onEntry(path.join(folder, name ?? "")));
    return [watcher.on("error", () => watcher.close())];
  } catch {
    return [];
  }
}
