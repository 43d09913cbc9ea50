/** From the inputs of a build to what the executable holds. */

import { type Data, DataList, DataStruct, type Document } from "@cuekit/core/data/data.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import type { Format } from "@cuekit/core/encoding/index.js";
import { readInput } from "@cuekit/core/load/files.js";
import { slashPath } from "@cuekit/core/load/host.js";
import { type Disk, parseArguments } from "@cuekit/core/load/index.js";
import { type InputOptions, loadArguments } from "@cuekit/core/load/inputs.js";
import * as build from "@cuekit/core/syntax/build.js";
import { formatExpression } from "@cuekit/core/syntax/format/index.js";
import type { Expression, File } from "@cuekit/core/syntax/index.js";
import type { Instance } from "@cuekit/core/value/index.js";
import { injectionSites } from "./restore.js";
import type { Stored, StoredCueFile, StoredFile, StoredPackage } from "./stored.js";

export type StoreOptions = Pick<InputOptions, "tags" | "stdin">;

/** Loads inputs as `export` does, and keeps just the files that take part. */
export function store(disk: Disk, args: readonly string[], options: StoreOptions): Stored {
  const loaded = loadArguments(disk, args, options);
  if (loaded.packages.length > 1) {
    throw cueError("usage", `an executable holds one package, and the inputs name ${loaded.packages.length}`);
  }

  const storeFile = (path: string): StoredFile => {
    const bytes = readInput(disk, path, options.stdin);
    return { path: path === "-" ? path : portablePath(disk, path), base64: Buffer.from(bytes).toString("base64") };
  };
  const storeCueFile = (file: File, { injections }: Instance): StoredCueFile => ({
    ...storeFile(file.source.name),
    languageVersion: file.languageVersion,
    injections: injectionSites(file).flatMap((site) => {
      const values = injections.get(site);
      return values === undefined ? [] : [[site.start, values.map(injectionText)] as const];
    }),
  });

  const packages: StoredPackage[] = [];
  const indices = new Map<Instance, number>();
  const storePackage = (instance: Instance): number => {
    const known = indices.get(instance);
    if (known !== undefined) return known;
    const imports = Array.from(instance.imports, ([path, imported]) => [path, storePackage(imported)] as const);
    const files = instance.files.map((file) => storeCueFile(file, instance));
    indices.set(instance, packages.length);
    return packages.push({ id: instance.id, name: instance.name, files, imports }) - 1;
  };

  const roots = [...loaded.packages, ...(loaded.files === undefined ? [] : [loaded.files])].map(storePackage);
  const data = parseArguments(args)
    .files.filter(({ type }) => type.encoding !== "cue")
    .map(({ name, type }) => ({
      ...storeFile(name === "-" ? name : disk.resolve(name)),
      format: type.encoding as Format,
    }));
  return { packages, roots, data };
}

/** From the working folder, or for a file in the module cache, from its module's path and version. */
function portablePath(disk: Disk, file: string): string {
  return slashPath(disk.paths, disk.host.cwd, file).replace(/^(?:.*\/)?mod\/extract\/(?=[^@]+@v\d)/, "");
}

function injectionText(value: Expression | Document): string {
  return formatExpression("kind" in value ? value : expressionOf(value.data));
}

function expressionOf(data: Data): Expression {
  if (data instanceof DataList) return build.list(data.items.map(expressionOf));
  if (!(data instanceof DataStruct)) return build.literal(data);
  return build.struct(
    data.keys.map((key, index) => build.field(build.literal(key), expressionOf(data.values[index] as Data))),
  );
}
