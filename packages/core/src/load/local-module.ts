/** `cue.mod/local-module.cue`, whose dependencies stand in for those of `module.cue` while it exists. */
import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { isAtLeast } from "../syntax/index.js";
import type { Disk } from "./disk.js";
import { splitVersion } from "./import-path.js";
import { type ModuleFile, type Requirement, readDeps } from "./module-file.js";
import { parseCue } from "./parse-cache.js";
import { Setting } from "./setting.js";

export function localModulePath(disk: Disk, root: string): string {
  return disk.paths.join(root, "cue.mod", "local-module.cue");
}

/** Its dependencies, with what they leave out taken from `module.cue`. Undefined if there is no such file. */
export function readLocalDeps(disk: Disk, root: string, file: ModuleFile): Map<string, Requirement> | undefined {
  const path = localModulePath(disk, root);
  const bytes = disk.readIfPresent(path);
  if (bytes === undefined) return undefined;
  const fields = Setting.of(parseCue(path, bytes, undefined)).struct([
    "module",
    "language",
    "source",
    "deps",
    "custom",
  ]);

  const module = fields.get("module");
  const [modulePath, major = "v0"] = splitVersion(module?.string() ?? `${file.path}@${file.major}`);
  if (modulePath !== file.path || major !== file.major) {
    const message = `module path "${modulePath}@${major}" does not match module path "${file.path}@${file.major}" in module.cue`;
    throw cueError("load", message, module?.at);
  }

  const deps = readDeps(fields.get("deps"));
  for (const [name, { version, isDefault, replacement }] of deps) {
    const at = fields.get("deps")?.fields.get(name)?.at;
    const published = file.deps.get(name);
    if (replacement !== undefined) checkAllowsReplacements(file, at);
    if (version === undefined && published === undefined && replacement === undefined) {
      throw cueError("load", `dependency "${name}" has no version and is not present in module.cue`, at);
    }
    deps.set(name, {
      version: version ?? published?.version,
      isDefault: isDefault || published?.isDefault === true,
      replacement,
    });
  }
  return deps;
}

export function checkAllowsReplacements({ languageVersion }: ModuleFile, at?: Location): void {
  if (isAtLeast(languageVersion, "v0.17.0")) return;
  throw cueError("load", "module replace is not allowed at this language version; need at least v0.17.0", at);
}

export function isFolderReplacement(replacement: string): boolean {
  return /^(\.\.?([/\\]|$)|[/\\]|[A-Za-z]:[/\\])/.test(replacement);
}
