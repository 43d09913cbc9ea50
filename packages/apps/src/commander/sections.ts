/** What a program's commands and options are as the sections and keys of a config. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { suggestion } from "@cuekit/core/diagnostic/suggest.js";
import { quoteString } from "@cuekit/core/syntax/index.js";
import type { Command, Option } from "commander";
import { versionAttribute } from "./internals.js";

export interface KeyOptions {
  /** CUE types in place of those that the options imply, by dotted key: `{ "push.max_tries": "int & >0" }`. */
  readonly types?: Readonly<Record<string, string>> | undefined;
  /** Allows keys that match no flag: everywhere, or at and below these dotted paths. */
  readonly allowUnknown?: boolean | readonly string[] | undefined;
}

/** One key. `--color` and `--no-color` share theirs. */
export interface Setting {
  readonly key: string;
  /** The one that is not negated comes first. */
  readonly options: readonly [Option, ...Option[]];
  /** In CUE. */
  readonly type: string;
}

export interface Section {
  readonly command: Command;
  /** Empty for the program. */
  readonly path: readonly string[];
  readonly settings: readonly Setting[];
  readonly sections: readonly Section[];
  /** The paths from here at and below which unknown keys are allowed. An empty one is the section itself. */
  readonly openPaths: readonly (readonly string[])[];
}

/** `ignored` are the options and commands that have no place in a config. */
export function sectionOf(
  program: Command,
  { types = {}, allowUnknown = false }: KeyOptions,
  ignored: ReadonlySet<Option | Command>,
): Section {
  const ownTypes = new Map(Object.entries(types));
  const keys = new Set<string>();

  const describe = (command: Command, path: readonly string[], openPaths: Section["openPaths"]): Section => {
    const flagged = command.options.filter(
      (option) => option.long && !ignored.has(option) && option.attributeName() !== versionAttribute(command),
    );
    const settings = [...new Set(flagged.map(keyOfOption))].map((key): Setting => {
      const sharing = flagged.filter((option) => keyOfOption(option) === key);
      const options = sharing.sort((a, b) => Number(a.negate) - Number(b.negate)) as [Option, ...Option[]];
      const dotted = [...path, key].join(".");
      keys.add(dotted);
      return { key, options, type: ownTypes.get(dotted) ?? typeOf(options) };
    });
    const sections = command.commands
      .filter((each) => !ignored.has(each))
      .map((each) => describe(each, [...path, keyOf(each.name())], pathsBelow(openPaths, keyOf(each.name()))));
    return { command, path, settings, sections, openPaths };
  };

  const open = allowUnknown === true ? [[]] : (allowUnknown || []).map((dotted) => dotted.split("."));
  const root = describe(program, [], open);
  const stray = [...ownTypes.keys()].find((dotted) => !keys.has(dotted));
  if (stray === undefined) return root;
  const message = `the program gives a type to "${stray}", which is the key of no option`;
  throw cueError("usage", message, undefined, suggestion(stray, keys, "keys"));
}

export function pathsBelow(paths: Section["openPaths"], key: string): Section["openPaths"] {
  return paths.filter((path) => path.length === 0 || path[0] === key).map((path) => path.slice(1));
}

function keyOf(name: string): string {
  return name.replaceAll("-", "_");
}

function keyOfOption(option: Option): string {
  return keyOf(option.name().replace(option.negate ? "no-" : "", ""));
}

export function isSwitch(option: Option): boolean {
  return !option.required && !option.optional;
}

function typeOf([option, negation]: Setting["options"]): string {
  if (isSwitch(option)) return "bool";
  const argument = argumentTypeOf(option);
  const type = option.variadic ? `[...${argument}]` : argument;
  return negation === undefined ? type : `${type} | false`;
}

function argumentTypeOf({ argChoices, defaultValue, parseArg }: Option): string {
  if (argChoices !== undefined) return argChoices.map(quoteString).join(" | ") || "_|_";
  if (typeof defaultValue === "number" || typeof defaultValue === "bigint") return "number";
  return parseArg === undefined ? "string" : "string | number";
}
