import { initModule } from "@cuekit/core/registry/mod/index.js";
import { defineCommand } from "../../command.js";
import { changeModule, limitArguments } from "./change.js";

export default defineCommand({
  usage: "[module path] [flags]",
  description: "Makes the current folder the root of a new module. The default path is cue.example.",
  examples: ["cuekit mod init example.com/app"],
  flags: {
    "language-version": { type: "string", value: "VERSION", help: "such as v0.17.0, or current (the default)" },
    source: { type: "string", value: "KIND", help: "git or self: which files are published" },
    force: { type: "boolean", short: "f", help: "accepted as in cue, where it has no effect" },
  },
  run({ flags, args, io }) {
    limitArguments(args, 1);
    const options = { languageVersion: flags["language-version"], source: flags.source };
    return changeModule(io, (disk) => initModule(disk, args[0], options));
  },
});
