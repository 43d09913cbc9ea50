/** `cuekit/cmd`. All that it exports is promised for good. */

import type { Readable, Writable } from "node:stream";
import { aBoolean, anObject, aString, checkArgument, checkOptions, strings } from "@cuekit/core/diagnostic/options.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { withModules } from "@cuekit/core/registry/index.js";
import type { Value } from "@cuekit/core/value/index.js";
import { type CommandSummary, commandsOf, runWorkflow } from "./commands.js";
import { loadTools, type ToolOptions } from "./load.js";

export type { CommandSummary };

export interface CommandOptions extends ToolOptions {
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
  /** The environment of the tasks. The default is that of the process. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
}

export interface RunCommandOptions extends CommandOptions {
  readonly stdin?: Readable | undefined;
  readonly stdout?: Writable | undefined;
  readonly stderr?: Writable | undefined;
  /** Cancels the run and ends its programs. */
  readonly signal?: AbortSignal | undefined;
}

/** Does what `cuekit cmd NAME INPUTS...` does, and resolves to the command's value with the results of its tasks. */
export async function runCommand(
  name: string,
  inputs: readonly string[] = [],
  options: RunCommandOptions = {},
): Promise<Value> {
  const { cwd = process.cwd(), env = process.env, signal } = options;
  const { stdin = process.stdin, stdout = process.stdout, stderr = process.stderr } = options;
  return runWorkflow(await load(inputs, options), name, { cwd, env, stdin, stdout, stderr }, signal);
}

/** The commands that `cuekit help cmd` would list for these inputs. */
export async function listCommands(
  inputs: readonly string[] = [],
  options: CommandOptions = {},
): Promise<CommandSummary[]> {
  return commandsOf(await load(inputs, options));
}

/** One set of options serves both functions. */
function load(inputs: readonly string[], options: RunCommandOptions): Promise<Value | undefined> {
  checkArgument("the inputs", inputs, strings);
  checkOptions(options, {
    cwd: aString,
    env: anObject,
    tags: strings,
    injectVars: aBoolean,
    stdin: anObject,
    stdout: anObject,
    stderr: anObject,
    signal: anObject,
  });
  const disk = new Disk(nodeHost(options));
  return withModules(disk, () => loadTools(disk, inputs, options));
}
