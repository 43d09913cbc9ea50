import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { defaultPluginVersion, installPlugin } from "@cuekit/packer/install/install.js";
import { defineCommand } from "../command.js";
import { write } from "../io.js";

export default defineCommand({
  usage: "[flags]",
  description: `Installs the cue-export provisioner and data source where your version of Packer looks for plugins:
in PACKER_PLUGIN_PATH if that is set, and otherwise in Packer's own folder. The plugin needs only Node.`,
  examples: ["cuekit packer install", "cuekit packer install --source github.com/OWNER/cue"],
  flags: {
    source: { type: "string", value: "ADDRESS", help: "the address that a required_plugins block names" },
    "plugin-version": {
      type: "string",
      value: "X.Y.Z",
      help: `the version that the plugin reports (default ${defaultPluginVersion})`,
    },
    packer: { type: "string", value: "PROGRAM", help: "the Packer to install for (default: packer, on the PATH)" },
  },
  async run({ flags, args, io }) {
    if (args.length > 0) throw cueError("usage", `packer install takes no arguments, and was given "${args[0]}"`);
    const { path, packer } = await installPlugin({
      bundle: readBundle(),
      source: flags.source,
      pluginVersion: flags["plugin-version"],
      packer: flags.packer,
      cwd: io.cwd,
      env: io.env,
    });
    await write(io.stdout, `Installed the plugin for Packer ${packer.major}.${packer.minor} as ${path}\n`);
    return 0;
  },
});

/** The package finds itself by name, wherever the build has put this module. */
function readBundle(): string {
  const manifest = createRequire(import.meta.url).resolve("cuekit/package.json");
  return readFileSync(join(dirname(manifest), "dist/packer-plugin.cjs"), "utf8");
}
