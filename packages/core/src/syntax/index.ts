export type * from "./ast.js";
export { type AttributeArgument, parseAttribute } from "./attribute.js";
export { isIdentifier } from "./characters.js";
export { docComments } from "./doc-comments.js";
export { parseExpression, parseFile, parseHeader } from "./parse.js";
export { quoteBytes, quoteLabel, quoteString } from "./quote.js";
export { checkLanguageVersion, currentLanguageVersion, isAtLeast } from "./version.js";
