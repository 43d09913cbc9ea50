import type { Job } from "@cuekit/provision/job.js";
import { encodeObject, encodeSpec } from "../wire/cty.js";
import type { Service } from "../wire/rpc.js";
import { readBlock } from "./block.js";
import { checkEarly } from "./check.js";
import { jobOf, type Options, valueSchema } from "./options.js";
import type { Outputs } from "./tasks.js";
import type { RunTask } from "./thread.js";
import type { Work } from "./work.js";

const text = { type: "string" } as const;
const outputSchema = { json: text, content: text, content_base64: text } satisfies Record<keyof Outputs, unknown>;

/** One `data "cue-export"` block. */
export function dataSource(run: RunTask, work: Work): Service {
  let options: Options = {};
  let outputs: Outputs | undefined;
  const evaluate = (job: Job): Promise<Outputs> => work.run((signal) => run("outputs", job, signal));

  return {
    "Datasource.ConfigSpec": () => ({ ConfigSpec: encodeSpec(valueSchema) }),
    "Datasource.OutputSpec": () => ({ OutputSpec: encodeSpec(outputSchema) }),

    // It evaluates already, since `packer validate` goes no further.
    async "Datasource.Configure"({ Configs }): Promise<object> {
      options = readBlock(valueSchema, Configs);
      outputs = undefined;
      await checkEarly(options, async (job) => {
        outputs = await evaluate(job);
      });
      return { Error: null };
    },

    async "Datasource.Execute"(): Promise<object> {
      return { Value: encodeObject(outputs ?? (await evaluate(jobOf(options)))), Error: null };
    },
  };
}
