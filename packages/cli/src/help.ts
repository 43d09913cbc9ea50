import { type Command, type Commands, commonFlags } from "./command.js";
import type { Flags } from "./flags.js";

const environment = [
  ["CUE_REGISTRY", "where modules come from, such as oci.example/cue, or none"],
  ["CUE_CACHE_DIR", "where they are kept"],
  ["CUEKIT_LIMITS", "other limits, such as fileSize=1e9,nestingDepth=2000"],
  ["NO_COLOR, FORCE_COLOR", "whether errors are coloured"],
] as const;

export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}\n`).join("");
}

function flagTable(flags: Flags): string {
  return table(
    Object.entries(flags).map(([name, { type, short, value = "value", help }]) => [
      `${short === undefined ? "    " : `-${short}, `}--${name}${type === "boolean" ? "" : ` ${value}`}`,
      type === "strings" ? `${help} (repeatable)` : help,
    ]),
  );
}

export function commandHelp(name: string, { usage, description, examples, flags }: Command): string {
  const samples = examples.map((example) => `  ${example}\n`).join("");
  return `Usage: ${`${name} ${usage}`.trimEnd()}\n\n${description}\n\nFlags:\n${flagTable({ ...flags, ...commonFlags, ...flags })}\nExamples:\n${samples}`;
}

export function groupHelp(name: string, commands: Commands): string {
  const rows = Object.entries(commands).map(([command, { summary }]) => [command, summary] as const);
  const more = `Run "${name} COMMAND --help" for its flags and examples. "cuekit -C DIR ..." runs in another folder.`;
  return `Usage: ${name} COMMAND [arguments]\n\nCommands:\n${table(rows)}\nEnvironment:\n${table(environment)}\n${more}\n`;
}
