import { currentLanguageVersion } from "@cuekit/core/syntax/index.js";
import { defineCommand } from "../command.js";
import { write } from "../io.js";
import { version } from "../version.js";

export default defineCommand({
  usage: "",
  description: "Prints the version of cuekit, and that of the CUE language which it implements.",
  examples: ["cuekit version"],
  flags: {},
  async run({ io }) {
    await write(io.stdout, `cuekit ${version}\nCUE language ${currentLanguageVersion}\n`);
    return 0;
  },
});
