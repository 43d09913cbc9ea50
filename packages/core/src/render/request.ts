/** The request that every adapter makes, and its value. */
import type { Document } from "../data/data.js";
import { encodeUtf8 } from "../data/text.js";
import { CueError } from "../diagnostic/error.js";
import { checkLimits, type Limits, withLimits } from "../diagnostic/limits.js";
import { Source } from "../diagnostic/source.js";
import { decode } from "../encoding/index.js";
import { type Disk, type LoadedRequest, type LoadRequest, loadRequest, Problems } from "../load/index.js";
import { parseExpression } from "../syntax/index.js";
import { evaluateExpression, fromPlain, type Library, Value, valueOfDocument } from "../value/index.js";

export interface EvaluationOptions {
  /** Let a required field whose value is a single atom, such as `kind!: "x"`, act as a regular field. */
  readonly fillRequired?: boolean | undefined;
  /** Replaces some of the default limits. */
  readonly limits?: Partial<Limits> | undefined;
}

export interface ValueRequest extends LoadRequest, EvaluationOptions {
  /** Data to unify at the top level: an object, or JSON or YAML text. */
  readonly values?: string | object | undefined;
  /** What to evaluate within the package, as for `-e`. The default is all of it. */
  readonly expression?: string | undefined;
}

export interface Evaluation extends LoadedRequest {
  /** The package with its files and values, of which `value` is the part that was asked for. */
  readonly root: Value;
}

/** Loads a request. The value is evaluated only as far as it takes to find it. */
export function evaluateRequest(disk: Disk, library: Library, request: ValueRequest): Evaluation {
  return withinLimits(request, () => {
    const loaded = loadRequest(disk, library, request);
    const whole = documentsOf(request.values).reduce((all, each) => all.unify(valueOfDocument(each)), loaded.value);
    const root = keepingLimits(whole, request);
    if (!request.expression) return { ...loaded, root, value: root };
    const source = new Source("expression", request.expression);
    const parsed = parseExpression(source, { languageVersion: loaded.languageVersion });
    return { ...loaded, root, value: evaluateExpression(root, source, library, parsed) };
  });
}

export function withinLimits<T>(options: EvaluationOptions, work: () => T): T {
  checkLimits(options.limits ?? {});
  return withLimits(options.limits, work);
}

/** The same value, whose later evaluation is under the request's limits too. */
export function keepingLimits(value: Value, options: EvaluationOptions): Value {
  return options.limits === undefined ? value : new Value(value.node, { ...value.world, limits: options.limits });
}

/** A host with no values to give may pass empty text or `null`. */
export function documentsOf(values: ValueRequest["values"]): Document[] {
  if (values === undefined) return [];
  const documents =
    typeof values === "string"
      ? decodeValues(values)
      : [{ data: fromPlain(values), source: new Source("values", ""), offset: -1, repeatsKeys: false }];
  return documents.filter(({ data }) => data !== null);
}

function decodeValues(text: string): Document[] {
  const bytes = encodeUtf8(text);
  if (/^\s*\{\s*"/.test(text)) {
    const documents = new Problems().attempt(() => decode("json", "values", bytes));
    if (documents !== undefined) return documents;
  }
  return decode("yaml", "values", bytes);
}

/** Runs a step, and adds to its error what has been read. */
export function reportingDependencies<T>(disk: Disk, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof CueError ? new CueError(error.diagnostics, disk.dependencies) : error;
  }
}
