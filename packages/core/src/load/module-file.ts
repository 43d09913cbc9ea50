import { type CueError, cueError } from "../diagnostic/error.js";
import { checkLanguageVersion } from "../syntax/index.js";
import { faultOfModulePath, splitVersion } from "./import-path.js";
import { parseCue } from "./parse-cache.js";
import { Setting } from "./setting.js";
import { compareVersions, isMajor, isVersion, majorOf, oldestLanguageVersion } from "./version.js";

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

export function parseModuleFile(path: string, bytes: Uint8Array): ModuleFile {
  const root = Setting.of(parseCue(path, bytes, undefined));
  const languageVersion = readLanguageVersion(root);
  const fields = root.struct(["module", "language", "description", "source", "deps", "custom"]);
  checkSource(fields.get("source"), languageVersion);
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
  if (compareVersions(version, oldestLanguageVersion) < 0) {
    const message = `cannot find schema suitable for reading module file with language version "${version}"`;
    throw cueError("load", message, setting.at, `the oldest language version is ${oldestLanguageVersion}`);
  }
  return version;
}

function checkSource(source: Setting | undefined, languageVersion: string): void {
  if (source === undefined) return;
  if (compareVersions(languageVersion, "v0.9.0-alpha.0") < 0) {
    throw invalid(source, "source field is not allowed at this language version; need at least v0.9.0-alpha.0");
  }
  const kind = source.struct(["kind"]).get("kind")?.string();
  if (kind !== "self" && kind !== "git") throw invalid(source, 'source.kind must be "self" or "git"');
}

function readModulePath(root: Setting): Pick<ModuleFile, "path" | "major"> {
  const setting = root.fields.get("module");
  const text = setting?.string() ?? "";
  if (setting === undefined || text === "") throw invalid(setting ?? root, "empty module path");
  const [path, major = "v0"] = splitVersion(text);
  if (!isMajor(major)) throw invalid(setting, `module path ${text} should contain the major version only`);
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
  if (version === undefined) return isMajor(major) ? undefined : `invalid major version "${major}"`;
  if (!isVersion(version)) return `version "${version}" is not canonical`;
  return majorOf(version) === major ? undefined : `mismatched major version suffix (version ${version})`;
}

function invalid(setting: Setting, reason: string): CueError {
  return cueError("load", `invalid module file: ${reason}`, setting.at);
}
