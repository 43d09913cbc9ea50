import type { Document } from "../data/data.js";
import { compareBytes } from "../data/text.js";
import { decode, decodeText, type Format } from "../encoding/index.js";
import { type File, parseFile } from "../syntax/index.js";

interface Entry<Tree> {
  readonly bytes: Uint8Array;
  readonly tree: Tree;
}

/** Bytes that an entry counts for besides its text, so that tiny files are bounded too. */
const overhead = 1024;

/** Parsed files by name and content. Past its capacity in bytes, it drops those that were used longest ago. */
export class ParseCache<Tree> {
  private readonly entries = new Map<string, Entry<Tree>>();
  private readonly capacity: number;
  private size = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string, bytes: Uint8Array, parse: () => Tree): Tree {
    const known = this.remove(key);
    const entry = known !== undefined && areEqual(known.bytes, bytes) ? known : { bytes, tree: parse() };
    if (bytes.length + overhead > this.capacity) return entry.tree;
    this.entries.set(key, entry);
    this.size += bytes.length + overhead;
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.capacity) break;
      this.remove(oldest);
    }
    return entry.tree;
  }

  private remove(key: string): Entry<Tree> | undefined {
    const entry = this.entries.get(key);
    if (entry !== undefined) this.size -= entry.bytes.length + overhead;
    this.entries.delete(key);
    return entry;
  }
}

/** Every file of a module is compared on every load, so it is worth asking Node where there is one. */
function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return (globalThis.Buffer?.compare ?? compareBytes)(a, b) === 0;
}

const cueFiles = new ParseCache<File>(24 * 2 ** 20);
const dataFiles = new ParseCache<readonly Document[]>(8 * 2 ** 20);

export function parseCue(path: string, bytes: Uint8Array, languageVersion: string | undefined): File {
  return cueFiles.get(`${languageVersion} ${path}`, bytes, () =>
    parseFile(decodeText(path, bytes), { languageVersion }),
  );
}

export function parseData(path: string, bytes: Uint8Array, format: Format): readonly Document[] {
  // Binary data is its bytes, which the caller may get to change.
  if (format === "binary") return decode(format, path, bytes);
  return dataFiles.get(`${format} ${path}`, bytes, () => decode(format, path, bytes));
}
