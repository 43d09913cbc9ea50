import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect } from "vitest";

export const repository = join(import.meta.dirname, "../../../..");

// What the fixture holds.
export const app = { dir: "app", package: "app" };
export const secret = "correct horse battery staple";
export const svcJson = '{\n    "port": 8080,\n    "name": "api"\n}\n';

const cleanUps: (() => void)[] = [];
afterAll(() => {
  for (const cleanUp of cleanUps.splice(0).reverse()) cleanUp();
});

/** A folder with the fixture's CUE, and with the plugin as the built command installs it. */
export class Project {
  readonly folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "packer-project-")));
  readonly env: Record<string, string>;

  constructor(
    readonly program: string,
    { flags = [], env = {} } = {},
  ) {
    cleanUps.push(() => fs.rmSync(this.folder, { recursive: true, force: true }));
    this.env = {
      PATH: process.env.PATH,
      HOME: this.folder,
      TMPDIR: this.folder,
      PACKER_PLUGIN_PATH: this.path("plugins"),
      PACKER_NO_COLOR: "1",
      CHECKPOINT_DISABLE: "1",
      CUE_REGISTRY: "none",
      ...env,
    };
    fs.chmodSync(this.folder, 0o755);
    fs.cpSync(join(import.meta.dirname, "../fixture"), this.folder, { recursive: true });
    // Node would refuse to run the plugin's file by name below this.
    this.write({ "package.json": '{"type": "module"}' });
    expect(runInstaller(["--packer", program, ...flags], this.folder, this.env)).toMatchObject({
      status: 0,
      stderr: "",
    });
  }

  path(name: string) {
    return join(this.folder, name);
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  write(files: Record<string, string>) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  /** Starts Packer in a process group of its own, as a terminal would. */
  start(...args: string[]) {
    const env = { ...this.env, PACKER_LOG: "1", PACKER_LOG_PATH: this.path("packer.log") };
    const child = spawn(this.program, args, { cwd: this.folder, env, detached: true });
    const signal = (name: string) => process.kill(-child.pid, name);
    cleanUps.push(() => child.exitCode === null && child.signalCode === null && signal("SIGKILL"));
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    const done = new Promise<{ status: number; output: string }>((resolve) => {
      child.on("close", (status) => resolve({ status, output }));
    });
    return { done, signal };
  }

  /** Starts `packer build` or `packer validate` on a template in HCL, or in JSON if it is an object. */
  startOn(command: string, template: string | object) {
    const isHcl = typeof template === "string";
    const name = isHcl ? "template.pkr.hcl" : "template.json";
    this.write({ [name]: isHcl ? template : JSON.stringify(template) });
    return this.start(command, name);
  }

  build(template: string | object) {
    return outputOf(this.startOn("build", template), 0);
  }

  log() {
    return fs.existsSync(this.path("packer.log")) ? this.read("packer.log") : "";
  }

  /** Those of the last run, by its log, since other tests may be staging too. */
  stagingFolders() {
    return [...new Set(this.log().match(/\/tmp\/cuekit-[0-9a-f]{24}/g))];
  }

  /** The staging folders that still exist, and the plugin processes that still run. */
  leftovers() {
    const processes = fs.readdirSync("/proc").filter((id) => commandLine(id).includes(this.path("plugins")));
    return [...this.stagingFolders().filter((folder) => fs.existsSync(folder)), ...processes];
  }
}

export function runInstaller(flags: string[], cwd: string, env: Record<string, string>) {
  const args = [join(repository, "dist/bin.cjs"), "packer", "install", ...flags];
  return spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
}

/** What Packer printed, once it has ended with the status given. */
export async function outputOf(run: ReturnType<Project["start"]>, expectedStatus: number) {
  const { status, output } = await run.done;
  expect(status, output).toBe(expectedStatus);
  return output;
}

function commandLine(processId: string) {
  try {
    return fs.readFileSync(`/proc/${processId}/cmdline`, "utf8");
  } catch {
    return "";
  }
}
