import { cueError } from "@cuekit/core/diagnostic/error.js";
import type { Format } from "@cuekit/core/encoding/index.js";
import { extensionOf } from "@cuekit/core/load/file-type.js";
import { type DataFile, loadFiles } from "@cuekit/core/load/files.js";
import { type Disk, Loader, mapAll, Problems } from "@cuekit/core/load/index.js";
import { Placement, type PlacementOptions } from "@cuekit/core/load/placement.js";
import { literal, packageClause, withLayout } from "@cuekit/core/syntax/build.js";
import { formatFile } from "@cuekit/core/syntax/format/index.js";
import { isIdentifier } from "@cuekit/core/syntax/index.js";
import { type Library, valueOfDocument } from "@cuekit/core/value/index.js";
import { arrange, type Body, type Placed } from "./arrange.js";
import { convert } from "./convert.js";
import { Hoister } from "./hoist.js";
import { resolveImports } from "./imports.js";
import { type SelectOptions, selectFiles } from "./select.js";

export interface ImportOptions extends SelectOptions, PlacementOptions {
  /** Makes a file of each document. */
  readonly files?: boolean | undefined;
  /** Converts the strings that hold JSON or YAML too. */
  readonly recursive?: boolean | undefined;
  /** @internal The content of the file `-`. */
  readonly stdin?: Uint8Array | undefined;
}

export interface ImportedFile {
  /** Where it belongs, beside its source: an absolute path, or `-` for the standard input of the command. */
  readonly path: string;
  readonly content: string;
}

/** Converts the inputs of `import` to CUE, and writes nothing. If any fails, throws the errors of all. */
export function importInputs(
  disk: Disk,
  library: Library,
  args: readonly string[],
  options: ImportOptions = {},
): ImportedFile[] {
  const { packageName, list = false, path = [] } = options;
  if (packageName && (!isIdentifier(packageName) || packageName.includes("#"))) {
    throw cueError("usage", `invalid identifier "${packageName}" as a package name`);
  }
  const loader = new Loader(disk);
  const placement = new Placement({ path, list, withContext: options.withContext && path.length > 0 }, library);

  return mapAll(selectFiles(loader, args, options), (argument) => {
    const file = loadFiles(loader, [argument], options.stdin).data[0] as DataFile;
    const documents = place(file, argument.type.encoding as Format, placement);
    if (documents.length > 1 && !options.files && !placement.isActive) {
      const message = `path, list, or files flag needed to handle multiple objects in file ${disk.display(file.path)}`;
      throw cueError("usage", message);
    }
    if (documents.length === 0 && !list) return [];
    const groups = options.files ? documents.map((document) => [document]) : [documents];
    return groups.map((group, index) => ({
      path: outputPath(file.path, index),
      content: print(arrange(group, list), options),
    }));
  }).flat();
}

function place(file: DataFile, format: Format, placement: Placement): Placed[] {
  for (const document of file.documents) if (document.repeatsKeys) valueOfDocument(document).validate();
  return convert(format, file.documents).map((converted, index) => {
    const labels = (): string[] => (placement.hasPath ? placement.labelsAt(file, index) : []);
    const isEmpty = file.documents[index]?.data === null;
    return { ...converted, path: isEmpty ? new Problems().attempt(labels) : labels() };
  });
}

function outputPath(input: string, index: number): string {
  if (input === "-") return input;
  const stem = input.slice(0, input.length - extensionOf(input).length);
  return index === 0 ? `${stem}.cue` : `${stem}-${index}.cue`;
}

function print(body: Body, { packageName, recursive }: ImportOptions): string {
  const declarations = recursive ? new Hoister().declarations(body.declarations) : [...body.declarations];
  const preamble = [...(packageName ? [packageClause(packageName)] : []), ...resolveImports(declarations)];
  const [first] = declarations;
  if (first?.kind === "Field" && first.label.kind === "Identifier") {
    // At the top of a file, these two would start a clause.
    const { name } = first.label;
    if (name === "import" || (name === "package" && preamble.length === 0))
      declarations[0] = { ...first, label: withLayout(literal(name), first.label.layout ?? {}) };
  }
  const comments = body.trailing.map((line) => `${line}\n`).join("");
  return formatFile({ preamble, declarations }, { simplify: true }) + comments;
}
