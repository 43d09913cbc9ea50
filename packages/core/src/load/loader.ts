import type { Document } from "../data/data.js";
import { CueError, cueError } from "../diagnostic/error.js";
import { limitError, limits } from "../diagnostic/limits.js";
import type { Attribute, Expression, Field, File } from "../syntax/index.js";
import type { Instance } from "../value/index.js";
import type { Disk } from "./disk.js";
import { documentInjection } from "./documents.js";
import { embedsOf } from "./embed.js";
import { isLibraryPath, parseImportPath } from "./import-path.js";
import { readLocalDeps } from "./local-module.js";
import { findModuleRoot, foldersDownTo, type Module, readModule } from "./module.js";
import { type Candidate, packageHint, readCandidates, type Selection, selectFiles } from "./package-files.js";
import { blaming, mapAll, Problems } from "./problems.js";
import { Requirements } from "./requirements.js";
import { findPackage, type Main, missingPackage, type Place } from "./resolve.js";
import { tagsOf } from "./tag-declaration.js";
import { Tags } from "./tags.js";

export interface LoaderOptions {
  /** Where the search for the module starts. The default is the host's folder. */
  readonly dir?: string | undefined;
  /** The module's root, if it is not to be searched for. */
  readonly moduleRoot?: string | undefined;
  /** Each `key=value` or a bare name, as for `-t`. */
  readonly tags?: readonly string[] | undefined;
  readonly injectVars?: boolean | undefined;
  /** Whether the packages that are asked for include their `_tool.cue` files. */
  readonly tools?: boolean | undefined;
}

/** An instance that can still be given values. */
export interface LoadedInstance extends Instance {
  readonly injections: Map<Field | Attribute, (Expression | Document)[]>;
}

/** Loads the packages of one main module, each once, with all that they import and embed. */
export class Loader {
  readonly disk: Disk;
  readonly module: Module | undefined;
  readonly tags: Tags;
  /** How the files of the packages that are asked for are chosen. */
  readonly selection: Selection;
  private readonly main: Main | undefined;
  private readonly injectsVariables: boolean;
  private readonly candidates = new Map<string, readonly Candidate[]>();
  /** By importing module, then by import path. Most packages are imported by many others. */
  private readonly places = new Map<Module | undefined, Map<string, Place | undefined>>();
  private readonly instances = new Map<string, LoadedInstance>();
  /** Packages that failed. Each is reported once, however often it is imported. */
  private readonly failed = new Set<string>();
  /** The packages being loaded, each imported by the one before. */
  private readonly importChain: string[] = [];

  constructor(disk: Disk, options: LoaderOptions = {}) {
    const root = options.moduleRoot ?? findModuleRoot(disk, options.dir ?? disk.host.cwd);
    this.disk = disk;
    this.module = root === undefined ? undefined : readModule(disk, root);
    this.main = this.module && withRequirements(disk, this.module);
    this.tags = new Tags(options.tags ?? []);
    this.selection = { isSet: (tag) => this.tags.isSet(tag), withTools: options.tools ?? false };
    this.injectsVariables = options.injectVars ?? false;
  }

  get languageVersion(): string | undefined {
    return this.module?.file?.languageVersion;
  }

  /** The CUE files of a place's own folders. */
  candidatesAt({ folders, module }: Place): Candidate[] {
    return folders.flatMap((folder) => this.candidatesIn(folder, module));
  }

  /** The files of a package, after those that it takes from its parent folders. */
  filesAt(place: Place, name: string, withTools = false): File[] {
    const { module, folders, isVendored } = place;
    // Tags choose files in the main module only.
    const isMain = module === this.module && !isVendored;
    const selection = { isSet: isMain ? this.selection.isSet : () => false, withTools };
    const own = this.candidatesAt(place);
    if (!own.some(({ packageName }) => packageName === name)) return [];
    const parents = module && !isVendored ? foldersDownTo(this.disk, module.root, folders[0] ?? "").slice(0, -1) : [];
    const inherited = parents.flatMap((folder) => this.candidatesIn(folder, module));
    return selectFiles([...inherited, ...own], name, selection);
  }

  /** A package that was asked for, or undefined if the place has no file of it. */
  loadPackage(place: Place, name: string): LoadedInstance | undefined {
    return this.load(place, name, this.selection.withTools);
  }

  /** The instance of files that were named one by one. */
  loadFiles(files: readonly File[], name: string): LoadedInstance {
    return this.link("_", name, files, undefined);
  }

