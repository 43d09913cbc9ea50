/** What a request that comes from a program may hold. */
import { aBoolean, anObject, aString, type Expectations, strings } from "../diagnostic/options.js";
import type { ContentRequest } from "./content.js";
import type { EvaluationOptions } from "./request.js";

export const evaluationOptions: Expectations<EvaluationOptions> = { fillRequired: aBoolean, limits: anObject };

export const requestOptions: Expectations<Omit<ContentRequest, "stdin"> & { cwd?: string }> = {
  ...evaluationOptions,
  cwd: aString,
  dir: aString,
  module: aString,
  package: aString,
  files: strings,
  tags: strings,
  injectVars: aBoolean,
  values: { words: "an object or text", accepts: (value) => typeof value === "object" || typeof value === "string" },
  expression: aString,
  serialize: aString,
};
