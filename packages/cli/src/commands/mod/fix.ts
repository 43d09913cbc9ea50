import { fixModule } from "@cuekit/core/registry/mod/index.js";
import { defineCommand } from "../../command.js";
import { changeModule, limitArguments } from "./change.js";

export default defineCommand({
  usage: "",
  description: `Gives an old cue.mod/module.cue a language version, and moves its unknown fields under custom.legacy. A
newer one is only formatted.`,
  examples: ["cuekit mod fix"],
  flags: {},
  run({ args, io }) {
    limitArguments(args, 0);
    return changeModule(io, fixModule);
  },
});
