/** A module's files as the `mod` commands change and write them. */
import { type Data, DataList, DataStruct } from "../../data/data.js";
import { compareStrings, encodeUtf8 } from "../../data/text.js";
import { cueError } from "../../diagnostic/error.js";
import type { Disk } from "../../load/disk.js";
import { findModuleRoot } from "../../load/module.js";
import { parseModuleFile, type Requirement, readDeps } from "../../load/module-file.js";
import { parseCue } from "../../load/parse-cache.js";
import type { Deps } from "../../load/requirements.js";
import { Setting } from "../../load/setting.js";
import { Decimal, toJsNumber } from "../../number/index.js";
import { field, label, list, literal, struct, textLiteral } from "../../syntax/build.js";
import { formatFile } from "../../syntax/format/index.js";
import type { Expression, Field, File } from "../../syntax/index.js";
import { buildInstance } from "../../value/index.js";
import { hasReplacements } from "./replacements.js";

/** The content of `module.cue`, with paths as they were written. */
export interface Manifest {
  module: string;
  languageVersion: string;
  source: string | undefined;
  deps: Map<string, Requirement>;
  custom: Data | undefined;
}

/** The new content of files by their paths. A file without content is to be removed. */
export type Changes = Map<string, string | undefined>;

export function moduleRootOf(disk: Disk): string {
  const { cwd } = disk.host;
  if (cwd.split(disk.paths.sep).includes("cue.mod")) {
    throw cueError("usage", "cannot run this command inside the cue.mod directory");
  }
  const root = findModuleRoot(disk, cwd);
  if (root === undefined) throw cueError("load", "module root not found", undefined, "run 'cuekit mod init' first");
  return root;
}

export function manifestPath(disk: Disk, root: string): string {
  return disk.paths.join(root, "cue.mod", "module.cue");
}

export function readManifest(path: string, bytes: Uint8Array): Manifest {
  const { languageVersion } = parseModuleFile(path, bytes);
  const file = parseCue(path, bytes, undefined);
  const { fields } = Setting.of(file);
  const names = [...(fields.get("deps")?.fields.keys() ?? [])];
  const deps = [...readDeps(fields.get("deps")).values()].map((each, index) => [names[index] ?? "", each] as const);
  return {
    module: fields.get("module")?.string() ?? "",
    languageVersion,
    source: fields.get("source")?.fields.get("kind")?.string(),
    deps: new Map(deps),
    custom: fields.has("custom") ? memberOf(dataOf(file), "custom") : undefined,
  };
}

export function dataOf(file: File): DataStruct {
  const instance = { id: "_", name: "", files: [file], imports: new Map(), injections: new Map() };
  const data = buildInstance(instance, () => undefined).toData();
  if (data instanceof DataStruct) return data;
  throw cueError("load", "invalid module file: it is not a struct", { source: file.source, offset: 0 });
}

export function memberOf({ keys, values }: DataStruct, key: string): Data | undefined {
  return values[keys.indexOf(key)];
}

/** The text of `module.cue`. Throws if it would not load. */
export function formatManifest(path: string, { module, languageVersion, source, deps, custom }: Manifest): string {
  const text = format([
    member("module", literal(module)),
    member("language", struct([member("version", literal(languageVersion))])),
    ...(source === undefined ? [] : [member("source", struct([member("kind", literal(source))]))]),
    ...depsField(deps),
    ...(custom === undefined ? [] : [member("custom", expressionOf(custom, 1))]),
  ]);
  parseModuleFile(path, encodeUtf8(text));
  return text;
}

/** The text of `local-module.cue`, which leaves out what `module.cue` says already. Without replacements, none. */
export function formatLocalDeps(deps: Deps, published: Deps): string | undefined {
  if (!hasReplacements(deps)) return undefined;
  const own = [...deps].map(([name, { version, isDefault, replacement }]): [string, Requirement] => {
    const base = published.get(name);
    return [
      name,
      {
        version: version === base?.version ? undefined : version,
        isDefault: isDefault && !base?.isDefault,
        replacement,
      },
    ];
  });
  return format(depsField(new Map(own)));
}

function format(declarations: readonly Field[]): string {
  return formatFile({ preamble: [], declarations });
}

function member(name: string, value: Expression): Field {
  return field(label(name), value);
}

function sorted<T>(entries: Iterable<readonly [string, T]>): (readonly [string, T])[] {
  return [...entries].sort(([a], [b]) => compareStrings(a, b));
}

function depsField(deps: Deps): Field[] {
  const fields = sorted(deps).map(([name, { version, isDefault, replacement }]) => {
    const settings = Object.entries({ v: version, default: isDefault, replaceWith: replacement });
    return member(name, struct(settings.flatMap(([key, value]) => (value ? [member(key, literal(value))] : []))));
  });
  return fields.length === 0 ? [] : [member("deps", struct(fields))];
}

/** `cue` passes custom data through Go's maps and floats, which sorts its keys and shortens its decimals. */
function expressionOf(data: Data, depth: number): Expression {
  if (data instanceof DataList) return list(data.items.map((item) => expressionOf(item, depth)));
  if (data instanceof DataStruct) {
    const entries = sorted(data.keys.map((key, index) => [key, data.values[index] ?? null] as const));
    return struct(entries.map(([key, value]) => member(key, expressionOf(value, depth + 1))));
  }
  if (data instanceof Decimal) return literal(data, String(toJsNumber(data)).replace(/^-?\d+$/, "$&.0"));
  return typeof data === "string" ? textLiteral(data, depth) : literal(data);
}
