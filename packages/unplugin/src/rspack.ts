/** Published as `cuekit/rspack`. */
import type { RspackPluginInstance } from "@rspack/core";
import type { Options } from "./options.js";
import { plugin } from "./plugin.js";

export type { Options };

const cuekit: (options?: Options) => RspackPluginInstance = plugin.rspack;
export default cuekit;
