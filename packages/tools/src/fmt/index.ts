/** `cuekit/fmt`. All that it exports is promised for good. */
import { aBoolean, aString, checkArgument, checkOptions, strings } from "@cuekit/core/diagnostic/options.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { formatSource } from "@cuekit/core/syntax/format/index.js";
import { type FormattedFile, formatInputs } from "./files.js";

export type { FormattedFile };

export interface FormatOptions {
  /** Also removes the braces and quotes that are not needed. */
  readonly simplify?: boolean | undefined;
  /** What errors call the text. */
  readonly filename?: string | undefined;
}

export interface FormatFilesOptions extends Pick<FormatOptions, "simplify"> {
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
  /** Takes the inputs for files and for folders to search, instead of for packages. */
  readonly files?: boolean | undefined;
}

/** CUE text in the standard format. Throws a `CueError` if it does not parse. */
export function format(text: string, options: FormatOptions = {}): string {
  checkArgument("the text to format", text, aString);
  checkOptions(options, { simplify: aBoolean, filename: aString });
  return formatSource(new Source(options.filename ?? "input.cue", text), options);
}

/** Formats the files that `cuekit fmt` would for these inputs, and writes nothing. */
export function formatFiles(inputs: readonly string[] = [], options: FormatFilesOptions = {}): FormattedFile[] {
  checkArgument("the inputs", inputs, strings);
  checkOptions(options, { cwd: aString, files: aBoolean, simplify: aBoolean });
  return formatInputs(new Disk(nodeHost(options)), inputs, options);
}
