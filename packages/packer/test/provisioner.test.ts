import { expect, test } from "vitest";
import { provisioner } from "../src/plugin/provisioner.js";
import { Work } from "../src/plugin/work.js";
import { Channels } from "../src/wire/channels.js";
import { connect } from "./support/connection.js";

// Real Packer would get this far only with a WinRM server to connect to.
test("a machine that is reached by WinRM is refused", async () => {
  const [near, far] = connect();
  const packer = new Channels(near, "client");
  const service = provisioner(new Channels(far, "server"), () => expect.unreachable(), new Work());
  const argument = { GeneratedData: { ConnType: "winrm" }, StreamID: packer.offer().number };
  await expect(service["Provisioner.Provision"](argument)).rejects.toThrow("Windows is not supported");
});
