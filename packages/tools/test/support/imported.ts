import path from "node:path";
import { compile } from "@cuekit/core/index.js";
import { Disk } from "@cuekit/core/load/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { memoryHost } from "../../../../test/support/memory-host.js";
import { importInputs } from "../../src/import/files.js";

/** The value of the CUE that `import` makes of a text. */
export function importedValue(format, text, options = {}) {
  const disk = new Disk(memoryHost([[`data.${format}`, text]], path.posix, "/work"));
  const [{ content }] = importInputs(disk, standardLibrary, [`data.${format}`], options);
  return compile(content).decode();
}