  /** Gives the tags' values to the instances that were asked for. Imported packages take none. */
  injectTags(roots: readonly LoadedInstance[]): void {
    const files = new Set(roots.flatMap((root) => root.files));
    const declarations = mapAll([...files], tagsOf).flat();
    for (const declaration of declarations) this.tags.declarations.push(declaration);
    const values = new Map<Field, Expression[]>();
    this.tags.apply(this.injectsVariables ? this.disk.host : undefined, (field, value) => {
      values.set(field, [...(values.get(field) ?? []), value]);
    });
    for (const root of new Set(roots)) {
      const sources = new Set(root.files.map(({ source }) => source));
      for (const field of new Set(declarations.filter(({ at }) => sources.has(at.source)).map((each) => each.field))) {
        for (const value of values.get(field) ?? []) inject(root, field, value);
      }
    }
  }

  private candidatesIn(folder: string, module: Module | undefined): readonly Candidate[] {
    const found = this.candidates.get(folder) ?? readCandidates(this.disk, folder, module?.file?.languageVersion);
    this.candidates.set(folder, found);
    return found;
  }

  private load(place: Place, name: string, withTools: boolean): LoadedInstance | undefined {
    const id = `${place.path}:${name}`;
    const key = `${id} ${place.folders[0]} ${withTools}`;
    const known = this.instances.get(key);
    if (known !== undefined) return known;
    if (this.failed.has(key)) throw new CueError([]);

    const files = this.filesAt(place, name, withTools);
    if (files.length === 0) return undefined;

    this.enter(id);
    try {
      const instance = this.link(id, name, files, place.module);
      this.instances.set(key, instance);
      return instance;
    } catch (error) {
      this.failed.add(key);
      throw error;
    } finally {
      this.importChain.pop();
    }
  }

  private enter(id: string): void {
    const chain = this.importChain;
    if (chain.includes(id)) {
      const cycle = [...chain.slice(chain.indexOf(id)), id].map((each) => each.replace(/@v\d+/, "")).join(" -> ");
      throw cueError("load", `package import cycle not allowed: ${cycle}`);
    }
    const limit = limits.nestingDepth / 4;
    if (chain.length >= limit) throw limitError(`imports are nested more than ${limit} deep`, "nestingDepth");
    chain.push(id);
  }

  /** `module` is absent for files that are no package of a module, which may import but not embed. */
  private link(id: string, name: string, files: readonly File[], module: Module | undefined): LoadedInstance {
    const imports = new Map<string, Instance>();
    const instance: LoadedInstance = { id, name, files, imports, injections: new Map() };
    const problems = new Problems();
    const seen = new Set<string>();
    for (const file of files) {
      for (const { path } of file.imports) {
        if (seen.has(path.value) || isLibraryPath(path.value)) continue;
        seen.add(path.value);
        const at = { source: file.source, offset: path.start };
        const load = (): LoadedInstance => this.loadImport(path.value, module);
        problems.attempt(() => imports.set(path.value, blaming(at, "import failed: ", load)));
      }
      const embeds = problems.attempt(() => embedsOf(file, this.disk, module?.file && module.root));
      for (const [target, document] of embeds ?? []) inject(instance, target, documentInjection(document));
    }
    problems.throwIfAny();
    return instance;
  }

  /** The package that an import path means in a module, by default the main one. */
  loadImport(text: string, importer: Module | undefined, withTools = false): LoadedInstance {
    const { disk, main } = this;
    const imported = parseImportPath(text);
    const places = this.places.get(importer) ?? new Map<string, Place | undefined>();
    const place = places.get(text) ?? (main && findPackage(disk, main, importer ?? main.module, imported));
    this.places.set(importer, places.set(text, place));
    if (place === undefined) throw missingPackage(disk, main, imported);
    const instance = this.load(place, imported.name, withTools);
    if (instance !== undefined) return instance;
    const message = `cannot find package "${text}": no files in package directory with package name "${imported.name}"`;
    throw cueError("load", message, undefined, packageHint(this.candidatesAt(place), imported.name));
  }
}

function withRequirements(disk: Disk, module: Module): Main {
  const { root, file } = module;
  const deps = file === undefined ? new Map() : (readLocalDeps(disk, root, file) ?? file.deps);
  return { module, requirements: new Requirements(disk, root, deps) };
}

function inject({ injections }: LoadedInstance, target: Field | Attribute, value: Expression | Document): void {
  injections.set(target, [...(injections.get(target) ?? []), value]);
}
