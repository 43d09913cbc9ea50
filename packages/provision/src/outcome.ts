/** Evaluates a job with the engine that it names. */
import type { Data } from "@cuekit/core/data/data.js";
import type { Diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Disk } from "@cuekit/core/load/index.js";
import { type DownloadOptions, withModules } from "@cuekit/core/registry/index.js";
import { CueSession, type RunCue } from "@cuekit/core/render/engine/index.js";
import {
  contentOf,
  dataOf,
  type Evaluation,
  evaluateRequest,
  formatOf,
  type Serialization,
  withinLimits,
} from "@cuekit/core/render/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import type { Value } from "@cuekit/core/value/index.js";
import type { Job } from "./job.js";
import { spawnCue } from "./spawn-cue.js";

export interface Outcome {
  readonly data: Data;
  /** The cue engine gives none. */
  readonly value: Value | undefined;
  /** What the formats of the contents made so far could not hold. */
  readonly warnings: Diagnostic[];
  /** The whole value as one file. */
  content(serialize: Serialization | undefined): Promise<Uint8Array>;
}

/** What an adapter may do in its own way. */
export interface Hooks {
  readonly download?: DownloadOptions;
  readonly runCue?: RunCue;
  /** Attributes that the adapter acts on, and which the cue engine must therefore refuse. */
  readonly attributes?: readonly string[];
  /** The adapter takes the data apart, so the cue engine must tell the bytes in it from strings. */
  readonly readsFields?: boolean;
  /** Runs the evaluation, and so sees the value before it is exported and any error in it is thrown. */
  readonly watch?: (evaluate: () => Evaluation) => Evaluation;
}

export async function evaluateJob(disk: Disk, job: Job, hooks: Hooks = {}): Promise<Outcome> {
  if (job.engine === "cue") return evaluateWithCue(disk, job, hooks);
  const evaluate = (): Evaluation => evaluateRequest(disk, standardLibrary, job);
  const evaluation = await withModules(disk, () => hooks.watch?.(evaluate) ?? evaluate(), hooks.download);
  const { value } = evaluation;
  const data = dataOf(evaluation, job.serialize);
  const warnings: Diagnostic[] = [];
  return {
    data,
    value,
    warnings,
    content: async (serialize) => withinLimits(job, () => contentOf(data, serialize, value, warnings)),
  };
}

async function evaluateWithCue(disk: Disk, job: Job, hooks: Hooks): Promise<Outcome> {
  const { runCue = spawnCue, attributes = [], readsFields } = hooks;
  const session = new CueSession(disk, runCue, job);
  const data = await (job.tree || readsFields ? session.dataWithBytes() : session.data()).finally(() =>
    session.audit(standardLibrary, job.tree ? [...attributes, "file"] : attributes),
  );
  return {
    data,
    value: undefined,
    warnings: [],
    content: async (serialize) => session.export(formatOf(data, serialize)),
  };
}
