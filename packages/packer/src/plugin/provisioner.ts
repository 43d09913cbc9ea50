import { MachineTarget } from "../machine/target.js";
import type { Channels } from "../wire/channels.js";
import { PackerCommunicator } from "../wire/communicator.js";
import { encodeSpec } from "../wire/cty.js";
import { Client, type Fields, isFields, type Service } from "../wire/rpc.js";
import { readBlock } from "./block.js";
import { checkEarly } from "./check.js";
import { jobOf, provisionerSchema } from "./options.js";
import type { RunTask } from "./thread.js";

/** One `provisioner "cue-export"` block. */
export function provisioner(channels: Channels, run: RunTask): Service {
  let configs: unknown;
  let isChecked = false;
  let running: AbortController | undefined;

  /** `build` holds the machine's credentials, and must never be shown. */
  async function provision(client: Client, build: Fields, signal: AbortSignal): Promise<void> {
    checkConnection(build.ConnType);
    const options = readBlock(provisionerSchema, configs, build);
    const files = await run("plan", jobOf(options), signal);
    const what = options.tree ? `${files.length} ${files.length === 1 ? "file" : "files"} below ` : "";
    await client.call("Ui.Say", `Writing ${what}${options.dest} from CUE`);
    const useSudo = options.use_sudo ?? false;
    await new MachineTarget(new PackerCommunicator(client, channels), { useSudo, signal }).write(files);
  }

  return {
    "Provisioner.ConfigSpec": () => ({ ConfigSpec: encodeSpec(provisionerSchema) }),

    async "Provisioner.Prepare"({ Configs }): Promise<void> {
      configs = Configs;
      // Packer prepares again just before Provision, which evaluates anyway.
      if (isChecked) return;
      await checkEarly(readBlock(provisionerSchema, configs), (job) => run("plan", job));
      isChecked = true;
    },

    async "Provisioner.Provision"({ GeneratedData, StreamID }): Promise<void> {
      running = new AbortController();
      const { signal } = running;
      const client = new Client(await channels.dial(Number(StreamID)));
      try {
        await provision(client, isFields(GeneratedData) ? GeneratedData : {}, signal);
      } catch (error) {
        throw signal.aborted ? signal.reason : error;
      } finally {
        client.close();
      }
    },

    "Provisioner.Cancel": () => running?.abort(new Error("cue-export was cancelled")),
  };
}

function checkConnection(type: unknown): void {
  if (type === "winrm") throw new Error("cue-export needs a POSIX shell on the machine; Windows is not supported");
  if (type === "none") throw new Error('cue-export needs a communicator to reach the machine, and this one is "none"');
}
