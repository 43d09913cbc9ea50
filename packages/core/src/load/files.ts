/** Files that are named one by one. */
import { type Data, DataStruct, type Document } from "../data/data.js";
import { compareStrings } from "../data/text.js";
import { cueError } from "../diagnostic/error.js";
import type { File } from "../syntax/index.js";
import type { FileArgument } from "./arguments.js";
import { checkForm } from "./data-mode.js";
import type { Disk } from "./disk.js";
import type { LoadedInstance, Loader } from "./loader.js";
import { allExcluded, candidate, reasonToExclude, solePackage } from "./package-files.js";
import { parseCue, parseData } from "./parse-cache.js";
import { mapAll } from "./problems.js";

export interface DataFile {
  /** An absolute path, or `-`. */
  readonly path: string;
  readonly documents: readonly Document[];
}

export interface Files {
  /** The CUE files as one instance, if there are any. */
  readonly instance: LoadedInstance | undefined;
  readonly data: readonly DataFile[];
}

export function loadFiles(loader: Loader, args: readonly FileArgument[], stdin?: Uint8Array): Files {
  const read = mapAll(inLoadingOrder(loader.disk, args), (arg) => readFile(loader, arg, stdin));
  const cue = read.filter((file): file is File => "kind" in file);
  const data = read.filter((file): file is DataFile => "documents" in file);
  return { instance: cue.length === 0 ? undefined : instanceOf(loader, [...new Set(cue)]), data };
}

/** `cue` takes files by the depth of their folders and then by name, whatever their order on the command line. */
export function inLoadingOrder(disk: Disk, args: readonly FileArgument[]): FileArgument[] {
  const depth = (path: string): number => path.split(disk.paths.sep).length;
  return args
    .map((arg) => ({ arg, path: pathOf(disk, arg.name) }))
    .sort((a, b) => depth(a.path) - depth(b.path) || compareStrings(a.path, b.path))
    .map(({ arg }) => arg);
}

/** An absolute path, or `-` for standard input. */
export function pathOf(disk: Disk, name: string): string {
  return name === "-" ? name : disk.resolve(name);
}

/** The content of what `pathOf` gave. Only a command line has standard input. */
export function readInput(disk: Disk, path: string, stdin: Uint8Array | undefined): Uint8Array {
  if (path !== "-") return disk.read(path);
  if (stdin !== undefined) return stdin;
  throw cueError(
    "usage",
    'the file "-" is standard input, which only the command line reads',
    undefined,
    "name a file",
  );
}

function readFile(loader: Loader, { name, type }: FileArgument, stdin: Uint8Array | undefined): File | DataFile {
  const { disk } = loader;
  const path = pathOf(disk, name);
  const bytes = readInput(disk, path, stdin);
  if (type.encoding === "cue") {
    const file = parseCue(path, bytes, loader.languageVersion);
    if (type.form !== undefined && type.form !== "schema") checkForm(file, type.form);
    return file;
  }
  const documents = parseData(path, bytes, type.encoding);
  if (type.isInferred && (type.encoding === "json" || type.encoding === "yaml")) documents.forEach(refuseSchema);
  return { path, documents };
}

function instanceOf(loader: Loader, files: readonly File[]): LoadedInstance {
  const { disk, selection } = loader;
  const candidates = files.map(candidate);
  const name = solePackage(disk, candidates, selection, "command-line-arguments") ?? "";
  const selected = files.filter((file) => reasonToExclude(file, selection) === undefined);
  if (selected.length === 0) throw allExcluded(disk, candidates, undefined, selection, "command-line-arguments");
  return loader.loadFiles(selected, name);
}

/** `cue` reads such data as a schema, so taking it for data would give another answer. */
function refuseSchema(document: Document): void {
  const { data } = document;
  const schema = member(data, "$schema");
  const info = member(data, "info");
  const isJsonSchema = typeof schema === "string" && /^\w+:\/\/json-schema\.org\/draft.*\/schema(#.*)?$/.test(schema);
  const isOpenApi = [member(data, "openapi"), member(info, "title"), member(info, "version")].every(
    (each) => typeof each === "string" && each !== "",
  );
  if (!isJsonSchema && !isOpenApi) return;
  const hint = "to read it as plain data, put json: or yaml: before its name";
  throw cueError("unsupported", `${isOpenApi ? "OpenAPI" : "JSON Schema"} files are not supported`, document, hint);
}

function member(data: Data | undefined, key: string): Data | undefined {
  return data instanceof DataStruct ? data.values[data.keys.indexOf(key)] : undefined;
}
