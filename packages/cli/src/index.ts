import { commands } from "./commands/index.js";
import { dispatch } from "./dispatch.js";
import type { Io } from "./io.js";

export type { Io };

/** Runs a command line. It resolves to the exit status: 0, 1 for an error, or 3 for a feature that cuekit lacks. */
export function run(args: readonly string[], io: Io): Promise<number> {
  return dispatch(commands, args[0] === "--version" ? ["version"] : args, io);
}
