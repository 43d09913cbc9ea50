import { defineCommand } from "../command.js";
import { writeCueOrData } from "../cue-output.js";
import { outputFlags } from "../output.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Evaluates packages, CUE files and data files, and prints the result as CUE, with defaults taken. It need not be
concrete. With -i, an error is printed in the place of its field.`,
  examples: ["cuekit eval ./deploy -t env=prod", "cuekit eval -a -e '#Service' schema.cue"],
  flags: {
    concrete: { type: "boolean", short: "c", help: "require a concrete value, and print only its regular fields" },
    all: { type: "boolean", short: "a", help: "show optional and hidden fields" },
    "show-hidden": { type: "boolean", short: "H", help: "show hidden fields" },
    "show-optional": { type: "boolean", short: "O", help: "show optional fields" },
    "show-attributes": { type: "boolean", short: "A", help: "show attributes" },
    ...outputFlags,
  },
  run(invocation) {
    const { flags } = invocation;
    return writeCueOrData(invocation, {
      form: "evaluated",
      concrete: flags.concrete,
      hidden: flags.all || flags["show-hidden"],
      optional: flags.all || flags["show-optional"],
      attributes: flags["show-attributes"],
      ignoreErrors: flags.ignore,
    });
  },
});
