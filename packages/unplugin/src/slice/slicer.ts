import { type Data, DataStruct } from "@cuekit/core/data/data.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import { parseHeader } from "@cuekit/core/syntax/index.js";
import { buildInstance, type Instance, type Library, type Value } from "@cuekit/core/value/index.js";
import type { PackageSlice } from "../runtime/schema.js";
import { Block, type Site } from "./block.js";
import { libraryPathOf, Reach } from "./reach.js";
import { dataText, FileText } from "./text.js";

/** All that the validator of one definition has to ship. */
export interface Slice {
  readonly definition: string;
  readonly packages: readonly PackageSlice[];
  /** The import paths of the library packages. */
  readonly library: readonly string[];
  readonly needsRe2: boolean;
  /** The values of the fields in it. */
  readonly values: readonly Value[];
  readonly sites: readonly Site[];
}

export class Slicer {
  private readonly main: Block;
  private readonly values: readonly Data[];
  private readonly library: Library;
  private readonly blocks = new Map<Instance, Block>();
  private readonly texts = new Map<ast.File, FileText>();

  /** `root` is the value of the instance with `values` unified into it. */
  constructor(instance: Instance, root: Value, values: readonly Data[], library: Library) {
    this.main = blockOfFiles(instance, root);
    this.values = values;
    this.library = library;
  }

  slice(definition: string): Slice {
    const reach = new Reach(this.main, (instance) => this.blockOf(instance), definition);
    const packages: PackageSlice[] = [];
    const places = new Map<Instance, number>();
    const library = new Set<string>();
    const add = (instance: Instance, more: readonly (readonly string[])[]): number => {
      const imports = new Map<string, number>();
      for (const spec of instance.files.flatMap((file) => file.imports).filter((each) => reach.imports.has(each))) {
        const imported = instance.imports.get(spec.path.value);
        if (imported === undefined) library.add(libraryPathOf(spec));
        else imports.set(spec.path.value, places.get(imported) ?? add(imported, []));
      }
      const files = instance.files.map((file) => this.textOf(file, instance).pieces(reach));
      places.set(instance, packages.length);
      packages.push({
        name: instance.name,
        languageVersion: (instance.files[0] as ast.File).languageVersion,
        imports: [...imports],
        files: [...files.filter((pieces) => pieces.length > 0), ...more],
      });
      return packages.length - 1;
    };
    const values = this.values.flatMap((data) => pick(data, reach.paths) ?? []);
    add(
      this.main.instance,
      values.map((data) => [dataText(data)]),
    );
    for (const path of library) for (const other of this.importsOfLibrary(path)) library.add(other);
    return {
      definition,
      packages,
      library: [...library],
      needsRe2: reach.needsRe2,
      values: reach.values,
      sites: reach.sites,
    };
  }

  private importsOfLibrary(path: string): string[] {
    return parseHeader(new Source(path, this.library(path)?.source ?? "")).imports.map(libraryPathOf);
  }

  private blockOf(instance: Instance): Block {
    const block = this.blocks.get(instance) ?? blockOfFiles(instance, buildInstance(instance, this.library));
    this.blocks.set(instance, block);
    return block;
  }

  private textOf(file: ast.File, instance: Instance): FileText {
    const text = this.texts.get(file) ?? new FileText(file, instance);
    this.texts.set(file, text);
    return text;
  }
}

function blockOfFiles(instance: Instance, value: Value): Block {
  const parts = instance.files.map((file) => ({ file, syntax: file, outer: undefined }));
  return new Block(instance, value, parts);
}

/** The part of some data that lies on the paths. */
function pick(data: Data, paths: readonly (readonly string[])[]): Data | undefined {
  if (paths.length === 0) return undefined;
  if (!(data instanceof DataStruct) || paths.some((path) => path.length === 0)) return data;
  const entries = data.keys.flatMap((key, index) => {
    const rest = paths.filter(([first]) => first === key).map((path) => path.slice(1));
    const value = pick(data.values[index] as Data, rest);
    return value === undefined ? [] : [{ key, value }];
  });
  return new DataStruct(
    entries.map(({ key }) => key),
    entries.map(({ value }) => value),
  );
}
