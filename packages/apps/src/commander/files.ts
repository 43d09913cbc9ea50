import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { compareStrings } from "@cuekit/core/data/text.js";
import { compile, type Value } from "@cuekit/core/index.js";
import { mapAll } from "@cuekit/core/load/problems.js";
import { globSync } from "glob";
import { loadFile } from "../file.js";

export interface LoadOptions {
  /** Whether a path without wildcards must exist, as one that a user has typed must. */
  readonly mustExist?: boolean | undefined;
}

/** The unification of the files that match. A conflict between them shows when the value is used. */
export function loadConfigFiles(patterns: readonly string[], { mustExist = false }: LoadOptions = {}): Value {
  const files = new Map<string, string>();
  for (const file of patterns.flatMap((pattern) => matchesOf(pattern, mustExist))) {
    const identity = existsSync(file) ? realpathSync(file) : file;
    if (!files.has(identity)) files.set(identity, file);
  }
  const values = mapAll([...files.values()], (file) => loadFile(file, "yaml"));
  return values.reduce((all, value) => all.unify(value), compile(""));
}

function matchesOf(pattern: string, mustExist: boolean): string[] {
  // The home folder is no part of the pattern, whatever its name holds.
  const isInHome = /^~([/\\]|$)/.test(pattern);
  const [cwd, rest] = isInHome ? [homedir(), `.${pattern.slice(1)}`] : [process.cwd(), pattern];
  const literal = path.resolve(cwd, rest);
  if (isPresent(literal)) return [literal];
  if (!/[*?[{]/.test(rest)) return mustExist ? [literal] : [];
  return globSync(rest, { cwd, absolute: true, noext: true, windowsPathsNoEscape: path.sep === "\\" })
    .filter((match) => !(existsSync(match) && statSync(match).isDirectory()))
    .sort(compareStrings);
}

/** A broken link is present, and so is what may not be looked at: reading either is an error. */
function isPresent(file: string): boolean {
  try {
    lstatSync(file);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES";
  }
}
