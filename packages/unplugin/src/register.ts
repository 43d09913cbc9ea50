/** Published as `cuekit/register`, for `node --import`. */
import Module from "node:module";
import { hooksUrl, loadNow } from "./node/hooks.js";

// The synchronous hooks came with Node 22.15. They cover `require` too, and the others are deprecated.
const { registerHooks } = Module as { registerHooks?: (hooks: { load: typeof loadNow }) => unknown };
if (registerHooks === undefined) Module.register(hooksUrl);
else registerHooks({ load: loadNow });
