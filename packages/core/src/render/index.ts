export {
  type ContentRequest,
  contentOf,
  dataOf,
  errorAt,
  formatOf,
  isComposite,
  parseSerialization,
  type Serialization,
  type Subject,
} from "./content.js";
export {
  type Evaluation,
  type EvaluationOptions,
  evaluateRequest,
  keepingLimits,
  reportingDependencies,
  type ValueRequest,
  withinLimits,
} from "./request.js";
