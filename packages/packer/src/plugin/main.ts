/** The plugin's entry. The build makes it one script, which `cuekit packer install` puts behind a launcher. */

import { readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { messageOf } from "@cuekit/core/diagnostic/failure.js";
import { Channels } from "../wire/channels.js";
import { acceptPacker, startedByPacker } from "../wire/handshake.js";
import { serve } from "../wire/rpc.js";
import { dataSource } from "./data-source.js";
import { provisioner } from "./provisioner.js";
import { answerTask, taskRunner } from "./thread.js";
import { Work } from "./work.js";

/** Packer 1.6 gives no arguments, and later ones `start provisioner export` or `start datasource export`. */
async function main([file = "", command, component]: readonly string[]): Promise<void> {
  if (!startedByPacker(process.env)) throw new Error("this is cuekit's plugin for Packer, and only Packer can run it");
  const work = new Work();
  // Ctrl-C reaches the whole process group. Packer waits for the call in progress, and then ends the plugin itself.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => work.cancel());
  const run = taskRunner(readFileSync(file, "utf8"));
  const channels = new Channels(await acceptPacker(command === undefined ? "5" : "5|0"), "server");
  const service = component === "datasource" ? dataSource(run, work) : provisioner(channels, run, work);
  const fault = await Promise.race([channels.closed, channels.main.then((stream) => serve(stream, service))]);
  if (fault) throw fault;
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
