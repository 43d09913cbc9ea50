import type { Atom } from "../data/data.js";
import { CueError, cueError, type DiagnosticCode, diagnostic } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { checkLanguageVersion, type Declaration, type File, isAtLeast } from "../syntax/index.js";
import { checkForm } from "./data-mode.js";
import { faultOfModulePath, splitVersion } from "./import-path.js";
import { parseCue } from "./parse-cache.js";
import { suggestion } from "./problems.js";
import { isVersion, majorOf } from "./version.js";

export interface Requirement {
  /** Such as `v1.2.3`. */
  readonly version: string | undefined;
  /** Whether an import without a major version means this one. */
  readonly isDefault: boolean;
  /** A folder, or another module with its version. */
  readonly replacement: string | undefined;
}

/** What `cue.mod/module.cue` says. */
export interface ModuleFile {
  /** Without the major version. */
  readonly path: string;
  /** Such as `v0`. */
  readonly major: string;
  readonly languageVersion: string;
  /** By module path with its major version. */
  readonly deps: ReadonlyMap<string, Requirement>;
}

/** A field of a module file, with its repeated declarations merged. */
export class Setting {
  readonly path: readonly string[];
  readonly at: Location;
  readonly fields = new Map<string, Setting>();
  value: Atom | undefined;

  constructor(path: readonly string[], at: Location) {
    this.path = path;
    this.at = at;
  }

  static of(file: File): Setting {
    checkForm(file, "data", "invalid module file syntax: ");
    const root = new Setting([], { source: file.source, offset: 0 });
    root.add(file.declarations);
    return root;
  }

  private add(declarations: readonly Declaration[]): void {
    for (const declaration of declarations) {
      if (declaration.kind === "Embedding" && declaration.expression.kind === "Struct") {
        this.add(declaration.expression.declarations);
      }
      if (declaration.kind !== "Field") continue;
      const { label, value, start } = declaration;
      const name = label.kind === "Identifier" ? label.name : String(label.kind === "Literal" && label.value);
      const field = this.fields.get(name) ?? new Setting([...this.path, name], { ...this.at, offset: start });
      this.fields.set(name, field);
      if (value.kind === "Struct") field.add(value.declarations);
      else if (value.kind === "Literal") field.set(value.value);
    }
  }

  private set(value: Atom): void {
    if (this.value !== undefined && this.value !== value && this.path[0] !== "custom") {
      throw this.error("conflict", `conflicting values ${show(value)} and ${show(this.value)}`);
    }
    this.value = value;
  }

  /** The fields of a struct that may have no others than `allowed`, if given. */
  struct(allowed?: readonly string[]): ReadonlyMap<string, Setting> {
    if (this.value !== undefined) throw this.mismatch("{...}");
    for (const [name, field] of this.fields) {
      if (allowed?.includes(name) === false) {
        throw field.error("not-allowed", "field not allowed", suggestion(name, allowed, "fields"));
      }
    }
    return this.fields;
  }

  string(): string {
    if (typeof this.value !== "string") throw this.mismatch("string");
    return this.value;
  }

  bool(): boolean {
    if (typeof this.value !== "boolean") throw this.mismatch("bool");
    return this.value;
  }

  private mismatch(wanted: string): CueError {
    return this.error("conflict", `conflicting values ${show(this.value)} and ${wanted}`);
  }

  private error(code: DiagnosticCode, message: string, hint?: string): CueError {
    return new CueError([{ ...diagnostic(code, message, this.at, hint), path: this.path }]);
  }
}

function show(value: Atom | undefined): string {
  if (value === undefined) return "{...}";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function parseModuleFile(path: string, bytes: Uint8Array): ModuleFile {
  const root = Setting.of(parseCue(path, bytes, undefined));
  const languageVersion = readLanguageVersion(root);
  const hasSource = isAtLeast(languageVersion, "v0.9.0-alpha.0");
  const fields = root.struct(["module", "language", "description", "deps", "custom", ...(hasSource ? ["source"] : [])]);
  const kind = fields.get("source")?.struct(["kind"]).get("kind");
  if (kind !== undefined && kind.string() !== "self" && kind.string() !== "git") {
    throw invalid(kind, `source kind "${kind.string()}" is neither "self" nor "git"`);
  }
  const deps = readDeps(fields.get("deps"));
  for (const [name, { replacement }] of deps) {
    if (replacement === undefined) continue;
    const message = `module replace for "${name}" is not allowed in module.cue; move it to cue.mod/local-module.cue`;
    throw cueError("load", message, fields.get("deps")?.fields.get(name)?.at);
  }
  return { ...readModulePath(root), languageVersion, deps };
}

function readLanguageVersion(root: Setting): string {
  const setting = root.fields.get("language")?.struct(["version"]).get("version");
  if (setting === undefined || setting.string() === "") {
    throw cueError("load", "no language version declared in module.cue", root.at, "run 'cuekit mod fix'");
  }
  const version = setting.string();
  if (!isVersion(version)) throw invalid(setting, `language version ${version} is not canonical`);
  checkLanguageVersion(version, setting.at);
  if (!isAtLeast(version, "v0.8.0") && !version.startsWith("v0.8.0-")) {
    const message = `cannot find schema suitable for reading module file with language version "${version}"`;
    throw cueError("load", message, setting.at, "the oldest language version is v0.8.0");
  }
  return version;
}

function readModulePath(root: Setting): Pick<ModuleFile, "path" | "major"> {
  const setting = root.fields.get("module");
  const text = setting?.string() ?? "";
  if (setting === undefined || text === "") throw invalid(setting ?? root, "empty module path");
  const [path, major = "v0"] = splitVersion(text);
  if (!/^v(0|[1-9]\d*)$/.test(major)) throw invalid(setting, `module path ${text} should contain the major version only`);
  const fault = faultOfModulePath(path);
  if (fault !== undefined) throw invalid(setting, `module path "${text}" is not valid: ${fault}`);
  return { path, major };
}

export function readDeps(deps: Setting | undefined): Map<string, Requirement> {
  const requirements = new Map<string, Requirement>();
  const defaults = new Set<string>();
  for (const [name, setting] of deps?.struct() ?? []) {
    const fields = setting.struct(["v", "default", "replaceWith"]);
    const version = fields.get("v")?.string();
    const replacement = fields.get("replaceWith")?.string();
    const isDefault = fields.get("default")?.bool() ?? false;
    const [path, major = majorOf(version ?? "v0")] = splitVersion(name);
    const fault = faultOfModulePath(path) ?? faultOfVersion(version, major);
    if (fault !== undefined) throw invalid(setting, `invalid dependency "${name}": ${fault}`);
    if (isDefault && defaults.has(path)) throw invalid(setting, `multiple default major versions found for ${path}`);
    if (isDefault) defaults.add(path);
    requirements.set(`${path}@${major}`, { version, isDefault, replacement });
  }
  return requirements;
}

function faultOfVersion(version: string | undefined, major: string): string | undefined {
  if (version === undefined) return /^v(0|[1-9]\d*)$/.test(major) ? undefined : `invalid major version "${major}"`;
  if (!isVersion(version)) return `version "${version}" is not canonical`;
  return majorOf(version) === major ? undefined : `mismatched major version suffix (version ${version})`;
}

function invalid(setting: Setting, reason: string): CueError {
  return cueError("load", `invalid module file: ${reason}`, setting.at);
}
