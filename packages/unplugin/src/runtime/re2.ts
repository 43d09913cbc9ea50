export { compileRegexp as default } from "@cuekit/core/regexp/index.js";
