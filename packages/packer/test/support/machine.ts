// A real machine for Packer to build: this one, reached through an sshd of the test's own on loopback.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, vi } from "vitest";

const sshd = "/usr/sbin/sshd";
/** All that the plugin may use on a machine. Root's PATH holds BusyBox's versions of these, and scp. */
const utilities = "sh uname id mkdir rm cat ls readlink chown chgrp chmod mv".split(" ");

export const patiently = { timeout: 60_000, interval: 20 };

export class Machine {
  /** What this computer lacks for that. */
  static readonly needs = [
    ...(process.getuid?.() === 0 ? [] : ["root (to make users)"]),
    ...[sshd, "useradd", "sudo", "busybox", "scp"].filter((program) => !locate(program)),
  ];

  folder: string;
  key: string;
  port: number;
  /** The names of throw-away users. For `stalled`, every upload but that of a first file hangs. */
  users: Record<"sudoer" | "needsPassword" | "windows" | "stalled", string>;
  private readonly undo: (() => void)[] = [];

  /** A machine that runs for as long as the current suite. */
  static forSuite() {
    const machine = new Machine();
    beforeAll(() => machine.start());
    afterAll(() => {
      for (const step of machine.undo.reverse()) step();
    });
    return machine;
  }

  /** The settings of a builder. */
  login(user = "root") {
    return { ssh_host: "127.0.0.1", ssh_port: this.port, ssh_username: user, ssh_private_key_file: this.key };
  }

  private async start() {
    this.folder = fs.mkdtempSync(join(tmpdir(), "packer-machine-"));
    this.undo.push(() => fs.rmSync(this.folder, { recursive: true, force: true }));
    fs.chmodSync(this.folder, 0o755);
    this.key = join(this.folder, "client");
    for (const key of [this.key, join(this.folder, "host")]) {
      run("ssh-keygen", "-qt", "ecdsa", "-m", "PEM", "-N", "", "-f", key);
    }
    this.users = {
      sudoer: this.addUser("NOPASSWD: ALL"),
      needsPassword: this.addUser("ALL"),
      windows: this.addUser(),
      stalled: this.addUser(),
    };
    this.addPrograms();
    await this.serve();
  }

  private addUser(sudoRule?: string) {
    const name = `cuekit-${randomBytes(4).toString("hex")}`;
    const home = join(this.folder, name);
    // The password "*" matches nothing, yet leaves the account open to keys.
    run("useradd", "--system", "--user-group", "--password=*", "--shell=/bin/sh", `--home-dir=${home}`, name);
    this.undo.push(() => run("userdel", "--force", name));
    fs.mkdirSync(home);
    run("chown", `${name}:`, home);
    if (sudoRule !== undefined) {
      fs.writeFileSync(`/etc/sudoers.d/${name}`, `${name} ALL=(root) ${sudoRule}\n`, { mode: 0o440 });
      this.undo.push(() => fs.rmSync(`/etc/sudoers.d/${name}`));
    }
    return name;
  }

  private addPrograms() {
    const [minimal, stalling] = [join(this.folder, "minimal"), join(this.folder, "stalling")];
    for (const folder of [minimal, stalling]) fs.mkdirSync(folder);
    const busybox = locate("busybox");
    for (const name of utilities) fs.symlinkSync(busybox, join(minimal, name));
    fs.symlinkSync(locate("scp"), join(minimal, "scp"));
    // The last argument is the staging folder.
    const scp = `#!/bin/sh\nfor last do :; done\n[ -e "$last/0" ] || exec ${locate("scp")} "$@"\ncat >/dev/null\n`;
    fs.writeFileSync(join(stalling, "scp"), scp, { mode: 0o755 });
  }

  private async serve() {
    const { folder, users } = this;
    this.port = await freePort();
    const config = `
      ListenAddress 127.0.0.1:${this.port}
      HostKey ${folder}/host
      AuthorizedKeysFile ${this.key}.pub
      AuthenticationMethods publickey
      MaxStartups 100
      StrictModes no
      UsePAM no
      PidFile none
      Subsystem sftp internal-sftp
      Match User root
        SetEnv PATH=${folder}/minimal HOME=${folder}
      Match User ${users.stalled}
        SetEnv PATH=${folder}/stalling:${folder}/minimal
      Match User ${users.windows}
        ForceCommand echo "'sh' is not recognized as an internal or external command" >&2; exit 1
    `;
    const [configFile, log] = [join(folder, "sshd_config"), join(folder, "sshd.log")];
    fs.writeFileSync(configFile, config);
    // sshd insists on this folder, which is otherwise made when its service starts.
    fs.mkdirSync("/run/sshd", { recursive: true });
    const server = spawn(sshd, ["-D", "-f", configFile, "-E", log], { stdio: "ignore" });
    this.undo.push(() => server.kill());
    await vi.waitFor(() => expect(fs.readFileSync(log, "utf8")).toContain("Server listening"), patiently);
  }
}

/** Such as `644 root:root`. */
export function describeFile(path: string) {
  return run("stat", "-c", "%a %U:%G", path);
}

function run(program: string, ...args: string[]) {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe" }).trim();
}

function locate(program: string) {
  return spawnSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" }).stdout?.trim();
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await new Promise((resolve) => server.close(resolve));
  return port;
}
