import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { encodeUtf8 } from "@cuekit/core/data/text.js";
import type { Value } from "@cuekit/core/value/index.js";
import type { Io } from "../../io.js";
import { descriptorOf, type Environment, type Tool } from "./environment.js";
import { type Content, errorAt, inputs, textFor } from "./fields.js";

interface Inputs {
  readonly cmd: string | readonly string[];
  readonly dir?: string;
  readonly env: Readonly<Record<string, string>> | readonly string[];
  readonly stdin: Content | null;
  readonly mustSucceed: boolean;
}

/** What a program has written to the streams that are captured. */
type Captures = Partial<Record<"stderr" | "stdout", Uint8Array[]>>;

/** How long a program has to end by itself once it has been asked to. */
const GRACE_MILLISECONDS = 2000;

export const run: Tool = async ({ value, signal }, environment) => {
  const given = inputs<Inputs>(value, "cmd", "dir", "env", "stdin", "mustSucceed");
  const words = typeof given.cmd === "string" ? (given.cmd.match(/\S+/g) ?? []) : given.cmd;
  if (!words[0]) throw errorAt(value.lookup(["cmd"]), "invalid", "empty command");
  const captured = (["stderr", "stdout"] as const).filter((name) => !isNull(value.lookup([name])));
  const captures: Captures = Object.fromEntries(captured.map((name) => [name, []]));

  const problem = await execute(words, given, captures, environment, signal).catch((error: Error) => {
    captures.stderr?.push(encodeUtf8(error.message));
    return error.message;
  });
  if (problem !== undefined && given.mustSucceed) {
    throw new Error(`command [${words.map((word) => JSON.stringify(word)).join(" ")}] failed: ${problem}`);
  }
  const outputs = captured.map((name) => [name, textFor(value.lookup([name]), Buffer.concat(captures[name] ?? []))]);
  return { ...Object.fromEntries(outputs), success: problem === undefined };
};

function isNull(field: Value): boolean {
  return (field.default() ?? field).kinds.includes("null");
}

/** Resolves to how the program ended, unless it succeeded. Rejects if it could not start. */
async function execute(
  [name = "", ...args]: readonly string[],
  given: Inputs,
  captures: Captures,
  environment: Environment,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { io } = environment;
  const cwd = environment.resolve(given.dir || ".");
  if (!fs.statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`chdir ${given.dir}: no such directory`);
  const child = spawn(findProgram(name, io), args, {
    argv0: name,
    cwd,
    env: variablesOf(given.env) ?? { ...io.env, ...(given.dir && { PWD: path.resolve(cwd) }) },
    stdio: [
      (given.stdin === null ? descriptorOf(io.stdin) : undefined) ?? "pipe",
      (captures.stdout ? undefined : descriptorOf(io.stdout)) ?? "pipe",
      (captures.stderr ? undefined : descriptorOf(io.stderr)) ?? "pipe",
    ],
  });
  await once(child, "spawn");
  feed(child.stdin, given.stdin ?? io.stdin);
  drain(child.stdout, captures.stdout ?? io.stdout);
  drain(child.stderr, captures.stderr ?? io.stderr);

  const cancel = (): void => end(child);
  if (signal.aborted) cancel();
  signal.addEventListener("abort", cancel);
  const [status, cause] = await once(child, "close").finally(() => signal.removeEventListener("abort", cancel));
  if (status === 0) return undefined;
  return status === null ? `signal: ${cause}` : `exit status ${status}`;
}

/** As in `cue`, it is the PATH of the command that counts, not that of the task, and no relative folder on it. */
function findProgram(name: string, { env }: Io): string {
  if (name.includes("/") || process.platform === "win32") return name;
  const folders = (env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const found = folders.map((folder) => path.join(folder, name)).find(isExecutable);
  if (found === undefined) throw new Error(`exec: ${JSON.stringify(name)}: executable file not found in $PATH`);
  return found;
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A task that names any variable gets those alone. */
function variablesOf(env: Inputs["env"]): Record<string, string> | undefined {
  const entries = Array.isArray(env) ? env.map((entry) => entry.split(/=(.*)/s, 2)) : Object.entries(env);
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

function feed(pipe: Writable | null, input: Content | Readable): void {
  if (pipe === null) return;
  // A program need not read its input.
  pipe.on("error", () => undefined);
  if (typeof input === "string" || input instanceof Uint8Array) pipe.end(input);
  else input.pipe(pipe);
}

function drain(pipe: Readable | null, sink: Uint8Array[] | Writable): void {
  pipe?.on("data", (chunk) => (Array.isArray(sink) ? sink.push(chunk) : sink.write(chunk)));
}

function end(child: ChildProcess): void {
  child.kill("SIGTERM");
  const timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MILLISECONDS);
  child.once("close", () => clearTimeout(timer));
  // The program's own children could hold these open for ever.
  child.stdout?.destroy();
  child.stderr?.destroy();
}
