import { cueError } from "../diagnostic/error.js";
import { splitPackageName } from "./arguments.js";
import type { Disk } from "./disk.js";
import { faultOfModulePath, parseImportPath, pathWithin, prefixesOf } from "./import-path.js";
import { cachedFolder, isCached, latestVersion } from "./module-cache.js";
import { cueFilesIn } from "./package-files.js";
import { mapAll } from "./problems.js";

/** Whether a package on the command line names its own version, as `example.com/schema@latest` does. */
export function isVersioned(arg: string): boolean {
  return /^[^./\\].*@(latest|v\d+\.[^/\\]+)$/.test(splitPackageName(arg)[0]);
}

/** The root of the module that provides such a package, and the package as an argument within it. */
export function findVersioned(disk: Disk, arg: string): { moduleRoot: string; arg: string } {
  const { path, version: query = "latest", name } = parseImportPath(arg);
  const prefixes = prefixesOf(path).filter((prefix) => faultOfModulePath(prefix) === undefined);
  const exact = /^v\d+\.\d+\.\d+/.test(query)
    ? prefixes.filter((prefix) => isCached(disk, { path: prefix, version: query }))
    : [];
  // An exact version that is in the cache needs no registry.
  for (const candidates of [exact, prefixes]) {
    const versions = mapAll(candidates, (prefix) =>
      candidates === exact ? query : latestVersion(disk, prefix, query),
    );
    for (const [index, prefix] of candidates.entries()) {
      const version = versions[index];
      if (version === undefined) continue;
      const moduleRoot = cachedFolder(disk, { path: prefix, version });
      const folder = disk.paths.join(moduleRoot, ...(pathWithin(prefix, path) ?? []));
      if (cueFilesIn(disk, folder).length > 0) return { moduleRoot, arg: `${folder}:${name}` };
    }
  }
  throw cueError("load", `cannot find module providing package ${arg}`);
}
