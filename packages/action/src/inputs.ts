/** Reads and checks the step's inputs. */
import path from "node:path";
import { getInput, getMultilineInput } from "@actions/core";
import { Disk, parseArguments } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import type { DownloadOptions } from "@cuekit/core/registry/index.js";
import { parseEngine } from "@cuekit/core/render/engine/index.js";
import { type Job, parseJob, parseMode } from "@cuekit/provision/job.js";
import { badInput, checkInput } from "./bad-input.js";
import { expandGlobs } from "./globs.js";
import type { Secrets } from "./secrets.js";

const loading = ["module", "tags", "inject-vars", "values", "engine", "registry-token"];

/** The inputs of each command, besides those that all have. Any other is refused, since it would be ignored. */
const inputsOf = {
  render: [
    ...loading,
    "fill-required",
    "expression",
    "serialize",
    "dest",
    "file-mode",
    "tree",
    "check",
    "outputs",
    "env",
  ],
  vet: [...loading, "schema", "concrete"],
  fmt: ["check"],
};

const switches = ["inject-vars", "fill-required", "tree", "check", "outputs", "env", "concrete"];

export interface Settings {
  readonly command: keyof typeof inputsOf;
  /** It works from the working directory. */
  readonly disk: Disk;
  /** For `vet`, its expression is the schema. */
  readonly job: Job;
  readonly download: DownloadOptions;
  readonly check: boolean;
  readonly outputs: boolean;
  readonly env: boolean;
  readonly concrete: boolean;
}

export async function readSettings(workspace: string, secrets: Secrets): Promise<Settings> {
  const registryToken = text("registry-token");
  if (registryToken !== undefined) secrets.mask(registryToken);
  const command = readCommand();
  const disk = openWorkingDirectory(workspace);
  secrets.watch(disk);
  const job = parseJob({
    dir: readDir(disk, command),
    module: text("module"),
    package: text("package"),
    files: await readFiles(disk),
    expression: text("expression") ?? text("schema"),
    tags: getMultilineInput("tags"),
    injectVars: isOn("inject-vars"),
    // The indentation of the first line and the end of the last mean something in YAML.
    values: text("values") && getInput("values", { trimWhitespace: false }),
    fillRequired: isOn("fill-required"),
    serialize: text("serialize"),
    dest: text("dest"),
    fileMode: readFileMode(),
    tree: isOn("tree"),
    engine: text("engine"),
  });
  const check = isOn("check");
  if (check && command === "render" && !job.dest) throw badInput("check", "needs dest, the file or folder to compare");
  if (job.engine === "cue") {
    const refused = ["registry-token", "fill-required"].find(isGiven);
    if (refused !== undefined) throw badInput(refused, "cannot be used with the cue engine");
  }
  const switched = { check, outputs: isOn("outputs"), env: isOn("env"), concrete: isOn("concrete") };
  return { command, disk, job, download: { registryToken }, ...switched };
}

function readCommand(): Settings["command"] {
  const name = text("command") ?? "render";
  if (!Object.hasOwn(inputsOf, name)) throw badInput("command", `must be render, vet or fmt, not "${name}"`);
  const command = name as Settings["command"];
  const stray = Object.values(inputsOf)
    .flat()
    .find((input) => !inputsOf[command].includes(input) && isGiven(input));
  if (stray !== undefined) throw badInput(stray, `does not apply to the command ${command}`);
  return command;
}

function openWorkingDirectory(workspace: string): Disk {
  const name = text("working-directory") ?? ".";
  const disk = new Disk(nodeHost({ cwd: path.resolve(workspace, name) }));
  if (disk.kindOf(disk.host.cwd) !== "directory") throw badInput("working-directory", `"${name}" is not a folder`);
  return disk;
}

function readDir(disk: Disk, command: Settings["command"]): string | undefined {
  const dir = text("dir");
  if (dir === undefined) return undefined;
  if (command === "render" && isPattern(dir)) throw badInput("dir", "must be one folder for the command render");
  if (disk.kindOf(disk.resolve(topOf(dir))) !== "directory") throw badInput("dir", `"${dir}" is not a folder`);
  return dir;
}

export function isPattern(dir: string): boolean {
  return topOf(dir) !== dir;
}

/** The folder that a pattern starts from. */
export function topOf(dir: string): string {
  return dir.replace(/(?<=^|[/\\])\.\.\.$/, ".");
}

async function readFiles(disk: Disk): Promise<string[]> {
  const words = await expandGlobs(disk, getMultilineInput("files").filter(Boolean));
  const [untyped] = checkInput("files", () => parseArguments(words)).packages;
  if (untyped === undefined) return words;
  throw badInput("files", `${disk.display(untyped)} has no extension; put a line such as yaml: before it`);
}

function readFileMode(): string | undefined {
  const mode = text("file-mode");
  checkInput("file-mode", () => parseMode(mode));
  if (mode !== undefined && !isGiven("dest")) throw badInput("file-mode", "needs dest, the file to write");
  return mode;
}

function text(name: string): string | undefined {
  return getInput(name) || undefined;
}

function isOn(name: string): boolean {
  const value = text(name) ?? "false";
  if (!/^(true|false)$/i.test(value)) throw badInput(name, `must be true or false, not "${value}"`);
  return value.toLowerCase() === "true";
}

/** The runner fills in defaults, so an input at its default counts as not given. */
function isGiven(name: string): boolean {
  if (name === "engine") return parseEngine(text(name)) === "cue";
  return switches.includes(name) ? isOn(name) : text(name) !== undefined;
}
