import { vetInputs } from "@cuekit/core/render/vet.js";
import { defineCommand } from "../command.js";
import { inputFlags, readInputs } from "../inputs.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Checks packages, or checks each document of some data files against a schema. It prints nothing if all is
well.`,
  examples: ["cuekit vet -c=false ./...", "cuekit vet -d '#Service' schema.cue services.yaml"],
  flags: {
    concrete: { type: "boolean", short: "c", help: "show what is incomplete; -c=false allows it" },
    ...inputFlags,
  },
  async run({ flags, args, io }) {
    vetInputs(await readInputs(io, args, flags, { merge: false }), flags.concrete);
    return 0;
  },
});
