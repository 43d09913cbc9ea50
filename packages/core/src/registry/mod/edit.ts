/** `mod init`, `edit` and `fix`: the commands that need no registry. */
import { DataStruct } from "../../data/data.js";
import { encodeUtf8 } from "../../data/text.js";
import { cueError } from "../../diagnostic/error.js";
import type { Disk } from "../../load/disk.js";
import { faultOfModulePath, splitVersion } from "../../load/import-path.js";
import {
  checkAllowsReplacements,
  isFolderReplacement,
  localModulePath,
  readLocalDeps,
} from "../../load/local-module.js";
import { parseModuleFile, type Requirement } from "../../load/module-file.js";
import { parseCue } from "../../load/parse-cache.js";
import { blaming } from "../../load/problems.js";
import { Setting } from "../../load/setting.js";
import { compareVersions, isMajor, isVersion, majorOf, oldestLanguageVersion } from "../../load/version.js";
import { currentLanguageVersion } from "../../syntax/index.js";
import {
  type Changes,
  dataOf,
  formatLocalDeps,
  formatManifest,
  type Manifest,
  manifestPath,
  memberOf,
  moduleRootOf,
  readManifest,
} from "./manifest.js";

export interface InitOptions {
  readonly languageVersion?: string | undefined;
  readonly source?: string | undefined;
}

export function initModule(
  disk: Disk,
  module = "cue.example",
  { languageVersion = "current", source }: InitOptions = {},
): Changes {
  const manifest: Manifest = {
    module: checkModule(module),
    languageVersion: checkLanguage(languageVersion),
    source: source ? checkSource(source) : undefined,
    deps: new Map(),
    custom: undefined,
  };
  const { cwd } = disk.host;
  const existing = disk.kindOf(disk.paths.join(cwd, "cue.mod"));
  if (existing === "file") fail("cue.mod files are no longer supported; use cue.mod/module.cue");
  if (existing === "directory") fail("cue.mod directory already exists");
  const path = manifestPath(disk, cwd);
  return new Map([[path, formatManifest(path, manifest)]]);
}

/** One flag of `mod edit`, with its argument. */
export interface Edit {
  readonly flag:
    | "module"
    | "language-version"
    | "source"
    | "drop-source"
    | "require"
    | "drop-require"
    | "replace"
    | "drop-replace";
  readonly value: string;
}

/** Applies the edits in order. Replacements go to `local-module.cue`. */
export function editModule(disk: Disk, edits: readonly Edit[]): Changes {
  const root = moduleRootOf(disk);
  const path = manifestPath(disk, root);
  const manifest = readManifest(path, disk.read(path));
  const replacements = new Map<string, string | undefined>();
  for (const edit of edits) {
    blaming(undefined, `invalid argument "${edit.value}" for "--${edit.flag}" flag: `, () =>
      apply(edit, manifest, replacements),
    );
  }
  const text = blaming(undefined, "invalid resulting module.cue file after edits: ", () =>
    formatManifest(path, manifest),
  );
  const changes: Changes = new Map([[path, text]]);
  if (replacements.size === 0) return changes;

  const before = parseModuleFile(path, disk.read(path));
  const local = readLocalDeps(disk, root, before) ?? new Map(before.deps);
  for (const [name, replacement] of replacements) {
    const { version, isDefault = false }: Partial<Requirement> = local.get(name) ?? {};
    if (version === undefined && replacement === undefined) local.delete(name);
    else local.set(name, { version, isDefault, replacement });
  }
  const after = parseModuleFile(path, encodeUtf8(text));
  const localText = formatLocalDeps(local, after.deps);
  if (localText !== undefined) checkAllowsReplacements(after);
  return changes.set(localModulePath(disk, root), localText);
}

function apply({ flag, value }: Edit, manifest: Manifest, replacements: Map<string, string | undefined>): void {
  if (flag === "module") manifest.module = checkModule(value);
  else if (flag === "language-version") manifest.languageVersion = checkLanguage(value);
  else if (flag === "source") manifest.source = checkSource(value);
  else if (flag === "drop-source") manifest.source = undefined;
  else if (flag === "drop-require") manifest.deps.delete(checkModule(value));
  else if (flag === "drop-replace") replacements.set(checkMajor(value), undefined);
  else if (flag === "replace") replacements.set(...parseReplacement(value));
  else {
    const [path, version] = splitVersion(value);
    if (version === undefined || faultOfModulePath(path) !== undefined) fail(`invalid module path@version "${value}"`);
    if (!isVersion(version)) fail(`module version in "${value}" is not canonical`);
    const name = `${path}@${majorOf(version)}`;
    manifest.deps.set(name, {
      version,
      isDefault: manifest.deps.get(name)?.isDefault ?? false,
      replacement: undefined,
    });
  }
}

function parseReplacement(text: string): [name: string, replacement: string] {
  const [, name = "", replacement] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  if (replacement === undefined) fail("expected path@majorversion=replacement");
  if (!isFolderReplacement(replacement)) {
    const [path, version = ""] = splitVersion(replacement);
    const fault = faultOfModulePath(path) ?? (isVersion(version) || isMajor(version) ? undefined : "it has no version");
    if (fault !== undefined) fail(`invalid replacement "${replacement}": ${fault}`);
  }
  return [checkMajor(name), replacement];
}

/** Brings a module file from before language versions up to date, and formats any other. */
export function fixModule(disk: Disk): Changes {
  const path = manifestPath(disk, moduleRootOf(disk));
  const bytes = disk.read(path);
  const file = parseCue(path, bytes, undefined);
  const { fields } = Setting.of(file);
  if (fields.get("language")?.fields.has("version"))
    return new Map([[path, formatManifest(path, readManifest(path, bytes))]]);

  const data = dataOf(file);
  const keys = data.keys.filter((key) => key !== "module");
  const legacy = new DataStruct(
    keys,
    keys.map((key) => memberOf(data, key) ?? null),
  );
  const manifest: Manifest = {
    module: fields.get("module")?.string() || "test.example",
    languageVersion: "v0.9.0",
    source: undefined,
    deps: new Map(),
    custom: keys.length === 0 ? undefined : new DataStruct(["legacy"], [legacy]),
  };
  return new Map([[path, blaming(undefined, "cannot format fixed file: ", () => formatManifest(path, manifest))]]);
}

function checkModule(text: string): string {
  const [path, major = "v0"] = splitVersion(text);
  const fault = faultOfModulePath(path) ?? (isMajor(major) ? undefined : "path can contain major version only");
  return fault === undefined ? text : fail(`malformed module path "${text}": ${fault}`);
}

function checkMajor(text: string): string {
  return checkModule(text).includes("@") ? text : fail(`path "${text}" has no major version`);
}

function checkLanguage(version: string): string {
  if (version === "current") return currentLanguageVersion;
  if (!isVersion(version)) fail(`language version "${version}" is not canonical`);
  if (compareVersions(version, oldestLanguageVersion) < 0) {
    fail(
      `language version "${version}" is too early for module.cue schema (earliest allowed is ${oldestLanguageVersion})`,
    );
  }
  if (compareVersions(version, currentLanguageVersion) > 0) {
    fail(`language version "${version}" may not be after current language version ${currentLanguageVersion}`);
  }
  return version;
}

function checkSource(kind: string): string {
  return kind === "self" || kind === "git" ? kind : fail(`unrecognized source kind "${kind}"`);
}

function fail(message: string): never {
  throw cueError("usage", message);
}
