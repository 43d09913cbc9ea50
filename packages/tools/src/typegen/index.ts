/** Published as `cuekit/typegen`. */
export { generateDeclarations, generateTypes } from "./declarations.js";
