import { cueError } from "@cuekit/core/diagnostic/error.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { withModules } from "@cuekit/core/registry/index.js";
import type { Value } from "@cuekit/core/value/index.js";
import { commandsOf, runWorkflow, unknownCommand, workflowOf } from "@cuekit/tools/cmd/commands.js";
import { loadTools } from "@cuekit/tools/cmd/load.js";
import { Environment } from "@cuekit/tools/cmd/tasks/environment.js";
import { defineCommand, type Invocation } from "../command.js";
import { table } from "../help.js";
import { inputFlags, showingProgress } from "../inputs.js";
import { write } from "../io.js";
import { printable } from "../report.js";

const flags = {
  inject: inputFlags.inject,
  "inject-vars": { ...inputFlags["inject-vars"], help: `${inputFlags["inject-vars"].help} (the default)` },
  graph: { type: "boolean", help: "run nothing, and print the tasks as a Mermaid graph" },
} as const;

const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export default defineCommand({
  usage: "NAME [inputs] [flags]",
  description: `Runs the tasks under command.NAME, which files whose names end in _tool.cue declare. Several packages are
unified, and the command runs once. "cuekit help cmd NAME" describes one command.`,
  examples: ["cuekit cmd deploy -t env=prod", "cuekit cmd ls ./...", "cuekit cmd --graph deploy"],
  flags,
  async run(invocation) {
    const { io } = invocation;
    const [name] = invocation.args;
    if (name === undefined)
      throw cueError("usage", "cmd needs the name of a command to run", undefined, 'see "cuekit help cmd"');
    const tools = await load(invocation);
    if (!invocation.flags.graph) {
      await interruptibly((signal) => runWorkflow(tools, name, io, signal));
      return 0;
    }
    const workflow = workflowOf(tools, name, new Environment(io));
    if (workflow.tasks.length > 0) await write(io.stdout, workflow.toMermaid());
    if (workflow.error !== undefined) throw workflow.error;
    return 0;
  },
  async help(invocation, general) {
    const [name] = invocation.args;
    if (name === undefined) {
      // Help must work anywhere, also where there is no package or a broken one.
      const commands = await load(invocation)
        .then(commandsOf)
        .catch(() => []);
      const rows = commands.map((command) => [command.name, command.short] as const);
      return rows.length === 0 ? general : `${general}\nCommands:\n${printable(table(rows)).replace(/ +$/gm, "")}`;
    }
    const tools = await load(invocation);
    const command = commandsOf(tools).find((each) => each.name === name);
    if (command === undefined) throw unknownCommand(name, tools);
    const paragraphs = [`Usage: cuekit cmd ${command.usage}`, command.short, command.long];
    return printable(`${paragraphs.filter((text) => text !== "").join("\n\n")}\n`);
  },
});

function load({ io, args, flags: given }: Invocation<typeof flags>): Promise<Value | undefined> {
  const disk = new Disk(nodeHost(io));
  const options = { tags: given.inject, injectVars: given["inject-vars"] };
  return withModules(disk, () => loadTools(disk, args.slice(1), options), showingProgress(io));
}

/** The first signal lets the work end its programs. A second one ends the process at once, as usual. */
async function interruptibly(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  const controller = new AbortController();
  const release = (): void => {
    for (const name of INTERRUPTIONS) process.off(name, interrupt);
  };
  const interrupt = (name: string): void => {
    release();
    controller.abort(cueError("io", `interrupted by ${name}`));
  };
  for (const name of INTERRUPTIONS) process.on(name, interrupt);
  await work(controller.signal).finally(release);
}
