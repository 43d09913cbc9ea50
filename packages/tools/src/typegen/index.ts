/** Published as `cuekit/typegen`. */
export { generateTypes } from "./declarations.js";
