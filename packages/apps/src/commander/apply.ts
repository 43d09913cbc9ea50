/** Checks a config against a program's sections, and sets the options from it. */
import { CueError, compile, type Diagnostic, type Value } from "@cuekit/core/index.js";
import { errorAt, type Subject } from "@cuekit/core/render/content.js";
import type { Command, Option } from "commander";
import { applyImplied } from "./internals.js";
import { checkingSchema } from "./schema.js";
import { isSwitch, type Section, type Setting } from "./sections.js";

const SCHEMA_NAME = "<flags>";
const KEY_HINT = "keys must match the flags, with _ in place of -";

/** Throws if a type that the program gave is broken. */
export function compileSchema(root: Section): Value {
  return compile(checkingSchema(root), { filename: SCHEMA_NAME }).lookup("#Root");
}

/** Checks all of the config, and sets the options of `running` and of the commands that lead to it. */
export function configure(root: Section, schema: Value, config: Value, running: Command): void {
  const lineage = new Set<Command>();
  for (let command: Command | null = running; command !== null; command = command.parent) lineage.add(command);

  const visit = (section: Section, value: Value): void => {
    const given = new Map(
      value.fields().flatMap(({ name, type, value }) => (type === "regular" ? [[name, value]] : [])),
    );
    const sectionKeys = new Set(section.sections.map(({ path }) => path.at(-1)));
    for (const setting of section.settings) {
      const found = given.get(setting.key);
      const isSection = sectionKeys.has(setting.key) && found?.kinds.includes("struct");
      if (found === undefined || isSection) continue;
      set(section.command, setting, found, config.lookup([...section.path, setting.key]));
    }
    applyImplied(section.command);
    const next = section.sections.find(({ command }) => lineage.has(command));
    const inner = next && given.get(next.path.at(-1) as string);
    if (next !== undefined && inner !== undefined) visit(next, inner);
  };

  try {
    const checked = config.unify(schema);
    checked.validate();
    visit(root, checked);
  } catch (error) {
    throw error instanceof CueError ? new CueError(error.diagnostics.map(forUsers)) : error;
  }
}

function forUsers(diagnostic: Diagnostic): Diagnostic {
  const positions = diagnostic.positions.filter(({ file }) => file !== SCHEMA_NAME);
  if (diagnostic.code !== "not-allowed") return { ...diagnostic, positions };
  return { ...diagnostic, positions, hint: [KEY_HINT, diagnostic.hint].filter(Boolean).join("; ") };
}

/** `written` is the value without the schema, which is where an error should point. */
function set(command: Command, { options: [option] }: Setting, value: Value, written: Subject): void {
  const name = option.attributeName();
  const source = command.getOptionValueSource(name);
  if (command.getOptionValue(name) !== undefined && source !== "default" && source !== "config") return;
  const chosen = value.default() ?? value;
  // A constraint alone sets nothing. An expression that cannot be computed is an error.
  const isExpression = chosen.isComputed && !chosen.isConditional;
  if (!chosen.isConcrete && chosen.kinds.length > 0 && !isExpression) return;
  command.setOptionValueWithSource(name, asIfTyped(option, chosen.decode(), written), "config");
}

function asIfTyped(option: Option, data: unknown, written: Subject): unknown {
  if (isSwitch(option)) {
    const isTyped = data === !option.negate;
    return isTyped ? (parse(option, option.presetArg, option.defaultValue, written) ?? data) : data;
  }
  const words: unknown[] = option.variadic && Array.isArray(data) ? data : [data];
  if (option.parseArg === undefined || words.length === 0 || !words.every(isWord)) return data;
  return words.reduce((previous, word) => parse(option, String(word), previous, written), option.defaultValue);
}

function isWord(data: unknown): boolean {
  return typeof data === "string" || typeof data === "number" || typeof data === "bigint";
}

function parse(option: Option, argument: unknown, previous: unknown, written: Subject): unknown {
  if (option.parseArg === undefined) return argument;
  try {
    return option.parseArg(argument as string, previous);
  } catch (error) {
    if (!(error instanceof Error && "code" in error && error.code === "commander.invalidArgument")) throw error;
    throw errorAt(written, "invalid", `invalid value ${JSON.stringify(argument)} for ${option.long}: ${error.message}`);
  }
}
