/** The work that takes the evaluator. It runs in a worker thread, so its arguments and results are plain data. */
import { isUtf8 } from "node:buffer";
import { headline } from "@cuekit/core/diagnostic/error.js";
import { encode } from "@cuekit/core/encoding/index.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import type { Job } from "@cuekit/provision/job.js";
import { evaluateJob, type Outcome } from "@cuekit/provision/outcome.js";
import { planFiles } from "@cuekit/provision/plan.js";
import type { PlannedFile } from "@cuekit/provision/target.js";

/** Packer wants every block of a data source to give the same attributes, so free-form data travels as JSON. */
export type Outputs = Readonly<Record<"json" | "content" | "content_base64", string>>;

interface Plan {
  readonly files: readonly PlannedFile[];
  readonly warnings: readonly string[];
}

export const tasks = {
  async plan(job: Job): Promise<Plan> {
    const outcome = await evaluate(job);
    const files = await planFiles(outcome, job);
    return { files, warnings: outcome.warnings.map(headline) };
  },

  async outputs(job: Job): Promise<Outputs> {
    const outcome = await evaluate(job);
    const content = Buffer.from(await outcome.content(job.serialize ?? "json"));
    return {
      json: Buffer.from(encode("json", outcome.data)).toString(),
      content: isUtf8(content) ? content.toString() : "",
      content_base64: content.toString("base64"),
    };
  },
};

function evaluate(job: Job): Promise<Outcome> {
  return evaluateJob(new Disk(nodeHost()), job);
}
