/** What `mod tidy` does about the replacements of `local-module.cue`. */
import { cueError } from "../../diagnostic/error.js";
import type { Disk } from "../../load/disk.js";
import { splitVersion } from "../../load/import-path.js";
import { isFolderReplacement } from "../../load/local-module.js";
import { latestVersion } from "../../load/module-cache.js";
import type { Deps } from "../../load/requirements.js";
import { compareVersions, isMajor, isVersion, majorOf } from "../../load/version.js";

export function hasReplacements(deps: Deps): boolean {
  return [...deps.values()].some(({ replacement }) => replacement !== undefined);
}

/** Whether a module stands in for one of the dependencies. */
export function isTarget(deps: Deps, name: string): boolean {
  return [...deps.values()].some(({ replacement }) => replacement === name);
}

/** Makes each module that replaces another a dependency, which the replacement then names by its major version. */
export function listTargets(disk: Disk, deps: Deps): Deps {
  const listed = new Map(deps);
  for (const [name, requirement] of deps) {
    const { replacement } = requirement;
    if (replacement === undefined || isFolderReplacement(replacement)) continue;
    const [path, named = ""] = splitVersion(replacement);
    // Any other is reported when it is resolved.
    if (!isVersion(named) && !isMajor(named)) continue;
    const target = `${path}@${majorOf(named)}`;
    listed.set(name, { ...requirement, replacement: target });
    const known = listed.get(target);
    if (known?.version !== undefined) continue;
    const version = isVersion(named) ? named : latestVersion(disk, path, named);
    if (version === undefined) throw cueError("load", `no versions found for module ${target}, which replaces ${name}`);
    listed.set(target, { isDefault: false, replacement: undefined, ...known, version });
  }
  return listed;
}

/** A module that both files list gets the higher of its two versions. */
export function raisedTo(other: Deps | undefined, deps: Deps): Deps {
  const raised = new Map(deps);
  for (const [name, own] of deps) {
    const { version, isDefault = false } = other?.get(name) ?? {};
    if (version === undefined) continue;
    const isHigher = own.version === undefined || compareVersions(version, own.version) > 0;
    raised.set(name, { ...own, version: isHigher ? version : own.version, isDefault: own.isDefault || isDefault });
  }
  return raised;
}

/** As in `cue`, a replacement that has no version in either file becomes the default if it is the only major version. */
export function withBareDefaults(local: Deps): Deps {
  const paths = [...local.keys()].map((name) => splitVersion(name)[0]);
  const marked = new Map(local);
  for (const [name, requirement] of local) {
    const isOnly = paths.filter((path) => path === splitVersion(name)[0]).length === 1;
    if (isOnly && requirement.version === undefined) {
      marked.set(name, { ...requirement, isDefault: true });
    }
  }
  return marked;
}
