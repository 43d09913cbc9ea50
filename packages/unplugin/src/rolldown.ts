/** Published as `cuekit/rolldown`. */
import type { Plugin } from "rolldown";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => Plugin = plugin.rolldown;
export default cuekit;
