import { tidyModule } from "@cuekit/core/registry/mod/index.js";
import { defineCommand } from "../../command.js";
import { changeModule, limitArguments } from "./change.js";

export default defineCommand({
  usage: "[flags]",
  description: "Adds the latest version of each module that an import lacks, and removes those that nothing imports.",
  examples: ["cuekit mod tidy", "cuekit mod tidy --check"],
  flags: {
    check: { type: "boolean", help: "change nothing, and fail if the dependencies are not tidy" },
    "local-only": { type: "boolean", help: "change only cue.mod/local-module.cue" },
  },
  run({ flags, args, io }) {
    limitArguments(args, 0);
    return changeModule(io, (disk) => tidyModule(disk, { check: flags.check, localOnly: flags["local-only"] }));
  },
});
