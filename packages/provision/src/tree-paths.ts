import { cueError } from "@cuekit/core/diagnostic/error.js";

/** The paths of one tree. The rules are the same on every host, so that a tree is safe wherever it is written. */
export class TreePaths {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();

  /** Returns the path in its shortest form, or throws if it is not that of a new file within the tree. */
  add(key: string): string {
    if (/^([/\\]|(\.\/+)*[A-Za-z]:)/.test(key) || key.split(/[/\\]/).includes(".."))
      refuse("the path leads outside the destination");
    if (/[\\\p{Cc}]/u.test(key)) refuse("a path must hold no backslash and no control character");
    if (/(^|\/)\.?$/.test(key)) refuse("the path must end in the name of a file");

    const names = key.split("/").filter((name) => name !== "" && name !== ".");
    const path = names.join("/");
    const parents = names.slice(1).map((_, index) => names.slice(0, index + 1).join("/"));
    if (this.files.has(path)) refuse(`${path} is in the tree twice`);
    const both = this.folders.has(path) ? path : parents.find((parent) => this.files.has(parent));
    if (both !== undefined) refuse(`${both} is both a file and a folder`);
    this.files.add(path);
    for (const parent of parents) this.folders.add(parent);
    return path;
  }
}

function refuse(message: string): never {
  throw cueError("usage", message);
}
