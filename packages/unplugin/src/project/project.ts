import path from "node:path";
import type { Data } from "@cuekit/core/data/data.js";
import { CueError, type Diagnostic, diagnostic } from "@cuekit/core/diagnostic/error.js";
import { diagnosticsOf } from "@cuekit/core/diagnostic/failure.js";
import { decodeText } from "@cuekit/core/encoding/index.js";
import { type Host, Problems } from "@cuekit/core/load/index.js";
import { parseHeader } from "@cuekit/core/syntax/index.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { createFilter } from "unplugin-utils";
import { dataModule } from "../emit/data.js";
import { type Validator, validatorExports, validatorsModule } from "../emit/validators.js";
import type { Options, Platform } from "../options.js";
import { compareDeclarations } from "./declarations.js";
import { type Import, isCueId, parseImport, splitId } from "./import.js";
import { Package } from "./package.js";
import { secretsIn } from "./secrets.js";
import { Sources } from "./sources.js";
import { type ProjectTag, parseTags } from "./tags.js";

/** What a project takes from the bundler. */
export interface Setting {
  readonly root: string;
  readonly mode: string;
  /** The default is that of the process. */
  readonly env?: Host["env"];
  /** The folder of the validators' runtime, as an import names it. */
  readonly runtime: string;
  /** How an import spells the name of a file. */
  readonly spell?: (name: string) => string;
}

/** The code of a module, or why there is none. Either way it says what to watch. */
export interface Outcome {
  readonly code: string | undefined;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly sources: Sources;
}

interface Progress {
  sources: Sources;
  readonly warnings: Diagnostic[];
  readonly isPublic: boolean;
}

/** Turns CUE imports into modules, for any host. */
export class Project {
  readonly root: string;
  private readonly options: Options;
  private readonly setting: Setting;
  private readonly isIncluded: (file: string) => boolean;
  private readonly tags: readonly ProjectTag[];
  private readonly declaredTags = new Set<ProjectTag>();
  private readonly packages = new Map<string, Package>();

  constructor(options: Options, setting: Setting) {
    this.root = setting.root;
    this.options = options;
    this.setting = setting;
    this.isIncluded = createFilter(options.include, options.exclude, { resolve: setting.root });
    this.tags = parseTags(typeof options.tags === "function" ? options.tags(setting.mode) : options.tags);
  }

  handles(id: string): boolean {
    return isCueId(id) && this.isIncluded(splitId(id)[0]);
  }

  async load(file: string, query: string, platform: Platform): Promise<Outcome> {
    const progress = this.start(platform);
    try {
      const asked = parseImport(file, query);
      const found = this.packageOf(asked, progress);
      if (this.options.engine !== "cue") {
        await found.fetch();
        return this.succeed(progress, this.moduleOf(found, asked, progress));
      }
      await found.fetch().catch(() => undefined);
      const data = await found.dataFromCue(asked, progress.isPublic);
      // A package that only `cue` can load still has its data.
      const code = new Problems().attempt(() => this.moduleOf(found, asked, progress, data));
      return this.succeed(progress, code ?? dataModule(data));
    } catch (error) {
      return this.fail(progress, error);
    }
  }

  /** For a host that cannot wait, and so can neither fetch nor ask `cue`. */
  loadNow(file: string, query: string, platform: Platform): Outcome {
    const progress = this.start(platform);
    try {
      const asked = parseImport(file, query);
      return this.succeed(progress, this.moduleOf(this.packageOf(asked, progress), asked, progress));
    } catch (error) {
      return this.fail(progress, error);
    }
  }

  /** The declarations of a file. Its value need not be concrete. */
  async declarationsOf(file: string): Promise<string> {
    const found = this.packageOf(parseImport(file, ""), this.start("server"));
    await found.fetch();
    this.noteTags(found);
    found.evaluation().root.validate();
    return found.declarations();
  }

  /** A warning for each tag that no package has declared so far. */
  unusedTags(): string[] {
    const unused = this.tags.filter((tag) => !this.declaredTags.has(tag));
    return unused.map(({ name }) => `no imported CUE package declares the tag "${name}"`);
  }

  private newSources(): Sources {
    return new Sources({ cwd: this.root, env: this.setting.env });
  }

  private start(platform: Platform): Progress {
    return { sources: this.newSources(), warnings: [], isPublic: (this.options.platform ?? platform) === "browser" };
  }

  private succeed({ sources, warnings }: Progress, code: string): Outcome {
    return { code, errors: [], warnings, sources };
  }

  private fail({ sources }: Progress, error: unknown): Outcome {
    // The cause may lie elsewhere than in the files, as with a registry that is down.
    for (const [key, known] of this.packages) if (known.sources === sources) this.packages.delete(key);
    return { code: undefined, errors: diagnosticsOf(error), warnings: [], sources };
  }

  private packageOf({ file, tags }: Import, progress: Progress): Package {
    const name = parseHeader(decodeText(file, progress.sources.disk.read(file))).packageName?.name ?? "_";
    const place = name === "_" ? { files: [file] } : { dir: path.dirname(file), package: name };
    const key = JSON.stringify([place, tags]);
    let found = this.packages.get(key);
    if (!found?.sources.areCurrent) {
      const { injectVars, values, fillRequired } = this.options;
      found = new Package(this.newSources(), { ...place, tags, injectVars, values, fillRequired }, this.tags);
      this.packages.set(key, found);
    }
    found.sources.disk.read(file);
    progress.sources = found.sources;
    return found;
  }

  private noteTags(found: Package): void {
    for (const tag of found.tagChoice().declared) this.declaredTags.add(tag);
  }

  private moduleOf(found: Package, asked: Import, { isPublic, warnings }: Progress, data?: Data): string {
    this.noteTags(found);
    if (asked.isValidators) return validatorsModule(validatorsOf(found, isPublic, []), this.setting.runtime);
    const code = dataModule(data === undefined ? found.data(asked, isPublic, warnings) : data);
    if (asked.expression !== undefined || asked.serialize !== undefined) return code;

    const isOurs = !asked.file.split(path.sep).includes("node_modules");
    if (this.options.types !== false && asked.tags.length === 0 && isOurs)
      writeDeclarations(found, asked.file, warnings);
    const names = validatorsOf(found, isPublic, warnings).map(({ exportName }) => exportName);
    const { spell = String } = this.setting;
    return code + validatorExports(names, `./${spell(path.basename(asked.file))}${asked.validatorsQuery}`);
  }
}

/** A validator that would ship a secret is not exported, so that a build fails only if it is used. */
function validatorsOf(found: Package, isPublic: boolean, warnings: Diagnostic[]): readonly Validator[] {
  if (!isPublic || !found.hasSecrets()) return found.validators();
  return found.validators().filter(({ exportName, slice }) => {
    const secrets = secretsIn(slice).join(", ");
    const message = `${exportName} is not exported to browsers: it needs the value of ${secrets}, marked @secret()`;
    if (secrets !== "") warnings.push(diagnostic("usage", message));
    return secrets === "";
  });
}

/** A bundle is right without them, so a failure is only a warning. */
function writeDeclarations(found: Package, file: string, warnings: Diagnostic[]): void {
  try {
    new LocalDisk(".").apply([compareDeclarations(file, found.declarations())]);
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    warnings.push(...error.diagnostics.map((each) => ({ ...each, message: `no types: ${each.message}` })));
  }
}
