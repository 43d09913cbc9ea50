/** Errors that name the input at fault. */
import { CueError, cueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { type Disk, loadRequest, Problems } from "@cuekit/core/load/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import type { Job } from "@cuekit/provision/job.js";

export function badInput(name: string, problem: string): CueError {
  return cueError("usage", `input ${name}: ${problem}`);
}

/** Runs a step whose errors are all faults of one input. */
export function checkInput<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof CueError ? new CueError(error.diagnostics.map((each) => naming(name, each))) : error;
  }
}

/** Names the input in those errors of an evaluation that come from one. `expression` is the input that holds it. */
export function blameInputs(error: unknown, disk: Disk, job: Job, expression: string): unknown {
  if (!(error instanceof CueError)) return error;
  const loads = (tags: Job["tags"]): boolean =>
    new Problems().attempt(() => loadRequest(disk, standardLibrary, { ...job, tags })) !== undefined;
  const areTagsWrong = error.code === "load" && Boolean(job.tags?.length) && !loads(job.tags) && loads([]);
  const sources = new Map([
    ["values", "values"],
    ["expression", expression],
  ]);
  return new CueError(
    error.diagnostics.map((each) => {
      const source = each.path.length === 0 ? sources.get(each.positions[0]?.file ?? "") : undefined;
      const input = areTagsWrong ? "tags" : source;
      return input === undefined ? each : naming(input, each);
    }),
  );
}

function naming(input: string, diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, message: `input ${input}: ${diagnostic.message}` };
}
