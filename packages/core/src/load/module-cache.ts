/** Reads the cache of downloaded modules, which has the layout that `cue` gives it. */
import { cueError } from "../diagnostic/error.js";
import type { Disk } from "./disk.js";
import type { ModuleVersion } from "./downloads.js";
import type { Host } from "./host.js";
import { type ModuleFile, parseModuleFile } from "./module-file.js";
import { compareVersions, isPreRelease } from "./version.js";

export interface CacheEntry {
  /** The module's files. */
  readonly folder: string;
  readonly archive: string;
  readonly moduleFile: string;
  /** While this exists, `cue` has not finished writing the folder. */
  readonly partialMarker: string;
}

/** Where `cue` keeps its cache or its configuration. */
export function userFolder(host: Host, kind: "CACHE" | "CONFIG"): string {
  const { env, paths } = host;
  const chosen = env[`CUE_${kind}_DIR`];
  if (chosen) return paths.resolve(host.cwd, chosen);
  const isCache = kind === "CACHE";
  const inHome = (...names: string[]): string | undefined => env.HOME && paths.join(env.HOME, ...names);
  const system = host.variable("os");
  let base = env[`XDG_${kind}_HOME`] || inHome(isCache ? ".cache" : ".config");
  if (system === "windows") base = isCache ? env.LOCALAPPDATA : env.APPDATA;
  if (system === "darwin") base = inHome("Library", isCache ? "Caches" : "Application Support");
  if (base) return paths.resolve(host.cwd, base, "cue");
  throw cueError("io", `cannot determine the user's ${kind.toLowerCase()} folder`, undefined, `set CUE_${kind}_DIR`);
}

export function cacheEntry(host: Host, { path, version }: ModuleVersion): CacheEntry {
  const { paths } = host;
  const root = paths.join(userFolder(host, "CACHE"), "mod");
  // Capitals are escaped for file systems that ignore case.
  const escaped = version.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
  const download = paths.join(root, "download", path, "@v", escaped);
  return {
    folder: paths.join(root, "extract", `${path}@${escaped}`),
    archive: `${download}.zip`,
    moduleFile: `${download}.mod`,
    partialMarker: `${download}.partial`,
  };
}

export function isCached(disk: Disk, module: ModuleVersion): boolean {
  const { folder, partialMarker } = cacheEntry(disk.host, module);
  // In this order, since `cue` writes the marker before the folder.
  return disk.kindOf(folder) === "directory" && disk.host.kindOf(partialMarker) === undefined;
}

export function cachedFolder(disk: Disk, module: ModuleVersion): string {
  if (isCached(disk, module)) return cacheEntry(disk.host, module).folder;
  throw disk.downloads.lack({ ...module, part: "archive" });
}

export function cachedModuleFile(disk: Disk, module: ModuleVersion): ModuleFile {
  const entry = cacheEntry(disk.host, module);
  const path = isCached(disk, module) ? disk.paths.join(entry.folder, "cue.mod", "module.cue") : entry.moduleFile;
  const bytes = disk.readIfPresent(path);
  if (bytes === undefined) throw disk.downloads.lack({ ...module, part: "module file" });
  return parseModuleFile(path, bytes);
}

/** The newest release that a query such as `latest`, `v1` or `v1.2` allows, or else the newest pre-release. */
export function latestVersion(disk: Disk, path: string, query: string): string | undefined {
  const all = disk.downloads.versions.get(path);
  if (all === undefined) throw disk.downloads.lack({ path, part: "versions" });
  const allowed = all.filter((version) => query === "latest" || version === query || version.startsWith(`${query}.`));
  allowed.sort(compareVersions);
  return allowed.filter((version) => !isPreRelease(version)).at(-1) ?? allowed.at(-1);
}
