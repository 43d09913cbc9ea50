import type { Flags, FlagValues, GivenFlag } from "./flags.js";
import type { Io } from "./io.js";

/** The flags that `cue` takes with every command. */
export const commonFlags = {
  "all-errors": { type: "boolean", short: "E", help: "print every error and position, however many" },
  ignore: { type: "boolean", short: "i", help: "where it applies, proceed in the presence of errors" },
  simplify: { type: "boolean", short: "s", help: "in CUE output, leave out needless braces and quotes" },
  help: { type: "boolean", short: "h", help: "print this help" },
} as const;

export interface Invocation<F extends Flags> {
  readonly flags: FlagValues<F & typeof commonFlags>;
  readonly args: readonly string[];
  /** The flags in the order of the command line. */
  readonly given: readonly GivenFlag[];
  readonly io: Io;
}

export interface Command<F extends Flags = Flags> {
  /** What follows the command's name. */
  readonly usage: string;
  readonly description: string;
  /** Whole command lines. */
  readonly examples: readonly string[];
  readonly flags: F;
  /** Resolves to the exit status, or to nothing for 0. It fails by throwing a `CueError`. */
  run(invocation: Invocation<F>): Promise<number | undefined>;
  /** Its help, if that depends on the arguments or the folder. */
  help?(invocation: Invocation<F>, general: string): Promise<string>;
}

export function defineCommand<const F extends Flags>(command: Command<F>): Command {
  return command as unknown as Command;
}

/** A command that is not loaded until it is used, or several under one name. */
export type Entry = { readonly summary: string } & (
  | { readonly load: () => Promise<{ default: Command }> }
  | { readonly commands: Commands }
);

export type Commands = Readonly<Record<string, Entry>>;
