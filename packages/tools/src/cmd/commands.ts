/** The commands that tool files declare, and the workflow of one. */
import { CueError, cueError } from "@cuekit/core/diagnostic/error.js";
import { suggestion } from "@cuekit/core/diagnostic/suggest.js";
import { incompleteness } from "@cuekit/core/value/fills.js";
import type { Value } from "@cuekit/core/value/index.js";
import { Workflow } from "../flow/index.js";
import type { Io } from "../io.js";
import { recognizer } from "./recognize.js";
import { Environment } from "./tasks/environment.js";
import { errorAt } from "./tasks/fields.js";

export interface CommandSummary {
  readonly name: string;
  /** `$usage`, or what follows `Usage:` in the comment, or else the name. */
  readonly usage: string;
  /** `$short`, or the first line of the comment. */
  readonly short: string;
  /** `$long`, or the rest of the comment. */
  readonly long: string;
}

const USAGE_LINE = /^Usage:(.*)\n*/m;

/** Sorted by name. */
export function commandsOf(tools: Value | undefined): CommandSummary[] {
  const fields = tools?.lookup(["command"]).fields() ?? [];
  return fields.map(({ name, value }) => summaryOf(name, value)).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function summaryOf(name: string, command: Value): CommandSummary {
  const [firstLine = "", ...lines] = (command.docs()[0] ?? "").split("\n");
  const rest = lines.join("\n");
  const text = (label: string): string | undefined => {
    const field = command.lookup([label]);
    const value = field.default() ?? field;
    return value.isConcrete && value.kinds[0] === "string" ? (value.decode() as string) : undefined;
  };
  return {
    name,
    usage: text("$usage") ?? USAGE_LINE.exec(rest)?.[1]?.trim() ?? name,
    short: text("$short") ?? firstLine,
    long: text("$long") ?? rest.replace(USAGE_LINE, "").trim(),
  };
}

export function unknownCommand(name: string, tools: Value | undefined): CueError {
  const names = commandsOf(tools).map((each) => each.name);
  const hint = suggestion(name, names, "commands") ?? 'commands are defined in files whose names end in "_tool.cue"';
  return cueError("usage", `command "${name}" not found`, undefined, hint);
}

/** Throws if there is no such command, or it has no task to start with. */
export function workflowOf(tools: Value | undefined, name: string, environment: Environment): Workflow {
  const root = ["command", name];
  const command = tools?.lookup(root);
  if (tools === undefined || !command?.exists) {
    if (tools?.lookup(["command"]).exists) tools.lookup(["command"]).validate();
    throw unknownCommand(name, tools);
  }
  const workflow = new Workflow(tools, recognizer(environment), { root, inferTasks: true, ignoreConcrete: true });
  if (workflow.error !== undefined) return workflow;
  const hint = "a comprehension over the results of tasks belongs in a struct of its own within the command";
  const unresolved = incompleteness(command).map((diagnostic) => ({ hint, ...diagnostic }));
  if (unresolved.length > 0) throw new CueError(unresolved);
  if (workflow.tasks.length === 0) throw errorAt(command, "invalid", "no tasks found");
  return workflow;
}

/** Runs a command. Even if it fails, no task is at work any more by the time that this settles. */
export async function runWorkflow(
  tools: Value | undefined,
  name: string,
  io: Io,
  signal?: AbortSignal,
): Promise<Value> {
  const environment = new Environment(io);
  try {
    const value = await workflowOf(tools, name, environment).run({ signal });
    return value.lookup(["command", name]);
  } finally {
    await environment.idle();
  }
}
