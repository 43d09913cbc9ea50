import { compareStrings } from "../data/text.js";
import type { Dependencies } from "../diagnostic/dependencies.js";
import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { Downloads } from "./downloads.js";
import { type DirectoryEntry, type EntryKind, type Host, type Paths, slashPath } from "./host.js";

/** One call's view of a host. It asks each question about a folder once, and records all that was asked. */
export class Disk {
  readonly host: Host;
  readonly paths: Paths;
  readonly downloads = new Downloads();
  private readonly files = new Set<string>();
  private readonly missing = new Set<string>();
  private readonly listings = new Map<string, readonly DirectoryEntry[]>();
  private readonly kinds = new Map<string, EntryKind | undefined>();
  private readonly realPaths = new Map<string, string | undefined>();

  constructor(host: Host) {
    this.host = host;
    this.paths = host.paths;
  }

  get dependencies(): Dependencies {
    return { files: [...this.files], directories: [...this.listings.keys()], missing: [...this.missing] };
  }

  resolve(path: string): string {
    return this.paths.resolve(this.host.cwd, path);
  }

  /** A path as messages show it: `./a/b` beneath the working folder, and otherwise in full. */
  display(path: string): string {
    const relative = slashPath(this.paths, this.host.cwd, path);
    if (relative === "") return ".";
    return /^\.\.(\/|$)/.test(relative) || this.paths.isAbsolute(relative) ? path : `./${relative}`;
  }

  read(path: string, at?: Location): Uint8Array {
    const bytes = this.readIfPresent(path);
    if (bytes === undefined) throw cueError("io", `open ${this.display(path)}: no such file or directory`, at);
    return bytes;
  }

  readIfPresent(path: string): Uint8Array | undefined {
    // Recorded first, so that a file which cannot be read is watched too.
    this.files.add(path);
    const bytes = this.host.readFile(path);
    if (bytes === undefined) {
      this.files.delete(path);
      this.missing.add(path);
    }
    return bytes;
  }

  /** The entries of a folder by name, or undefined if it is not one. */
  list(path: string): readonly DirectoryEntry[] | undefined {
    const known = this.listings.get(path);
    if (known !== undefined || this.missing.has(path)) return known;
    const entries = this.host.readDirectory(path)?.sort((a, b) => compareStrings(a.name, b.name));
    if (entries !== undefined) this.listings.set(path, entries);
    else if (!this.files.has(path)) this.missing.add(path);
    return entries;
  }

  kindOf(path: string): EntryKind | undefined {
    if (this.listings.has(path)) return "directory";
    if (!this.kinds.has(path)) this.kinds.set(path, this.host.kindOf(path));
    const kind = this.kinds.get(path);
    if (kind === undefined) this.missing.add(path);
    return kind;
  }

  realPath(path: string): string | undefined {
    if (!this.realPaths.has(path)) this.realPaths.set(path, this.host.realPath(path));
    return this.realPaths.get(path);
  }

  /** Forgets what was absent, after something has been put on the disk. */
  refresh(): void {
    this.missing.clear();
    this.kinds.clear();
    this.realPaths.clear();
  }
}
