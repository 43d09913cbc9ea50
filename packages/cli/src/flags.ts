/** Flags as `cue` reads them: `-t v`, `-tv`, `-t=v`, `-fo file`, `--out yaml`, `--out=yaml` and `-c=false`. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { nearest } from "@cuekit/core/diagnostic/suggest.js";

export interface Flag {
  readonly type: "boolean" | "string" | "strings";
  readonly short?: string;
  /** What `--help` calls the value. */
  readonly value?: string;
  /** Refuse a second use, where to keep only the last would lose something in silence. */
  readonly once?: boolean;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

/** A flag that is not given is undefined, or an empty list if it can be repeated. */
export type FlagValues<F extends Flags> = {
  readonly [Name in keyof F]: F[Name]["type"] extends "strings"
    ? string[]
    : (F[Name]["type"] extends "boolean" ? boolean : string) | undefined;
};

/** One use of a flag, by its long name. */
export interface GivenFlag {
  readonly flag: string;
  readonly value: string;
}

export function parseFlags<F extends Flags>(
  words: readonly string[],
  flags: F,
): { flags: FlagValues<F>; args: string[]; given: GivenFlag[] } {
  const names = Object.keys(flags);
  const values: Record<string, unknown> = Object.fromEntries(
    names.map((name) => [name, flags[name]?.type === "strings" ? [] : undefined]),
  );
  const args: string[] = [];
  const given: GivenFlag[] = [];
  const rest = [...words];

  const set = (name: string, attached: string | undefined): void => {
    const { type, once } = flags[name] as Flag;
    if (once && values[name] !== undefined) throw cueError("usage", `--${name} may be given only once`);
    const text = attached ?? (type === "boolean" ? "true" : rest.shift());
    if (text === undefined) throw cueError("usage", `flag needs an argument: --${name}`);
    given.push({ flag: name, value: text });
    if (type === "strings") (values[name] as string[]).push(text);
    else values[name] = type === "boolean" ? parseBoolean(text, name) : text;
  };
  const setLong = (word: string): void => {
    const [, name = "", attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (!names.includes(name)) {
      const guess = nearest(name, names);
      throw cueError("usage", `unknown flag: --${name}`, undefined, guess && `did you mean --${guess}?`);
    }
    set(name, attached);
  };
  const setShort = (letters: string): void => {
    const name = names.find((each) => flags[each]?.short === letters[0]);
    if (name === undefined) throw cueError("usage", `unknown shorthand flag: '${letters[0]}' in -${letters}`);
    const after = letters.slice(1);
    const isGrouped = flags[name]?.type === "boolean" && after !== "" && after[0] !== "=";
    set(name, isGrouped || after === "" ? undefined : after.replace(/^=/, ""));
    if (isGrouped) setShort(after);
  };

  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") args.push(...rest.splice(0));
    else if (/^(-C|--chdir)(=|$)/.test(word))
      throw cueError("usage", "-C must be the first argument, before the command");
    else if (word.startsWith("--")) setLong(word);
    else if (word.startsWith("-") && word !== "-") setShort(word.slice(1));
    else args.push(word);
  }
  return { flags: values as FlagValues<F>, args, given };
}

function parseBoolean(text: string, name: string): boolean {
  if (/^(1|t|true)$/i.test(text)) return true;
  if (/^(0|f|false)$/i.test(text)) return false;
  throw cueError("usage", `invalid argument "${text}" for --${name}: want true or false`);
}
