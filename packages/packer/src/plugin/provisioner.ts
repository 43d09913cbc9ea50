import { MachineTarget, needsPosixShell } from "../machine/target.js";
import type { Channels } from "../wire/channels.js";
import { PackerCommunicator } from "../wire/communicator.js";
import { encodeSpec } from "../wire/cty.js";
import { Client, type Fields, isFields, type Service } from "../wire/rpc.js";
import { readBlock } from "./block.js";
import { checkEarly } from "./check.js";
import { jobOf, provisionerSchema } from "./options.js";
import type { RunTask } from "./thread.js";
import type { Work } from "./work.js";

/** One `provisioner "cue-export"` block. */
export function provisioner(channels: Channels, run: RunTask, work: Work): Service {
  let configs: unknown;
  let isChecked = false;

  /** `build` holds the machine's credentials, and must never be shown. */
  async function provision(client: Client, build: Fields, signal: AbortSignal): Promise<void> {
    if (build.ConnType === "winrm") throw new Error(needsPosixShell);
    const options = readBlock(provisionerSchema, configs, build);
    const { files, warnings } = await run("plan", jobOf(options), signal);
    const what = options.tree ? `${files.length} ${files.length === 1 ? "file" : "files"} below ` : "";
    await client.call("Ui.Say", `Writing ${what}${options.dest} from CUE`);
    for (const warning of warnings) await client.call("Ui.Error", `warning: ${warning}`);
    const useSudo = options.use_sudo ?? false;
    await new MachineTarget(new PackerCommunicator(client, channels), { useSudo, signal }).write(files);
  }

  return {
    "Provisioner.ConfigSpec": () => ({ ConfigSpec: encodeSpec(provisionerSchema) }),

    async "Provisioner.Prepare"({ Configs }): Promise<void> {
      configs = Configs;
      // Packer prepares again just before Provision, which evaluates anyway.
      if (isChecked) return;
      const options = readBlock(provisionerSchema, configs);
      await work.run((signal) => checkEarly(options, (job) => run("plan", job, signal)));
      isChecked = true;
    },

    "Provisioner.Provision": ({ GeneratedData, StreamID }) =>
      work.run(async (signal) => {
        const client = new Client(await channels.dial(Number(StreamID)));
        try {
          await provision(client, isFields(GeneratedData) ? GeneratedData : {}, signal);
        } finally {
          client.close();
        }
      }),

    "Provisioner.Cancel": () => work.cancel(),
  };
}
