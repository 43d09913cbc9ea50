import { parseDestination } from "@cuekit/core/render/export.js";
import { defineCommand } from "../command.js";
import { fillRequiredFlag } from "../inputs.js";
import { outputFlags, writeData } from "../output.js";

export default defineCommand({
  usage: "[inputs] [flags]",
  description: `Evaluates packages, CUE files and data files, and prints the result as data, in JSON by default.
Without inputs it takes the package in the current folder.`,
  examples: [
    "cuekit export ./deploy -t env=prod --out yaml",
    "cuekit export .:web values.yaml -e service -o service.toml",
    "cuekit export services.yaml -l 'strings.ToLower(kind)' -l name",
  ],
  flags: {
    escape: { type: "boolean", help: "escape <, > and & in JSON" },
    "fill-required": fillRequiredFlag,
    ...outputFlags,
  },
  async run(invocation) {
    const { flags } = invocation;
    const { file, encoding } = parseDestination(flags.out, flags.outfile, "json");
    if (encoding !== "cue") return writeData(invocation, file, encoding, flags.escape);
    const { writeCue } = await import("../cue-output.js");
    return writeCue(invocation, file, { form: "data" });
  },
});
