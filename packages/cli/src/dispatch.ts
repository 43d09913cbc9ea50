import { statSync } from "node:fs";
import path from "node:path";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { diagnosticsOf, systemCodeOf } from "@cuekit/core/diagnostic/failure.js";
import { nearest } from "@cuekit/core/diagnostic/suggest.js";
import { type Commands, commonFlags } from "./command.js";
import { parseFlags } from "./flags.js";
import { commandHelp, groupHelp } from "./help.js";
import { type Io, write } from "./io.js";
import { underLimits } from "./limits.js";
import { formatDiagnostics } from "./report.js";

const FAILED = 1;
const UNSUPPORTED = 3;

const leftToCue = /^cuekit (completion|fix|get|login|mod (mirror|publish|registry|rename|resolve))$/;

/** Runs one command line and resolves to its exit status. It never rejects. */
export async function dispatch(commands: Commands, words: readonly string[], outer: Io): Promise<number> {
  let io = outer;
  try {
    const [folder, rest] = splitFolder(words);
    if (folder !== undefined) io = within(outer, folder);
    return (await underLimits(io.env, () => runCommand("cuekit", commands, rest, io))) ?? 0;
  } catch (error) {
    // A reader such as `head` has seen enough.
    if (systemCodeOf(error) === "EPIPE") return FAILED;
    const diagnostics = diagnosticsOf(error);
    const showsAll = words.includes("-E") || words.includes("--all-errors");
    await write(io.stderr, formatDiagnostics(diagnostics, io, showsAll)).catch(() => undefined);
    return diagnostics.some(({ code }) => code === "unsupported") ? UNSUPPORTED : FAILED;
  }
}

function splitFolder(words: readonly string[]): [string | undefined, readonly string[]] {
  const match = /^(?:-C|--chdir)(?:=(.*))?$/s.exec(words[0] ?? "");
  if (match === null) return [undefined, words];
  if (match[1] === undefined && words.length === 1) throw cueError("usage", "flag needs an argument: --chdir");
  return match[1] === undefined ? [words[1], words.slice(2)] : [match[1], words.slice(1)];
}

function within(io: Io, folder: string): Io {
  const cwd = path.resolve(io.cwd, folder);
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw cueError("usage", `chdir ${folder}: no such directory`);
  return Object.create(io, { cwd: { value: cwd, enumerable: true } });
}

async function runCommand(
  prefix: string,
  commands: Commands,
  words: readonly string[],
  io: Io,
): Promise<number | undefined> {
  const [name, ...rest] = words;
  if (name === "help" && rest.length > 0) return runCommand(prefix, commands, [...rest, "--help"], io);
  if (name === undefined || name === "help" || name === "--help" || name === "-h") {
    await write(io.stdout, groupHelp(prefix, commands));
    return 0;
  }
  // As with `cue`, a flag that all commands have may come first.
  if (/^-[Eis]+$|^--(all-errors|ignore|simplify)$/.test(name) && rest[0] !== undefined) {
    return runCommand(prefix, commands, [...rest, name], io);
  }
  const entry = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (entry === undefined) {
    const [, lacked] = leftToCue.exec(`${prefix} ${name}`) ?? [];
    if (lacked !== undefined) {
      throw cueError("unsupported", `the command "${lacked}" is not supported`, undefined, `run "cue ${lacked}"`);
    }
    const guess = nearest(name, Object.keys(commands));
    throw cueError(
      "usage",
      `unknown command "${name}" for "${prefix}"`,
      undefined,
      guess ? `did you mean ${guess}?` : `see "${prefix} --help"`,
    );
  }
  if ("commands" in entry) return runCommand(`${prefix} ${name}`, entry.commands, rest, io);
  const { default: command } = await entry.load();
  const { flags, args, given } = parseFlags(rest, { ...command.flags, ...commonFlags, ...command.flags });
  if (!flags.help) return command.run({ flags, args, given, io });
  const help = commandHelp(`${prefix} ${name}`, command);
  await write(io.stdout, (await command.help?.({ flags, args, given, io }, help)) ?? help);
  return 0;
}
