import { cueError } from "@cuekit/core/diagnostic/error.js";
import { getModules } from "@cuekit/core/registry/mod/index.js";
import { defineCommand } from "../../command.js";
import { changeModule } from "./change.js";

export default defineCommand({
  usage: "module[@version]...",
  description: `Requires modules, and all that they require. A version is latest (the default), a whole one, or the start
of one, such as v1 or v1.2.`,
  examples: ["cuekit mod get example.com/schemas", "cuekit mod get example.com/schemas@v1.2"],
  flags: {},
  run({ args, io }) {
    if (args.length === 0) throw cueError("usage", "mod get requires at least one module");
    return changeModule(io, (disk) => getModules(disk, args));
  },
});
