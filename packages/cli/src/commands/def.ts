import { defineCommand } from "../command.js";
import { writeCueOrData } from "../cue-output.js";
import { outputFlags } from "../output.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Prints a configuration as one CUE file that evaluates to the same value. References, defaults, constraints and
doc comments are kept.`,
  examples: ["cuekit def ./schema -o schema.cue", "cuekit def -e '#Service' --inline-imports"],
  flags: {
    "inline-imports": { type: "boolean", help: "copy what is used of imported packages, except the standard library" },
    "show-attributes": { type: "boolean", short: "A", help: "accepted as in cue; attributes are always shown" },
    ...outputFlags,
  },
  run: (invocation) =>
    writeCueOrData(invocation, { form: "definition", inlineImports: invocation.flags["inline-imports"] }),
});
