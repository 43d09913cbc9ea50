/**
 * The executable. It runs the bundled command with the bytecode that the build made of it, which spares V8 the parsing.
 * Any other version of Node finds that bytecode unfit, and compiles the text as usual.
 */
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/command.js`;
const cachedData = readFileSync(`${__dirname}/command.bytecode`);
const command = new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext();
// In a run this short, inlining costs the optimizer more than it saves. Once a flag is set, V8 refuses all bytecode
// made without it, Node's own too, so the modules for writing are loaded first.
require("node:net");
require("node:v8").setFlagsFromString(
  "--max-inlined-bytecode-size-cumulative=0 --no-allocation-site-pretenuring --no-turbo-escape --no-turbo-load-elimination --no-turbo-loop-peeling --no-turbo-store-elimination --no-turbo-move-optimization",
);
command(require);
