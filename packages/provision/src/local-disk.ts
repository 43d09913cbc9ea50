import fs from "node:fs";
import path from "node:path";
import { CueError, cueError, type Diagnostic, diagnostic } from "@cuekit/core/diagnostic/error.js";
import { isWithin } from "@cuekit/core/load/host.js";
import { systemReason } from "@cuekit/core/load/node-host.js";
import { mapAll } from "@cuekit/core/load/problems.js";
import { abandonedDrafts, draftIn } from "./drafts.js";
import type { PlannedFile, Target } from "./target.js";

/** A planned file beside what is on the disk. */
export interface Comparison {
  readonly file: PlannedFile;
  /** Absolute, with links resolved. */
  readonly realPath: string;
  /** Absent if there is no such file yet. */
  readonly before:
    | { readonly content: Uint8Array; readonly mode: number; readonly uid: number; readonly gid: number }
    | undefined;
  readonly changed: boolean;
}

/** Windows keeps only a read-only flag, so a mode never compares equal there. */
const keepsModes = process.platform !== "win32";

const MOST_LINKS = 40;

export class LocalDisk implements Target {
  private readonly cwd: string;

  constructor(cwd: string) {
    this.cwd = cwd;
  }

  /** Throws if any of the files may not be written. */
  compare(files: readonly PlannedFile[]): Comparison[] {
    const taken = new Map<string, PlannedFile>();
    return mapAll(files, (file) => {
      const comparison = naming(file, () => this.compareFile(file));
      const twin = taken.get(comparison.realPath);
      if (twin !== undefined) throw cueError("usage", `${twin.path} and ${file.path} are one file, through a link`);
      taken.set(comparison.realPath, file);
      return comparison;
    });
  }

  async write(files: readonly PlannedFile[]): Promise<void> {
    this.apply(this.compare(files));
  }

  /** Writes the files that differ, and returns warnings. All are drafted before any is renamed. */
  apply(comparisons: readonly Comparison[]): Diagnostic[] {
    const changes = comparisons
      .filter(({ changed }) => changed)
      .map((change) => ({ ...change, draft: draftIn(path.dirname(change.realPath)) }));
    const warnings = [...new Set(changes.map(({ draft }) => path.dirname(draft)))].flatMap(removeAbandonedDrafts);
    const undo: (() => void)[] = [];
    try {
      for (const change of changes) {
        naming(change.file, () => {
          makeFolder(path.dirname(change.draft), undo);
          undo.push(() => fs.unlinkSync(change.draft));
          writeDraft(change.draft, change);
        });
      }
      for (const { file, draft, realPath } of changes) naming(file, () => fs.renameSync(draft, realPath));
    } catch (error) {
      for (const step of undo.reverse()) ifPossible(step);
      throw error;
    }
    return warnings;
  }

  private compareFile(file: PlannedFile): Comparison {
    if (file.owner || file.group) {
      throw cueError("usage", `${file.path}: an owner or group can be set only on a machine that Packer builds`);
    }
    const realPath = resolveLinks(path.resolve(this.cwd, file.path));
    if (file.root !== undefined && !isWithin(path, resolveLinks(path.resolve(this.cwd, file.root)), realPath)) {
      throw cueError("usage", `${file.path} leads outside the destination, through a link`);
    }
    const stats = fs.statSync(realPath, { throwIfNoEntry: false });
    if (stats === undefined) return { file, realPath, before: undefined, changed: true };
    if (!stats.isFile()) {
      throw cueError(
        "io",
        `cannot write ${file.path}: it is ${stats.isDirectory() ? "a folder" : "not a regular file"}`,
      );
    }
    const before = { content: fs.readFileSync(realPath), mode: stats.mode & 0o7777, uid: stats.uid, gid: stats.gid };
    const changesMode = keepsModes && (file.mode ?? before.mode) !== before.mode;
    return { file, realPath, before, changed: changesMode || !before.content.equals(file.content) };
  }
}

/** Like `realpath`, for a path whose end, or whose link's end, does not exist yet. */
function resolveLinks(target: string, links = 0): string {
  try {
    return fs.realpathSync.native(target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || path.dirname(target) === target) throw error;
  }
  const folder = resolveLinks(path.dirname(target), links);
  const entry = path.join(folder, path.basename(target));
  if (!fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  if (links === MOST_LINKS) throw new Error("too many symbolic links encountered");
  return resolveLinks(path.resolve(folder, fs.readlinkSync(entry)), links + 1);
}

function removeAbandonedDrafts(folder: string): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  ifPossible(() => {
    for (const draft of abandonedDrafts(folder)) {
      fs.unlinkSync(draft);
      warnings.push(diagnostic("io", `an earlier run was killed while it was writing; removed its draft ${draft}`));
    }
  });
  return warnings;
}

function makeFolder(folder: string, undo: (() => void)[]): void {
  if (fs.existsSync(folder)) return;
  makeFolder(path.dirname(folder), undo);
  fs.mkdirSync(folder, { recursive: true });
  undo.push(() => fs.rmdirSync(folder));
}

function writeDraft(draft: string, { file, before, realPath }: Comparison): void {
  // A rename would replace a read-only file too. That is wanted only where the request itself sets the mode.
  if (before !== undefined && file.mode === undefined) fs.accessSync(realPath, fs.constants.W_OK);
  const mode = file.mode ?? before?.mode;
  // Private until it has its own mode. A new file without one gets what the umask leaves.
  const descriptor = fs.openSync(draft, "wx", mode === undefined ? 0o666 : 0o600);
  try {
    fs.writeFileSync(descriptor, file.content);
    if (before !== undefined) ifPossible(() => fs.fchownSync(descriptor, before.uid, before.gid));
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    if (before !== undefined) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // The caller can do without it.
  }
}

/** Gives a system error the name of the file, in place of that of its draft. */
function naming<T>(file: PlannedFile, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof CueError ? error : cueError("io", `cannot write ${file.path}: ${systemReason(error)}`);
  }
}
