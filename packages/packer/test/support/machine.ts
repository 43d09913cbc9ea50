// A real machine for Packer to build: this one, reached through an sshd of the test's own on loopback.
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const sshd = "/usr/sbin/sshd";
const privilegeSeparation = "/run/sshd";
/** All that the plugin may use on a machine. Root's PATH holds BusyBox's versions of these and nothing else. */
const utilities = "sh uname id mkdir rm cat ls readlink chown chgrp chmod mv".split(" ");

export type Machine = Awaited<ReturnType<typeof startMachine>>;

export async function startMachine() {
  const folder = mkdtempSync(join(tmpdir(), "packer-test-"));
  chmodSync(folder, 0o755);
  const undo = [() => rmSync(folder, { recursive: true, force: true })];
  const stop = () => {
    for (const step of undo.splice(0).reverse()) step();
  };
  try {
    const users = { sudoer: addUser("NOPASSWD: ALL"), needsPassword: addUser("ALL"), windows: addUser() };
    return { folder, users, key: join(folder, "client"), port: await startServer(users), stop };
  } catch (error) {
    stop();
    throw error;
  }

  function addUser(sudoRule?: string) {
    const name = `cuekit-${randomBytes(4).toString("hex")}`;
    const home = join(folder, name);
    // The password "*" matches nothing, yet leaves the account open to keys.
    run("useradd", "--system", "--user-group", "--password=*", "--shell=/bin/sh", `--home-dir=${home}`, name);
    undo.push(() => void run("userdel", "--force", name));
    mkdirSync(home);
    run("chown", `${name}:`, home);
    if (sudoRule !== undefined) {
      writeFileSync(`/etc/sudoers.d/${name}`, `${name} ALL=(root) ${sudoRule}\n`, { mode: 0o440 });
      undo.push(() => rmSync(`/etc/sudoers.d/${name}`));
    }
    return name;
  }

  async function startServer(users: { windows: string }) {
    for (const key of ["host", "client"])
      run("ssh-keygen", "-qt", "ecdsa", "-m", "PEM", "-N", "", "-f", join(folder, key));
    const bin = join(folder, "busybox");
    mkdirSync(bin);
    for (const name of utilities) symlinkSync(locate("busybox"), join(bin, name));
    symlinkSync(locate("scp"), join(bin, "scp"));
    if (!existsSync(privilegeSeparation)) {
      mkdirSync(privilegeSeparation);
      undo.push(() => rmdirSync(privilegeSeparation));
    }
    const port = await freePort();
    const config = `
      ListenAddress 127.0.0.1:${port}
      HostKey ${folder}/host
      AuthorizedKeysFile ${folder}/client.pub
      AuthenticationMethods publickey
      StrictModes no
      UsePAM no
      PidFile none
      Subsystem sftp internal-sftp
      Match User root
        SetEnv PATH=${bin} HOME=${folder}
      Match User ${users.windows}
        ForceCommand echo "'sh' is not recognized as an internal or external command" >&2; exit 1
    `;
    writeFileSync(join(folder, "sshd_config"), config);
    const server = spawn(sshd, ["-D", "-f", join(folder, "sshd_config"), "-E", join(folder, "sshd.log")], {
      stdio: "ignore",
    });
    undo.push(() => void server.kill());
    return port;
  }
}

function run(program: string, ...args: string[]) {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe" }).trim();
}

function locate(program: string) {
  return run("sh", "-c", 'command -v "$0"', program);
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await new Promise((resolve) => server.close(resolve));
  return port;
}
