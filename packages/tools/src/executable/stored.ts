/** CUE as an executable holds it: plain data, with all that the loader had to find already found. */
import type { Format } from "@cuekit/core/encoding/index.js";

export interface StoredFile {
  /** With forward slashes, and nothing of the machine that built it. */
  readonly path: string;
  readonly base64: string;
}

export interface StoredCueFile extends StoredFile {
  readonly languageVersion: string;
  /** What `@tag` and `@embed` gave, as CUE expressions, by the offset of the field or attribute. */
  readonly injections: readonly (readonly [offset: number, expressions: readonly string[]])[];
}

export interface StoredDataFile extends StoredFile {
  readonly format: Format;
}

export interface StoredPackage {
  readonly id: string;
  readonly name: string;
  readonly files: readonly StoredCueFile[];
  /** An index into `packages` for each import path. */
  readonly imports: readonly (readonly [path: string, index: number])[];
}

export interface Stored {
  /** Each comes after those that it imports. */
  readonly packages: readonly StoredPackage[];
  /** The indices of the packages that were named. */
  readonly roots: readonly number[];
  readonly data: readonly StoredDataFile[];
}

export function bytesOf({ base64 }: StoredFile): Buffer {
  return Buffer.from(base64, "base64");
}

/** A single file byte for byte, or each of several after a comment with its path, the named ones first. */
export function storedText({ packages, data }: Stored): Buffer {
  const files = [
    ...new Map(
      [...packages.toReversed().flatMap((each) => each.files), ...data].map((file) => [file.path, file]),
    ).values(),
  ];
  if (files.length === 1) return bytesOf(files[0] as StoredFile);
  return Buffer.concat(
    files.flatMap((file) => {
      const bytes = bytesOf(file);
      const heading = `// ${file.path.replace(/\p{Cc}/gu, "?")}\n`;
      return [Buffer.from(heading), bytes, Buffer.from(bytes.at(-1) === 0x0a ? "" : "\n")];
    }),
  );
}
