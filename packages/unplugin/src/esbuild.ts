/** Published as `cuekit/esbuild`. */
import type { Plugin } from "esbuild";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => Plugin = plugin.esbuild;
export default cuekit;
