/** Published as `cuekit/vite`. */
import type { Plugin } from "vite";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => Plugin = plugin.vite;
export default cuekit;
