/**
 * The executable. It runs the bundled command with the bytecode that the build made of it, which spares V8 the parsing.
 * Any other version of Node finds that bytecode unfit, and compiles the text as usual.
 */
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/** V8 would learn from the first nodes that all of them live long, and those of a streamed item do not. */
const collectorFlags = ["--no-allocation-site-pretenuring"];

/** The V8 of Node 20 has no quick optimizer. In a short run, these passes cost its only one more than they save. */
const optimizerFlags = [
  "--max-inlined-bytecode-size-cumulative=0",
  "--ticks-before-optimization=8",
  "--no-turbo-escape",
  "--no-turbo-load-elimination",
  "--no-turbo-store-elimination",
  "--no-turbo-loop-peeling",
  "--no-turbo-move-optimization",
];

const filename = `${__dirname}/command.js`;
const cachedData = readFileSync(`${__dirname}/command.bytecode`);
const command = new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext();
// Once a flag is set, V8 refuses all bytecode made without it, so this comes last.
const flags = process.versions.v8.startsWith("11.") ? [...collectorFlags, ...optimizerFlags] : collectorFlags;
require("node:v8").setFlagsFromString(flags.join(" "));
command(require);
