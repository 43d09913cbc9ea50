/** All that is used of commander beyond its public API, which has no hook between parsing and checking the options. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import type { Command } from "commander";

interface Internals {
  readonly _versionOptionName?: string;
  _checkForMissingMandatoryOptions(): void;
  _parseOptionsImplied(): void;
}

function internalsOf(command: Command): Internals {
  return command as unknown as Internals;
}

export function versionAttribute(command: Command): string | undefined {
  return internalsOf(command)._versionOptionName;
}

/** Sets the options that others imply. */
export function applyImplied(command: Command): void {
  internalsOf(command)._parseOptionsImplied();
}

/**
 * Calls `listener` with the command that is about to run, once the command line and the environment have been read and
 * help has had its turn. It takes the place of the check for mandatory options, which it is handed.
 */
export function onParsed(program: Command, listener: (command: Command, checkMandatory: () => void) => void): void {
  const watched = new WeakSet<Command>();
  const watch = (command: Command): void => {
    if (watched.has(command)) return;
    watched.add(command);
    const internals = internalsOf(command);
    const check = internals._checkForMissingMandatoryOptions;
    if (typeof check !== "function") throw cueError("unsupported", "this version of commander is not supported");
    internals._checkForMissingMandatoryOptions = () => listener(command, () => check.call(command));
    command.hook("preSubcommand", (_, subcommand) => watch(subcommand));
  };
  watch(program);
}
