import { compareStrings } from "@cuekit/core/data/text.js";
import type { Disk } from "@cuekit/core/load/index.js";
import { badInput } from "./bad-input.js";

/** The lines of `files` as absolute paths. A qualifier such as `yaml:` stays where it is. */
export async function expandGlobs(disk: Disk, lines: readonly string[]): Promise<string[]> {
  const excluded = lines.filter((line) => line.startsWith("!")).map((line) => line.slice(1));
  const words: string[] = [];
  for (const line of lines.filter((each) => !each.startsWith("!"))) {
    const isPlainFile = (): boolean => disk.kindOf(disk.resolve(line)) === "file";
    if (isQualifier(line)) words.push(line);
    else for (const path of isPlainFile() ? [disk.resolve(line)] : await match(disk, line, excluded)) words.push(path);
  }
  if (lines.length > 0 && words.every(isQualifier)) throw badInput("files", "names no file");
  const seen = new Set<string>();
  return words.filter((word) => isQualifier(word) || (!seen.has(word) && seen.add(word)));
}

function isQualifier(line: string): boolean {
  return /^[\w+]{2,}:$/.test(line);
}

async function match(disk: Disk, pattern: string, excluded: readonly string[]): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const unnamed = [".git", "node_modules"].filter((name) => !pattern.split("/").includes(name));
  const ignore = [...excluded, ...unnamed.map((name) => `**/${name}/**`)];
  const found = await glob(pattern, { cwd: disk.host.cwd, dot: true, expandDirectories: false, ignore });
  if (found.length === 0) throw badInput("files", `"${pattern}" matches no file`);
  return found.sort(compareStrings).map((name) => disk.resolve(name));
}
