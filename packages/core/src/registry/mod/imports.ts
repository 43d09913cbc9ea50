/** Follows every import of a module, to learn which dependencies it uses and which it lacks. */
import { cueError } from "../../diagnostic/error.js";
import type { Location } from "../../diagnostic/source.js";
import { decodeText } from "../../encoding/index.js";
import { type ImportPath, isLibraryPath, parseImportPath } from "../../load/import-path.js";
import type { Loader } from "../../load/loader.js";
import type { Module } from "../../load/module.js";
import { cueFilesIn } from "../../load/package-files.js";
import { foldersBeneath } from "../../load/packages.js";
import { blaming, mapAll, Problems } from "../../load/problems.js";
import { findPackage, type Main } from "../../load/resolve.js";
import { type Header, parseHeader } from "../../syntax/index.js";

export interface MissingImport {
  readonly text: string;
  readonly imported: ImportPath;
  readonly at: Location;
}

export interface Usage {
  /** The version of each dependency that provides an imported package. */
  readonly used: ReadonlyMap<string, string | undefined>;
  /** The dependencies that the main module imports without a major version. */
  readonly implied: ReadonlySet<string>;
  readonly missing: readonly MissingImport[];
}

/** Every file of the main module counts, whatever its package, tags or suffix, unless it has `@ignore`. */
export function headersOf({ disk, languageVersion }: Loader, root: string): Header[] {
  const paths = foldersBeneath(disk, root, ["cue.mod"]).flatMap((folder) => cueFilesIn(disk, folder));
  const headers = mapAll(paths, (path) => parseHeader(decodeText(path, disk.read(path)), { languageVersion }));
  return headers.filter(({ attributes }) => !attributes.some(({ name }) => name === "ignore"));
}

export function traceImports(loader: Loader, main: Main, headers: readonly Header[]): Usage {
  const used = new Map<string, string | undefined>();
  const implied = new Set<string>();
  const missing: MissingImport[] = [];
  const pending = headers.map((header): [Header, Module] => [header, main.module]);

  const follow = (text: string, at: Location, importer: Module): void => {
    const imported = parseImportPath(text);
    const place = findPackage(loader.disk, main, importer, imported);
    const module = place?.module;
    if (place === undefined || module === undefined) return void missing.push({ text, imported, at });
    if (module !== main.module) {
      const name = `${module.file?.path}@${module.file?.major}`;
      used.set(name, module.version);
      if (importer === main.module && imported.version === undefined) implied.add(name);
    }
    if (!loader.candidatesAt(place).some(({ packageName }) => packageName === imported.name)) {
      throw cueError("load", `no files in package directory with package name "${imported.name}"`);
    }
    for (const file of loader.filesAt(place, imported.name)) pending.push([file, module]);
  };

  const seen = new Set<string>();
  const problems = new Problems();
  for (const [{ imports, source }, importer] of pending) {
    for (const { path } of imports) {
      const key = `${path.value} ${importer.root}`;
      if (isLibraryPath(path.value) || seen.has(key)) continue;
      seen.add(key);
      const at = { source, offset: path.start };
      problems.attempt(() =>
        blaming(at, `failed to resolve "${path.value}": `, () => follow(path.value, at, importer)),
      );
    }
  }
  problems.throwIfAny();
  return { used, implied, missing };
}
