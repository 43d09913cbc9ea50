/** `cuekit/trim`. All that it exports is promised for good. */
import { aBoolean, aString, checkArgument, checkOptions, strings } from "@cuekit/core/diagnostic/options.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { type TrimInputsOptions, type TrimmedFile, trimInputs } from "./files.js";

export type { TrimmedFile };

export interface TrimFilesOptions extends TrimInputsOptions {
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
}

/** Trims the files that `cuekit trim` would for these inputs, checks that no value changes, and writes nothing. */
export function trimFiles(inputs: readonly string[] = [], options: TrimFilesOptions = {}): TrimmedFile[] {
  checkArgument("the inputs", inputs, strings);
  checkOptions(options, { cwd: aString, simplify: aBoolean, ignoreErrors: aBoolean });
  const files = trimInputs(new Disk(nodeHost(options)), inputs, options).flat();
  return [...new Map(files.map((file) => [file.path, file])).values()];
}
