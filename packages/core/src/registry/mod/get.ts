import { cueError } from "../../diagnostic/error.js";
import type { Disk } from "../../load/disk.js";
import { faultOfModulePath, splitVersion } from "../../load/import-path.js";
import { latestVersion } from "../../load/module-cache.js";
import { parseModuleFile } from "../../load/module-file.js";
import { mapAll } from "../../load/problems.js";
import { Requirements } from "../../load/requirements.js";
import { isVersion, majorOf } from "../../load/version.js";
import { type Changes, formatManifest, manifestPath, moduleRootOf, readManifest } from "./manifest.js";

/** `mod get`: requires modules at the versions asked for, and all that those require. */
export function getModules(disk: Disk, queries: readonly string[]): Changes {
  const root = moduleRootOf(disk);
  const path = manifestPath(disk, root);
  const bytes = disk.read(path);
  const file = parseModuleFile(path, bytes);
  const wanted = mapAll(queries, (query) => resolveQuery(disk, query));

  const deps = new Map(file.deps);
  for (const [name, version] of wanted) {
    deps.set(name, { version, isDefault: deps.get(name)?.isDefault ?? false, replacement: undefined });
  }
  const selected = new Map(new Requirements(disk, root, deps).buildList());
  selected.delete(`${file.path}@${file.major}`);
  for (const [name, version] of wanted) {
    const actual = selected.get(name)?.version;
    if (actual === version) continue;
    const reason = actual === undefined ? "it is the main module" : `actual selected version: ${actual}`;
    throw cueError("load", `other requirements prevent changing module ${name} to version ${version} (${reason})`);
  }
  return new Map([[path, formatManifest(path, { ...readManifest(path, bytes), deps: selected })]]);
}

function resolveQuery(disk: Disk, text: string): [name: string, version: string] {
  const [path, query = "latest"] = splitVersion(text);
  const fault = faultOfModulePath(path);
  if (fault !== undefined) throw cueError("usage", `malformed module path "${path}": ${fault}`);
  if (!isVersion(query) && !/^(latest|v\d+(\.\d+)?)$/.test(query)) {
    throw cueError("usage", `"${text}" does not specify a valid semantic version`);
  }
  const version = isVersion(query) ? query : latestVersion(disk, path, query);
  if (version === undefined) throw cueError("load", `no versions found for module ${text}`);
  return [`${path}@${majorOf(version)}`, version];
}
