/** The `mod` commands. Each works out new file contents and writes nothing; run those that fetch in `withModules`. */
export { type Edit, editModule, fixModule, initModule } from "./edit.js";
export { getModules } from "./get.js";
export type { Changes } from "./manifest.js";
export { tidyModule } from "./tidy.js";
