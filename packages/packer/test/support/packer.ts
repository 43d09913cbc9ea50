// Real Packer, of each generation that can be installed, with the plugin as the built command installs it.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";
import { type Machine, sshd } from "./machine.js";

export const repository = fileURLToPath(new URL("../../../..", import.meta.url));
export const cuekit = join(repository, "dist/bin.cjs");

/** `PACKER_PROGRAMS` lists programs, as PATH lists folders. Each generation takes the first that is of it. */
const programs = (process.env.PACKER_PROGRAMS ?? "packer").split(delimiter).map((program) => {
  const { stdout } = spawnSync(program, ["version"], { env: { ...process.env, CHECKPOINT_DISABLE: "1" } });
  return { program, minor: Number(/^Packer v1\.(\d+)/.exec(String(stdout))?.[1]) };
});

export const generations = [
  { name: "Packer 1.6", isModern: false, program: programs.find(({ minor }) => minor === 6)?.program },
  { name: "Packer 1.7 or later", isModern: true, program: programs.find(({ minor }) => minor > 6)?.program },
];

export const machineNeeds = [
  ...(process.getuid?.() === 0 ? [] : ["root, to make users"]),
  ...(existsSync(sshd) ? [] : ["sshd"]),
  ...["sudo", "busybox", "scp"].filter((name) => spawnSync("sh", ["-c", `command -v ${name}`]).status !== 0),
];

/** Tests that are skipped where something is missing, except in CI, which must skip nothing. */
export function describeWith(name: string, missing: string[], body: () => void) {
  if (missing.length === 0) return describe(name, body);
  const message = `${name}: needs ${missing.join(", ")} (see .ci/packer)`;
  test(message, ({ skip }) => {
    if (process.env.CI === "true") throw new Error(message);
    console.warn(`skipped ${message}`);
    skip();
  });
}

/** A folder of templates and CUE, with a plugin folder of its own. */
export class Project {
  readonly folder: string;
  readonly env: Record<string, string>;

  constructor(
    readonly program: string,
    parent: string,
    files: Record<string, string>,
    installFlags: string[] = [],
  ) {
    this.folder = mkdtempSync(join(parent, "project-"));
    this.env = {
      PATH: process.env.PATH,
      HOME: this.folder,
      PACKER_PLUGIN_PATH: this.path("plugins"),
      PACKER_NO_COLOR: "1",
      CHECKPOINT_DISABLE: "1",
      CUE_REGISTRY: "none",
    };
    // Node would refuse to run the plugin's file by name below this.
    this.write({ "package.json": '{"type": "module"}', ...files });
    const args = [cuekit, "packer", "install", "--packer", program, ...installFlags];
    const { status, stderr } = spawnSync(process.execPath, args, { env: this.env });
    if (status !== 0) throw new Error(String(stderr));
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(files: Record<string, string>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  /** Starts Packer in a process group of its own, as a terminal would. */
  start(args: string[], env = {}) {
    const child = spawn(this.program, args, { cwd: this.folder, env: { ...this.env, ...env }, detached: true });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    const done = new Promise<{ status: number; output: string }>((resolve) => {
      child.on("close", (status) => resolve({ status, output }));
    });
    return { done, output: () => output, interrupt: () => process.kill(-child.pid, "SIGINT") };
  }

  run(args: string[], env = {}) {
    return this.start(args, env).done;
  }

  /** The plugin processes that are running from this project's folder. */
  plugins() {
    return readdirSync("/proc").filter((id) => {
      try {
        return readFileSync(`/proc/${id}/cmdline`, "utf8").includes(this.path("plugins"));
      } catch {
        return false;
      }
    });
  }
}

export function login(machine: Machine, user = "root") {
  return { ssh_host: "127.0.0.1", ssh_port: machine.port, ssh_username: user, ssh_private_key_file: machine.key };
}

/** An HCL block. A string stays text, and `raw` gives an HCL expression. */
export function block(header: string, attributes: Record<string, unknown>) {
  const spell = (value) => value.hcl ?? JSON.stringify(value).replaceAll("${", () => "$${");
  const lines = Object.entries(attributes).map(([name, value]) => `  ${name} = ${spell(value)}\n`);
  return `${header} {\n${lines.join("")}}\n`;
}

export function raw(hcl: string) {
  return { hcl };
}

/** A template with a `null` builder for each source, and a `cue-export` provisioner for each step. */
export function template(sources: Record<string, object>, steps: object[]) {
  const names = Object.keys(sources).map((name) => `source.null.${name}`);
  return [
    ...Object.entries(sources).map(([name, settings]) => block(`source "null" "${name}"`, settings)),
    `build {\nsources = ${JSON.stringify(names)}\n`,
    ...steps.map((step) => block('provisioner "cue-export"', step)),
    "}\n",
  ].join("");
}
