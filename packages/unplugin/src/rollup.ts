/** Published as `cuekit/rollup`. */
import type { Plugin } from "rollup";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => Plugin = plugin.rollup;
export default cuekit;
