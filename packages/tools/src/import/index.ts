/** `cuekit/import`. All that it exports is promised for good. */
import { aBoolean, aString, checkArgument, checkOptions, strings } from "@cuekit/core/diagnostic/options.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { type ImportedFile, type ImportOptions, importInputs } from "./files.js";

export type { ImportedFile };

export interface ImportFilesOptions extends ImportOptions {
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
}

/** Converts the data files that `cuekit import` would for these inputs, and writes nothing. */
export function importFiles(inputs: readonly string[] = [], options: ImportFilesOptions = {}): ImportedFile[] {
  checkArgument("the inputs", inputs, strings);
  checkOptions<Omit<ImportFilesOptions, "stdin">>(options, {
    cwd: aString,
    extensions: strings,
    files: aBoolean,
    list: aBoolean,
    nameFilter: aString,
    packageName: aString,
    path: strings,
    recursive: aBoolean,
    withContext: aBoolean,
  });
  return importInputs(new Disk(nodeHost(options)), standardLibrary, inputs, options);
}
