/** The rules for paths on a host. Node's `path.posix` and `path.win32` both fit. */
export interface Paths {
  readonly sep: string;
  resolve(...parts: string[]): string;
  join(...parts: string[]): string;
  relative(from: string, to: string): string;
  dirname(path: string): string;
  basename(path: string): string;
  isAbsolute(path: string): boolean;
}

export type EntryKind = "file" | "directory";

export interface DirectoryEntry {
  readonly name: string;
  /** For a link, the kind of its target. */
  readonly kind: EntryKind;
  readonly isLink: boolean;
}

/**
 * All that the loader asks of the world. Paths are absolute. A path with nothing at it gives `undefined`; any other
 * failure throws a `CueError`.
 */
export interface Host {
  readonly paths: Paths;
  /** The folder that relative paths start from. */
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  readFile(path: string): Uint8Array | undefined;
  readDirectory(path: string): DirectoryEntry[] | undefined;
  kindOf(path: string): EntryKind | undefined;
  /** The path with every link resolved. */
  realPath(path: string): string | undefined;
  /** The value of a tag variable, such as `os`. */
  variable(name: string): string | undefined;
}

/** Whether `path` is `folder` or lies beneath it. */
export function isWithin(paths: Paths, folder: string, path: string): boolean {
  const relative = paths.relative(folder, path);
  return relative !== ".." && !relative.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relative);
}

/** The way from one path to another, with forward slashes on every host. */
export function slashPath(paths: Paths, from: string, to: string): string {
  return paths.relative(from, to).replaceAll(paths.sep, "/");
}
