import { compareBytes, encodeUtf8 } from "@cuekit/core/data/text.js";
import { decodeText } from "@cuekit/core/encoding/index.js";
import { readInput } from "@cuekit/core/load/files.js";
import { type Disk, mapAll } from "@cuekit/core/load/index.js";
import { type FormatOptions, formatSource } from "@cuekit/core/syntax/format/index.js";
import { selectInputs, selectPaths } from "./select.js";

export interface FormatInputsOptions extends FormatOptions {
  /** Takes the arguments for files and folders to search, instead of for packages. */
  readonly files?: boolean | undefined;
  /** The content of the file `-`. */
  readonly stdin?: Uint8Array | undefined;
}

export interface FormattedFile {
  /** An absolute path, or `-`. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Also true if only the encoding differs. */
  readonly isChanged: boolean;
}

/** Formats the inputs of `fmt`, and writes nothing. If any file does not parse, throws the errors of all. */
export function formatInputs(disk: Disk, args: readonly string[], options: FormatInputsOptions = {}): FormattedFile[] {
  const paths = (options.files ? selectPaths : selectInputs)(disk, args.length === 0 ? ["."] : args);
  return mapAll([...new Set(paths)], (path) => {
    const bytes = readInput(disk, path, options.stdin);
    const source = decodeText(path, bytes);
    const after = formatSource(source, options);
    return { path, before: source.text, after, isChanged: compareBytes(bytes, encodeUtf8(after)) !== 0 };
  });
}
