import { CueError, type DiagnosticCode } from "@cuekit/core/diagnostic/error.js";
import type { Job } from "@cuekit/provision/job.js";
import { isUnknown } from "./block.js";
import { jobOf, type Options, valueSchema } from "./options.js";

/** Faults that more tags or more files would not mend. */
const lasting: readonly DiagnosticCode[] = ["syntax", "conflict", "not-allowed"];

/**
 * Reports what can be told before a machine starts. Packer has put stand-ins in place of the values that come later,
 * and a template must not be refused for those.
 */
export async function checkEarly(options: Options, evaluate: (job: Job) => Promise<unknown>): Promise<void> {
  const unknown = Object.entries(options).flatMap(([name, value]) => (isUnknown(value) ? [name] : []));
  const known = Object.entries(options).filter(([name]) => name === "dest" || !unknown.includes(name));
  const job = jobOf(Object.fromEntries(known));
  if (unknown.some((name) => Object.hasOwn(valueSchema, name))) return;
  try {
    await evaluate(job);
  } catch (error) {
    // The stand-in for a whole list is an empty one.
    const mayBeUnknown = options.tags?.length === 0 || options.files?.length === 0;
    if (!mayBeUnknown || !(error instanceof CueError)) throw error;
    const certain = error.diagnostics.filter(({ code }) => lasting.includes(code));
    if (certain.length > 0) throw new CueError(certain);
  }
}
