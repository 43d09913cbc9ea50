/** Takes the place of the evaluator's `stream.ts`. A validator's data is small, and the ordinary walk is less code. */
export { toData as streamData } from "@cuekit/core/eval/export.js";
