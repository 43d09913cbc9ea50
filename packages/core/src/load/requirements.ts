import { cueError } from "../diagnostic/error.js";
import type { Disk } from "./disk.js";
import type { ModuleVersion } from "./downloads.js";
import { faultOfModulePath, splitVersion } from "./import-path.js";
import { isFolderReplacement } from "./local-module.js";
import { type Module, readModule } from "./module.js";
import { cachedFolder, cachedModuleFile } from "./module-cache.js";
import type { ModuleFile, Requirement } from "./module-file.js";
import { mapAll } from "./problems.js";
import { compareVersions, isVersion, majorOf } from "./version.js";

/** By module path with its major version, such as `example.com/lib@v1`. */
export type Deps = ReadonlyMap<string, Requirement>;

/** The major version that an import without one means: the default, or else the only one. A bare replacement is none. */
export function defaultMajor(deps: Deps, path: string): string | undefined {
  const majors = [...deps].filter(([name, { version }]) => version !== undefined && name.startsWith(`${path}@`));
  const chosen = majors.length === 1 ? majors[0] : majors.find(([, { isDefault }]) => isDefault);
  return chosen?.[0].slice(path.length + 1);
}

/** The main module's dependencies, and the modules that they stand for. */
export class Requirements {
  readonly deps: Deps;
  private readonly disk: Disk;
  private readonly root: string;
  private readonly modules = new Map<string, Module>();
  private selected: Deps | undefined;

  constructor(disk: Disk, root: string, deps: Deps) {
    this.disk = disk;
    this.root = root;
    this.deps = deps;
  }

  /**
   * Minimal version selection: every module that is listed here or by one that is, at the highest version asked for.
   * A published module lists its indirect dependencies too, so `cue` looks no deeper.
   */
  buildList(): Deps {
    if (this.selected !== undefined) return this.selected;
    const selected = new Map(this.deps);
    for (const file of mapAll([...this.deps], ([name, requirement]) => this.moduleFile(name, requirement))) {
      for (const [name, { version }] of file.deps) {
        const known = selected.get(name) ?? { version, isDefault: false, replacement: undefined };
        const isNewer =
          version !== undefined && (known.version === undefined || compareVersions(version, known.version) > 0);
        selected.set(name, isNewer ? { ...known, version } : known);
      }
    }
    this.selected = selected;
    return selected;
  }

  /** The files of a dependency, under the name by which it is imported. */
  module(name: string, requirement: Requirement): Module {
    const key = `${name} ${requirement.version}`;
    let module = this.modules.get(key);
    if (module === undefined) {
      const source = this.sourceOf(name, requirement);
      const isLocal = typeof source === "string";
      const root = isLocal ? source : cachedFolder(this.disk, source);
      const file = isLocal ? this.replacementFile(name, source) : cachedModuleFile(this.disk, source);
      const [path, major = "v0"] = splitVersion(name);
      module = { root, file: { ...file, path, major }, version: requirement.version };
      this.modules.set(key, module);
    }
    return module;
  }

  private moduleFile(name: string, requirement: Requirement): ModuleFile {
    const source = this.sourceOf(name, requirement);
    return typeof source === "string" ? this.replacementFile(name, source) : cachedModuleFile(this.disk, source);
  }

  /** A folder, or a module in a registry. */
  private sourceOf(name: string, { version, replacement }: Requirement): string | ModuleVersion {
    if (replacement === undefined) {
      if (version === undefined) throw cueError("load", `dependency "${name}" has no version`);
      return { path: splitVersion(name)[0], version };
    }
    if (isFolderReplacement(replacement)) return this.disk.paths.resolve(this.root, replacement);
    const [path, named = ""] = splitVersion(replacement);
    // A target that is a dependency itself is taken at the version listed for it.
    const listed = this.deps.get(`${path}@${majorOf(named)}`)?.version ?? named;
    const fault =
      faultOfModulePath(path) ??
      (isVersion(listed) ? undefined : "it must have a version, or be listed as a dependency with one");
    if (fault !== undefined) throw cueError("load", `invalid replace value "${replacement}" for ${name}: ${fault}`);
    return { path, version: listed };
  }

  private replacementFile(name: string, folder: string): ModuleFile {
    const { file } = readModule(this.disk, folder);
    const shown = this.disk.display(folder);
    if (file === undefined) throw cueError("load", `replacement directory ${shown} has no cue.mod/module.cue`);
    if (`${file.path}@${file.major}` === name) return file;
    throw cueError(
      "load",
      `replacement directory ${shown} has module path "${file.path}@${file.major}", want "${name}"`,
    );
  }
}
