/** The plugin's entry. The build makes it one script, which `cuekit packer install` puts behind a launcher. */
import { readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { Channels } from "../wire/channels.js";
import { acceptPacker, startedByPacker } from "../wire/handshake.js";
import { messageOf, serve } from "../wire/rpc.js";
import { dataSource } from "./data-source.js";
import { provisioner } from "./provisioner.js";
import { answerTask, taskRunner } from "./thread.js";

/** Packer 1.6 gives no arguments, and later ones `start provisioner export` or `start datasource export`. */
async function main([file = "", command, component]: readonly string[]): Promise<void> {
  if (!startedByPacker(process.env)) throw new Error("this is cuekit's plugin for Packer, and only Packer can run it");
  // Ctrl-C reaches the whole process group. It is for Packer to cancel the work, and then to end the plugin.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  const run = taskRunner(readFileSync(file, "utf8"));
  const channels = new Channels(await acceptPacker(command === undefined ? "5" : "5|0"), "server");
  const service = component === "datasource" ? dataSource(run) : provisioner(channels, run);
  await Promise.race([channels.closed, channels.main.then((stream) => serve(stream, service))]);
}

if (isMainThread) {
  main(process.argv.slice(1)).then(
    () => process.exit(0),
    (error: unknown) => {
      process.stderr.write(`${messageOf(error)}\n`);
      process.exit(1);
    },
  );
} else {
  void answerTask();
}
