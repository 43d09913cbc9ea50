import { type Edit, editModule } from "@cuekit/core/registry/mod/index.js";
import { defineCommand } from "../../command.js";
import { changeModule, limitArguments } from "./change.js";

const flags = {
  module: { type: "string", value: "PATH", help: "set the module's path" },
  "language-version": { type: "string", value: "VERSION", help: "set the language version; current is the newest" },
  source: { type: "string", value: "KIND", help: "set the source to git or self" },
  "drop-source": { type: "boolean", help: "remove the source" },
  require: { type: "strings", value: "PATH@VERSION", help: "add a dependency, or change its version" },
  "drop-require": { type: "strings", value: "PATH@MAJOR", help: "remove a dependency" },
  replace: { type: "strings", value: "PATH@MAJOR=TARGET", help: "use a folder or another module for a dependency" },
  "drop-replace": { type: "strings", value: "PATH@MAJOR", help: "remove a replacement" },
} as const;

export default defineCommand({
  usage: "[flags]",
  description: `Applies its flags, in order, to cue.mod/module.cue; replacements go to cue.mod/local-module.cue. It asks no
registry.`,
  examples: ["cuekit mod edit --language-version current", "cuekit mod edit --replace example.com/lib@v0=../lib"],
  flags,
  run({ given, args, io }) {
    limitArguments(args, 0);
    const edits = given.filter((each): each is Edit => Object.hasOwn(flags, each.flag));
    return changeModule(io, (disk) => editModule(disk, edits));
  },
});
