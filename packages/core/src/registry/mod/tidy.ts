import { CueError, cueError, diagnostic } from "../../diagnostic/error.js";
import type { Disk } from "../../load/disk.js";
import { faultOfModulePath, prefixesOf, splitVersion } from "../../load/import-path.js";
import { Loader } from "../../load/loader.js";
import { localModulePath, readLocalDeps } from "../../load/local-module.js";
import { latestVersion } from "../../load/module-cache.js";
import { parseModuleFile, type Requirement } from "../../load/module-file.js";
import { blaming, mapAll } from "../../load/problems.js";
import { type Deps, defaultMajor, Requirements } from "../../load/requirements.js";
import { majorOf } from "../../load/version.js";
import { headersOf, type MissingImport, traceImports, type Usage } from "./imports.js";
import { type Changes, formatLocalDeps, formatManifest, manifestPath, moduleRootOf, readManifest } from "./manifest.js";
import { hasReplacements, isTarget, listTargets, raisedTo, withBareDefaults } from "./replacements.js";

export interface TidyOptions {
  /** Fail if the dependencies would change, and change nothing. */
  readonly check?: boolean | undefined;
  /** Leave `module.cue` alone. */
  readonly localOnly?: boolean | undefined;
}

const untidy = "module is not tidy, use 'cuekit mod tidy'";

/** `mod tidy`: lists exactly the modules that provide imported packages. */
export function tidyModule(disk: Disk, { check = false, localOnly = false }: TidyOptions = {}): Changes {
  const root = moduleRootOf(disk);
  const path = manifestPath(disk, root);
  const bytes = disk.read(path);
  const file = parseModuleFile(path, bytes);
  const local = readLocalDeps(disk, root, file);
  const loader = new Loader(disk, { moduleRoot: root });
  const headers = headersOf(loader, root);
  const module = loader.module ?? { root, file };

  const tidy = (start: Deps): Deps => {
    for (let deps = start; ; ) {
      const usage = traceImports(loader, { module, requirements: new Requirements(disk, root, deps) }, headers);
      if (check && usage.missing.length > 0) {
        throw missingError(usage.missing, (text) => `${untidy}: missing dependency providing package ${text}`);
      }
      const extended = extend(disk, deps, usage);
      if (extended.size > deps.size) {
        const selected = new Requirements(disk, root, extended).buildList();
        deps = new Map([...selected].filter(([name]) => extended.has(name)));
      } else if (usage.missing.length > 0) {
        throw missingError(
          usage.missing,
          (text) => `failed to resolve "${text}": cannot find module providing package ${text}`,
        );
      } else {
        const kept = new Map([...deps].filter(([name]) => usage.used.has(name)));
        return new Map([...deps].filter(([name]) => kept.has(name) || isTarget(kept, name)));
      }
    }
  };

  const replaces = local !== undefined && hasReplacements(local);
  if (check && local !== undefined && !replaces) {
    throw cueError("load", `${untidy}: cue.mod/local-module.cue has no module replaces and should be removed`);
  }
  const changes: Changes = new Map();
  const tidyLocal = replaces ? tidy(listTargets(disk, local)) : undefined;
  let published = file.deps;
  if (!localOnly) {
    const prefix = "cannot resolve published module.cue (--local-only leaves it alone): ";
    const follow = (deps: Deps): Deps =>
      blaming(undefined, local === undefined ? "" : prefix, () => tidy(raisedTo(tidyLocal, deps)));
    published = follow(file.deps);
    // What that has added may be listed at a higher version in the local file.
    if (replaces) published = follow(published);
    changes.set(path, formatManifest(path, { ...readManifest(path, bytes), deps: new Map(published) }));
  }
  if (local !== undefined) {
    const deps = tidyLocal && withBareDefaults(localOnly ? tidyLocal : raisedTo(published, tidyLocal));
    changes.set(localModulePath(disk, root), deps && formatLocalDeps(deps, published));
  }
  if (!check) return changes;
  if (isSame(published, file.deps) && isSame(tidyLocal, local)) return new Map();
  throw cueError("load", untidy);
}

function isSame(a: Deps = new Map(), b: Deps = new Map()): boolean {
  return a.size === b.size && [...a].every(([name, { version }]) => b.has(name) && b.get(name)?.version === version);
}

/** The dependencies, with those that were used without being listed, and with candidates for missing imports. */
function extend(disk: Disk, deps: Deps, { used, implied, missing }: Usage): Deps {
  const extended = new Map(deps);
  for (const [name, version] of used) {
    if (!deps.has(name)) extended.set(name, { version, isDefault: false, replacement: undefined });
  }
  for (const [name, found] of mapAll(missing, (each) => candidatesFor(disk, deps, each)).flat()) {
    const known = extended.get(name);
    if (!deps.has(name))
      extended.set(name, { ...(known ?? found), isDefault: found.isDefault || known?.isDefault === true });
  }
  // An import that meant a module's only major version must keep its meaning when a second one arrives.
  for (const name of implied) {
    const requirement = extended.get(name);
    const [path] = splitVersion(name);
    if (requirement && defaultMajor(extended, path) === undefined)
      extended.set(name, { ...requirement, isDefault: true });
  }
  return extended;
}

/** The latest version of every module whose path could lead to the package. */
function candidatesFor(disk: Disk, deps: Deps, { imported, text, at }: MissingImport): [string, Requirement][] {
  const prefixes = prefixesOf(imported.path).filter((prefix) => faultOfModulePath(prefix) === undefined);
  const candidateAt = (prefix: string): [string, Requirement][] => {
    const versioned = [...deps].flatMap(([name, { version }]) => (version === undefined ? [] : [splitVersion(name)]));
    const majors = versioned.flatMap(([path, major]) => (path === prefix ? [major] : []));
    if (imported.version === undefined ? majors.length > 0 : majors.includes(imported.version)) return [];
    const version = latestVersion(disk, prefix, imported.version ?? "latest");
    if (version === undefined) return [];
    return [
      [`${prefix}@${majorOf(version)}`, { version, isDefault: imported.version === undefined, replacement: undefined }],
    ];
  };
  return blaming(at, `failed to resolve "${text}": `, () => mapAll(prefixes, candidateAt).flat());
}

function missingError(missing: readonly MissingImport[], describe: (text: string) => string): CueError {
  return new CueError(missing.map(({ text, at }) => diagnostic("load", describe(text), at)));
}
