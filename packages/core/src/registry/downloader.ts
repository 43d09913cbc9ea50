import { readFile } from "node:fs/promises";
import type { CueError } from "../diagnostic/error.js";
import type { Disk } from "../load/disk.js";
import { type Download, describeDownload } from "../load/downloads.js";
import { cacheEntry } from "../load/module-cache.js";
import { type ClientOptions, RegistryClient } from "./client.js";
import { replaceFile } from "./files.js";
import { install } from "./install.js";

export interface DownloadOptions extends ClientOptions {
  /** Called with `path@version` as the download of each module starts. */
  readonly onDownload?: ((module: string) => void) | undefined;
}

const parallelism = 8;

/** Fetches what a load lacked, and leaves it, or the reason why it could not, for the next load to find. */
export class Downloader {
  private readonly disk: Disk;
  private readonly client: RegistryClient;
  private readonly onDownload: DownloadOptions["onDownload"];

  constructor(disk: Disk, options: DownloadOptions) {
    this.disk = disk;
    this.client = new RegistryClient(disk.host, options);
    this.onDownload = options.onDownload;
  }

  async fetchAll(downloads: readonly Download[]): Promise<void> {
    const queue = downloads.values();
    const work = async (): Promise<void> => {
      for (const download of queue) await this.fetch(download).catch((error: unknown) => this.fail(download, error));
    };
    await Promise.all(Array.from({ length: parallelism }, work));
    this.disk.refresh();
  }

  private async fetch(download: Download): Promise<void> {
    const { client, disk } = this;
    if (download.part === "versions") {
      disk.downloads.versions.set(download.path, await client.versions(download.path));
      return;
    }
    const entry = cacheEntry(disk.host, download);
    if (download.part === "module file")
      return replaceFile(entry.moduleFile, await client.layer(download, "module file"));

    const kept = await readFile(entry.archive).catch(() => undefined);
    if (
      kept !== undefined &&
      (await install(kept, entry).then(
        () => true,
        () => false,
      ))
    )
      return;
    this.onDownload?.(describeDownload(download));
    // `cue` looks for the module file on its own, so a cache without it would send `cue` to the network.
    const [archive, moduleFile] = await Promise.all([
      client.layer(download, "archive"),
      client.layer(download, "module file"),
    ]);
    await install(archive, entry);
    await Promise.all([replaceFile(entry.archive, archive), replaceFile(entry.moduleFile, moduleFile)]);
  }

  private fail(download: Download, error: unknown): void {
    // The executable holds its own copy of the class, so `instanceof` would miss the errors of its host.
    const { diagnostics } = error as Partial<CueError>;
    if (diagnostics === undefined) throw error;
    const prefix = `cannot fetch ${describeDownload(download)}: `;
    this.disk.downloads.fail(
      download,
      diagnostics.map((each) => ({ ...each, message: prefix + each.message })),
    );
  }
}
