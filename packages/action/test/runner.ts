// Starts the committed bundle as GitHub's runner does, and reads what it leaves behind as the runner would.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { inFolder } from "../../../test/transcript.js";

export const repository = path.join(import.meta.dirname, "../../..");
export const manifest = parse(fs.readFileSync(path.join(repository, "action.yml"), "utf8"));
const bundle = fs.readFileSync(path.join(repository, manifest.runs.main));

/** Runs a step in a new workspace that holds the files. `files` of the result are those of the workspace afterwards. */
export function step(files, inputs = {}, options = {}) {
  return inFolder(files, async (workspace) => ({
    ...(await stepIn(workspace, inputs, options)),
    files: filesOf(workspace),
  }));
}

export function stepIn(workspace, inputs, { env = {}, node = process.execPath } = {}) {
  return inFolder({ [manifest.runs.main]: bundle, output: "", env: "", summary: "" }, async (temp) => {
    const variables = {
      PATH: process.env.PATH,
      HOME: temp,
      CUE_REGISTRY: "none",
      GITHUB_WORKSPACE: workspace,
      GITHUB_OUTPUT: path.join(temp, "output"),
      GITHUB_ENV: path.join(temp, "env"),
      GITHUB_STEP_SUMMARY: path.join(temp, "summary"),
      ...inputVariables(inputs),
      ...env,
    };
    const { status, stdout, stderr } = await new Promise((resolve) => {
      const options = { cwd: workspace, env: variables, maxBuffer: Number.POSITIVE_INFINITY };
      execFile(node, [path.join(temp, manifest.runs.main)], options, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? error?.signal ?? 0, stdout, stderr }),
      );
    });
    if (stderr !== "") throw new Error(`the Action wrote to standard error:\n${stderr}`);
    const read = (name) => fs.readFileSync(path.join(temp, name), "utf8");
    const files = { outputs: readPairs(read("output")), env: readPairs(read("env")), summary: read("summary") };
    return { status, ...files, ...readLog(stdout) };
  });
}

function inputVariables(inputs) {
  const unknown = Object.keys(inputs).find((name) => !Object.hasOwn(manifest.inputs, name));
  if (unknown !== undefined) throw new Error(`action.yml has no input ${unknown}`);
  return Object.fromEntries(
    Object.entries(manifest.inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      String(inputs[name] ?? input.default ?? ""),
    ]),
  );
}

/** `name=value` lines and `name<<DELIMITER` blocks. */
function readPairs(text) {
  const pairs = [];
  const lines = text.split("\n");
  for (let at = 0; at < lines.length; at++) {
    if (lines[at] === "") continue;
    const [, name, sign, rest] = /^(.+?)(=|<<)(.*)$/s.exec(lines[at]) ?? [];
    const end = sign === "<<" ? lines.indexOf(rest, at + 1) : at;
    if (name === undefined || end < 0) throw new Error(`the runner would refuse the line ${lines[at]}`);
    pairs.push([name, sign === "=" ? rest : lines.slice(at + 1, end).join("\n")]);
    at = end;
  }
  return Object.fromEntries(pairs);
}

/** `log` is all that is printed but the masks, with nothing hidden. Any command but those of the Action throws. */
function readLog(stdout) {
  const found = { error: [], warning: [], "add-mask": [] };
  const log = [];
  let resume: string | undefined;
  for (const line of stdout.split(/\r\n|\r|\n/)) {
    const command = /^\s*::([^ :]+) ?(.*?)::(.*)$/s.exec(line) ?? /##\[([^ \]]+) ?(.*?)\](.*)$/s.exec(line);
    const [, name, properties, data] = command ?? [];
    if (resume !== undefined && name === resume) resume = undefined;
    else if (resume !== undefined || command === null) log.push(line);
    else if (name === "stop-commands") resume = data;
    else if (!Object.hasOwn(found, name)) throw new Error(`the runner would obey ${line}`);
    else if (name === "add-mask") found[name].push(unescaped(data));
    else {
      const pairs = properties.split(",").filter(Boolean);
      const place = Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/, 2).map(unescaped)));
      found[name].push({ ...place, message: unescaped(data) });
      log.push(unescaped(line));
    }
  }
  if (resume !== undefined) throw new Error("the Action left commands stopped");
  return { errors: found.error, warnings: found.warning, masks: found["add-mask"], log: log.join("\n"), stdout };
}

function unescaped(text) {
  return text.replace(/%(0D|0A|3A|2C|25)/g, decodeURIComponent);
}

function filesOf(folder) {
  const names = fs.readdirSync(folder, { recursive: true });
  return Object.fromEntries(
    names
      .filter((name) => fs.lstatSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );
}

/** Each annotation as `file:line: headline`. */
export function annotated(annotations) {
  return annotations.map(({ file, line, message }) => `${file ? `${file}:${line}: ` : ""}${message.split("\n")[0]}`);
}
