import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { FolderWatcher } from "./folder-watcher.js";

/** Rollup and Rolldown start a build only when a watched file changes, so this file changes with the folders. */
export class Trigger {
  readonly file: string = path.join(realpathSync(mkdtempSync(path.join(tmpdir(), "cuekit-"))), "folders");
  readonly folders: FolderWatcher = new FolderWatcher(() => this.pull());
  private count = 0;
  private isClosed = false;

  constructor() {
    this.pull();
  }

  private pull(): void {
    if (!this.isClosed) writeFileSync(this.file, String(this.count++));
  }

  close(): void {
    this.isClosed = true;
    this.folders.close();
    rmSync(path.dirname(this.file), { recursive: true, force: true });
  }
}
