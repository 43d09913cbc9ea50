/** The library's entry for Node. All that it exports is promised for good. */

import type { Dependencies } from "./diagnostic/dependencies.js";
import type { Diagnostic } from "./diagnostic/error.js";
import { aString, checkArgument, checkOptions } from "./diagnostic/options.js";
import { Source } from "./diagnostic/source.js";
import { Disk, loadRequest } from "./load/index.js";
import { nodeHost } from "./load/node-host.js";
import { withModules } from "./registry/index.js";
import {
  type ContentRequest,
  contentOf,
  dataOf,
  type EvaluationOptions,
  evaluateRequest,
  keepingLimits,
  parseSerialization,
  reportingDependencies,
  type ValueRequest,
  withinLimits,
} from "./render/index.js";
import { evaluationOptions, requestOptions } from "./render/options.js";
import { standardLibrary } from "./stdlib/index.js";
import { parseFile } from "./syntax/index.js";
import { validatingStrictly } from "./value/filled.js";
import { buildInstance, type Value } from "./value/index.js";

export { CueError, type Diagnostic, type DiagnosticCode } from "./diagnostic/error.js";
export type { Limits } from "./diagnostic/limits.js";
export type { Position } from "./diagnostic/source.js";
export type { Attribute, Field, FieldOptions, ValidateOptions } from "./value/index.js";
export type { Dependencies, Value };

export interface EvaluateRequest extends ValueRequest {
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
}

export interface RenderRequest extends EvaluateRequest, ContentRequest {}

export interface Rendered {
  readonly content: Uint8Array;
  readonly dependencies: Dependencies;
  /** What the format could not hold, such as a null in TOML. */
  readonly warnings: readonly Diagnostic[];
}

export interface CompileOptions extends EvaluationOptions {
  /** What errors call the text. */
  readonly filename?: string | undefined;
}

/** Loads a package and its files. The parts of the value are evaluated when they are first asked for. */
export function evaluate(request: EvaluateRequest = {}): Value {
  const disk = diskFor(request);
  return validatingStrictly(request, (options) =>
    reportingDependencies(disk, () => evaluateRequest(disk, standardLibrary, options).value),
  );
}

/** The bytes of a value as a file, and all that they depend on. If it fails, the error has the dependencies. */
export function render(request: RenderRequest = {}): Rendered {
  const disk = diskFor(request);
  const warnings: Diagnostic[] = [];
  const { buffer, byteOffset, length } = reportingDependencies(disk, () => {
    const serialize = parseSerialization(request.serialize);
    const evaluation = evaluateRequest(disk, standardLibrary, request);
    return withinLimits(request, () => contentOf(dataOf(evaluation, serialize), serialize, evaluation.value, warnings));
  });
  return { content: Buffer.from(buffer, byteOffset, length), dependencies: disk.dependencies, warnings };
}

/** The value of CUE text. It may import the standard library, and reads no file. */
export function compile(text: string, options: CompileOptions = {}): Value {
  checkArgument("the text to compile", text, aString);
  checkOptions(options, { ...evaluationOptions, filename: aString });
  return withinLimits(options, () => {
    const files = [parseFile(new Source(options.filename ?? "input.cue", text))];
    const instance = { id: "_", name: "", files, imports: new Map(), injections: new Map() };
    return validatingStrictly(options, (each) => keepingLimits(buildInstance(instance, standardLibrary, each), each));
  });
}

/** Puts the modules that a request needs from registries into the cache, where `evaluate` and `render` find them. */
export async function fetchModules(request: EvaluateRequest = {}): Promise<void> {
  const disk = diskFor(request);
  await withModules(disk, () => withinLimits(request, () => loadRequest(disk, standardLibrary, request)));
}

/** One request serves every function, so all of them accept `serialize`. */
function diskFor(request: RenderRequest): Disk {
  checkOptions<Omit<RenderRequest, "stdin">>(request, requestOptions);
  return new Disk(nodeHost(request));
}
