/**
 * The executable. It runs the bundled command with the bytecode that the build made of it, which spares V8 the parsing.
 * Any other version of Node finds that bytecode unfit, and compiles the text as usual.
 */
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/command.js`;
const cachedData = readFileSync(`${__dirname}/command.bytecode`);
const command = new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext();
command(require);
