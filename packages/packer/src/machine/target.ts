import { randomBytes } from "node:crypto";
import { messageOf } from "@cuekit/core/diagnostic/failure.js";
import type { PlannedFile, Target } from "@cuekit/provision/target.js";
import type { CommandResult, Communicator } from "../wire/communicator.js";
import { installedMark, installScript, type Placement } from "./script.js";

export interface MachineOptions {
  readonly useSudo: boolean;
  readonly signal: AbortSignal;
}

interface Account {
  readonly isRoot: boolean;
  readonly home: string;
}

export const needsPosixShell = "cue-export needs a POSIX shell on the machine; Windows is not supported";

/** Ends the input of a command on a terminal as well, where closing the stream does not. */
const endOfInput = "\x04";

/**
 * The machine that Packer is building.
 *
 * Builders wrap a command in quoting of their own (chroot and LXD put it between double quotes), and the login shell
 * may be of any kind. So commands are single lines of fixed text without `"`, `$` or `\`, and whatever comes from
 * the user reaches the machine only inside uploaded files.
 */
export class MachineTarget implements Target {
  private readonly communicator: Communicator;
  private readonly options: MachineOptions;

  constructor(communicator: Communicator, options: MachineOptions) {
    this.communicator = communicator;
    this.options = options;
  }

  async write(files: readonly PlannedFile[]): Promise<void> {
    const account = await this.identify();
    const elevate = this.options.useSudo && !account.isRoot;
    if (elevate) await this.checkSudo();

    const name = `cuekit-${randomBytes(12).toString("hex")}`;
    const staging = `/tmp/${name}`;
    // scp takes a missing folder for the name of a file. A level further down, a late upload fails instead.
    const inbox = `${staging}/in`;
    const placements = files.map((file, index) => place(file, `${inbox}/${index}`, account));
    const script = Buffer.from(installScript(placements, `${staging}/probe`, name));

    const result = await this.stage(staging, `${elevate ? "sudo -n " : ""}sh ${inbox}/install`, async () => {
      for (const [index, file] of files.entries()) await this.upload(`${inbox}/${index}`, file.content, file.path);
      await this.upload(`${inbox}/install`, script, "the script that installs the files");
    });
    if (result.stdout.includes(installedMark)) return;
    const problem = complaint(result);
    const couldElevate = !elevate && !account.isRoot && /denied|not permitted/i.test(problem);
    throw new Error(couldElevate ? `${problem}\nhint: set use_sudo = true to write as root` : problem);
  }

  private async identify(): Promise<Account> {
    const result = await this.run("sh -c 'echo cuekit:system; uname -s; id -u; echo ~'");
    const [, system = "", user, home = ""] = /cuekit:system\r?\n(.*)\r?\n(\d+)\r?\n(.*)/.exec(result.stdout) ?? [];
    // Packer's "none" communicator reports success, and runs nothing.
    if (result.status === 0 && result.stdout + result.stderr === "") {
      throw new Error('cue-export needs a communicator to reach the machine, and not "none"');
    }
    if (user === undefined) throw new Error(`${needsPosixShell}\n${complaint(result)}`);
    if (/^(CYGWIN|MINGW|MSYS|Windows)/i.test(system)) throw new Error(needsPosixShell);
    return { isRoot: user === "0", home };
  }

  private async checkSudo(): Promise<void> {
    const result = await this.run("sh -c 'LC_ALL=C sudo -n sh -c :'");
    if (result.status === 0) return;
    const problem = complaint(result);
    const reason = /password|authentication/i.test(problem)
      ? "sudo wants a password; give this user a NOPASSWD rule, or connect as root"
      : "sudo does not work for this user";
    throw new Error(`use_sudo is set, but ${reason}\n${problem}`);
  }

  /**
   * Has `fill` upload into a private folder, and then runs `command`. One remote shell lasts through all of it and
   * removes the folder as it ends. If Packer kills the plugin, that shell's input closes, and so it ends too.
   */
  private async stage(folder: string, command: string, fill: () => Promise<void>): Promise<CommandResult> {
    const lines = [
      `mkdir -m 700 ${folder} ${folder}/in || { echo cuekit:failed; exit 1; }`,
      // An upload that is still under way may add its file while the first rm runs.
      `clean() { rm -rf ${folder} || rm -rf ${folder}; }`,
      "trap clean EXIT",
      "trap exit HUP INT TERM PIPE",
      "echo cuekit:ready",
      `read line && ${command} </dev/null`,
    ];
    const keeper = await this.communicator.start(`sh -c '${lines.join("; ")}'`);
    const { signal } = this.options;
    const giveUp = (): void => keeper.endInput(endOfInput);
    signal.addEventListener("abort", giveUp);
    try {
      if ((await keeper.prints(/cuekit:(ready|failed)/)) === "cuekit:ready") {
        await fill();
        signal.throwIfAborted();
        keeper.endInput("\n");
      }
    } finally {
      giveUp();
      await Promise.allSettled([keeper.result]);
    }
    return keeper.result;
  }

  private async upload(path: string, content: Uint8Array, description: string): Promise<void> {
    try {
      await this.communicator.upload(path, content, this.options.signal);
    } catch (error) {
      throw new Error(`cannot upload ${description} by way of /tmp: ${messageOf(error)}`);
    }
  }

  private async run(command: string): Promise<CommandResult> {
    this.options.signal.throwIfAborted();
    const started = await this.communicator.start(command);
    started.endInput("");
    return started.result;
  }
}

function place(file: PlannedFile, staged: string, { home }: Account): Placement {
  const { mode, owner, group } = file;
  const root = file.root === undefined ? undefined : remotePath(file.root, home);
  return { staged, path: remotePath(file.path, home), root, mode, owner, group };
}

/** A path with `~` resolved as scp would, and in a form that cannot pass for an option. */
function remotePath(path: string, home: string): string {
  const expanded = path.replace(/^~(?=\/|$)/, () => home);
  return /^\.?\//.test(expanded) ? expanded : `./${expanded}`;
}

/** What a failed command had to say. On a terminal, all of it comes as standard output. */
function complaint({ status, stdout, stderr }: CommandResult): string {
  const said = stderr.trim() || stdout.replace(/^cuekit:\w+\r?$/gm, "").trim();
  return said.replaceAll("\r\n", "\n") || `the command printed nothing, and its exit status was ${status}`;
}
