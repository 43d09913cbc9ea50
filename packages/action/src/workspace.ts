import { isWithin, type Paths, slashPath } from "@cuekit/core/load/host.js";

/** The checkout. An annotation attaches to a file only if its path starts from here. */
export class Workspace {
  private readonly paths: Paths;
  private readonly root: string;

  constructor(paths: Paths, root: string) {
    this.paths = paths;
    this.root = root;
  }

  holds(file: string): boolean {
    return this.paths.isAbsolute(file) && isWithin(this.paths, this.root, file);
  }

  /** From the root and with forward slashes, or unchanged if it lies outside. */
  nameOf(file: string): string {
    return this.holds(file) ? slashPath(this.paths, this.root, file) : file;
  }
}
