import { encodeUtf8 } from "@cuekit/core/data/text.js";
import type { DirectoryEntry, EntryKind, Host, Paths } from "@cuekit/core/load/host.js";

/** A host that holds the given files and nothing else. Their paths may be relative to `cwd`. */
export function memoryHost(files: Iterable<readonly [string, string | Uint8Array]>, paths: Paths, cwd: string): Host {
  const contents = new Map<string, Uint8Array>();
  const folders = new Map<string, Map<string, DirectoryEntry>>();

  for (const [name, content] of files) {
    let path = paths.resolve(cwd, name);
    contents.set(path, typeof content === "string" ? encodeUtf8(content) : content);
    for (let parent = paths.dirname(path); parent !== path; path = parent, parent = paths.dirname(path)) {
      const entry = { name: paths.basename(path), kind: kindOf(path) ?? "file", isLink: false };
      folders.set(parent, (folders.get(parent) ?? new Map()).set(entry.name, entry));
    }
  }

  function kindOf(path: string): EntryKind | undefined {
    if (folders.has(path)) return "directory";
    return contents.has(path) ? "file" : undefined;
  }

  return {
    paths,
    cwd,
    env: {},
    kindOf,
    readFile: (path) => contents.get(path),
    readDirectory: (path) => (folders.has(path) ? [...(folders.get(path)?.values() ?? [])] : undefined),
    realPath: (path) => (kindOf(path) === undefined ? undefined : path),
    variable: () => undefined,
  };
}
