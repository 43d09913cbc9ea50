import { cueError } from "@cuekit/core/diagnostic/error.js";
import { defaultPluginVersion, installPlugin } from "@cuekit/packer/install/install.js";
import { readBundle } from "../bundle.js";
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
      bundle: readBundle("packer-plugin.cjs"),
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
