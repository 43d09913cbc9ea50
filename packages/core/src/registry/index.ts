/** The step that waits for registries. All that it takes to fetch is loaded only once something is missing. */
import { CueError } from "../diagnostic/error.js";
import type { Disk } from "../load/index.js";
import type { Downloader, DownloadOptions } from "./downloader.js";

export type { DownloadOptions };

/** Runs a synchronous step that loads CUE, again after each round of fetching the modules that it lacked. */
export async function withModules<T>(disk: Disk, step: () => T, options: DownloadOptions = {}): Promise<T> {
  let downloader: Downloader | undefined;
  for (;;) {
    try {
      return step();
    } catch (error) {
      const downloads = disk.downloads.take();
      if (!(error instanceof CueError) || downloads.length === 0) throw error;
      downloader ??= new (await import("./downloader.js")).Downloader(disk, options);
      await downloader.fetchAll(downloads);
    }
  }
}
