export type { Library } from "../eval/builtin.js";
export { counters } from "../eval/machine.js";
export type { Field, FieldOptions, ValidateOptions } from "./basic-value.js";
export {
  type BuildOptions,
  buildInstance,
  evaluateExpression,
  nest,
  unifyValues,
  valueOfDocument,
  withFixedReferences,
} from "./build.js";
export type { Instance } from "./instance.js";
export { fromPlain, toJsonData, toPlain } from "./plain.js";
export { type Attribute, Value } from "./value.js";
