/** Published as `cuekit/webpack`. */
import type { WebpackPluginInstance } from "webpack";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => WebpackPluginInstance = plugin.webpack;
export default cuekit;
