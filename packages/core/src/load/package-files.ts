/** Which of the files in a folder make up a package. */
import { type CueError, cueError } from "../diagnostic/error.js";
import { suggestion } from "../diagnostic/suggest.js";
import type { File } from "../syntax/index.js";
import { exclusionOf } from "./build-constraint.js";
import type { Disk } from "./disk.js";
import { isCueFile } from "./file-type.js";
import { parseCue } from "./parse-cache.js";
import { mapAll } from "./problems.js";

/** A CUE file that might belong to a package. */
export interface Candidate {
  readonly file: File;
  /** Empty if the file has no package clause, or `package _`. */
  readonly packageName: string;
}

/** What decides whether a file of the right package takes part. */
export interface Selection {
  readonly isSet: (tag: string) => boolean;
  readonly withTools: boolean;
}

export function isIgnoredName(name: string): boolean {
  return name.startsWith(".") || name.startsWith("_");
}

export function cueFilesIn(disk: Disk, folder: string): string[] {
  return (disk.list(folder) ?? [])
    .filter(({ name, kind }) => kind === "file" && isCueFile(name) && !isIgnoredName(name))
    .map(({ name }) => disk.paths.join(folder, name));
}

export function candidate(file: File): Candidate {
  const name = file.packageName?.name ?? "";
  return { file, packageName: name === "_" ? "" : name };
}

/** Every CUE file of a folder. As in `cue`, one that does not parse is an error whatever its package. */
export function readCandidates(disk: Disk, folder: string, languageVersion: string | undefined): Candidate[] {
  return mapAll(cueFilesIn(disk, folder), (path) => candidate(parseCue(path, disk.read(path), languageVersion)));
}

/** Why a file stays out of its package, if it does. */
export function reasonToExclude(file: File, { isSet, withTools }: Selection): string | undefined {
  const reason = exclusionOf(file, isSet);
  if (reason !== undefined) return reason;
  const suffix = /_(test|tool)\.[cC][uU][eE]$/.exec(file.source.name)?.[1];
  if (suffix === "test") return "_test.cue files excluded in non-test mode";
  return suffix === "tool" && !withTools ? "_tool.cue files excluded in non-cmd mode" : undefined;
}

export function selectFiles(candidates: readonly Candidate[], name: string, selection: Selection): File[] {
  return candidates
    .filter(({ file, packageName }) => packageName === name && reasonToExclude(file, selection) === undefined)
    .map(({ file }) => file);
}

/** The name of the one package among some files, if there is one. `place` is where they are, for the error. */
export function solePackage(
  disk: Disk,
  candidates: readonly Candidate[],
  selection: Selection,
  place: string,
): string | undefined {
  const names = new Map<string, string>();
  for (const { file, packageName } of candidates) {
    if (packageName === "" || exclusionOf(file, selection.isSet) !== undefined || names.has(packageName)) continue;
    names.set(packageName, `"${packageName}" (${disk.paths.basename(file.source.name)})`);
  }
  if (names.size <= 1) return [...names.keys()][0];
  const message = `found packages ${[...names.values()].join(" and ")} in "${place}"`;
  throw cueError("load", message, undefined, `choose one package: ${[...names.keys()].join(" or ")}`);
}

/** The error for a folder whose files are all left out, with the reason for each. */
export function allExcluded(
  disk: Disk,
  candidates: readonly Candidate[],
  wanted: string | undefined,
  selection: Selection,
  place: string,
): CueError {
  if (candidates.length === 0) return cueError("load", `no CUE files in ${place}`);
  const reasons = candidates.slice(0, 10).map(({ file, packageName }) => {
    const isOther = wanted !== undefined && packageName !== wanted;
    const reason = packageName !== "" && isOther ? `package is ${packageName}, want ${wanted}` : undefined;
    return `${disk.display(file.source.name)}: ${reason ?? reasonToExclude(file, selection) ?? "no package name"}`;
  });
  const message = `build constraints exclude all CUE files in ${place} (${reasons.join("; ")})`;
  return cueError("load", message, undefined, wanted ? packageHint(candidates, wanted) : undefined);
}

export function packageHint(candidates: readonly Candidate[], wanted: string): string | undefined {
  const names = candidates.map(({ packageName }) => packageName).filter((name) => name !== "");
  return names.includes(wanted) ? undefined : suggestion(wanted, names, "packages there");
}
