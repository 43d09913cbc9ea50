import { DataStruct, type Document } from "../data/data.js";
import { Origins } from "../data/origins.js";
import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import type { Format } from "../encoding/index.js";
import { type Attribute, type Field, type File, type Node, parseAttribute } from "../syntax/index.js";
import { childrenOf } from "../syntax/walk.js";
import type { Disk } from "./disk.js";
import { extensionOf, fileType } from "./file-type.js";
import { expandGlob, hasWildcard } from "./glob.js";
import { isWithin } from "./host.js";
import { isInNestedModule } from "./module.js";
import { parseData } from "./parse-cache.js";
import { blaming, mapAll } from "./problems.js";

/** Where the files that a CUE file embeds must lie. */
interface Scope {
  readonly disk: Disk;
  readonly folder: string;
  readonly moduleRoot: string;
}

/** The data of each `@embed` in a file, with its field, or with the attribute itself if that is a declaration. */
export function embedsOf(file: File, disk: Disk, moduleRoot: string | undefined): [Field | Attribute, Document][] {
  if (!enablesEmbedding(file)) return [];
  const { source } = file;
  return mapAll(findSites(file), ([target, attribute]) => {
    const at = { source, offset: attribute.start };
    if (moduleRoot === undefined) {
      const hint = "load the file's package by its folder, within a module";
      throw cueError("load", "cannot embed files when not in a module", at, hint);
    }
    const scope = { disk, folder: disk.paths.dirname(source.name), moduleRoot };
    return [target, blaming(at, "@embed: ", () => embed(attribute, scope, at))];
  });
}

function enablesEmbedding({ attributes, packageName, source }: File): boolean {
  const externs = attributes.filter(({ name }) => name === "extern");
  for (const extern of externs) {
    const at = { source, offset: extern.start };
    const kind = parseAttribute(extern)[0]?.value ?? "";
    if (packageName === undefined) throw cueError("load", "extern attribute without package clause", at);
    if (kind === "") throw cueError("load", "injection name must be non-empty", at);
    if (kind !== "embed") throw cueError("load", `no injection defined for "${kind}"`, at);
  }
  return externs.length > 0;
}

function findSites(file: File): [Field | Attribute, Attribute][] {
  const sites: [Field | Attribute, Attribute][] = [];
  const visit = (node: Node, parent: Node): void => {
    if (node.kind === "Attribute" && node.name === "embed") sites.push([parent.kind === "Field" ? parent : node, node]);
    for (const child of childrenOf(node)) visit(child, node);
  };
  for (const declaration of file.declarations) visit(declaration, file);
  return sites;
}

function embed(attribute: Attribute, scope: Scope, at: Location): Document {
  const args = parseAttribute(attribute);
  const [file, glob, type] = ["file", "glob", "type"].map((name) => args.find(({ key }) => key === name)?.value);
  const allowsEmpty = args.some(({ key, value }) => key === undefined && value === "allowEmptyGlob");
  if (file && glob) fail("attribute cannot have both file and glob field");
  if (file) {
    if (allowsEmpty) fail("allowEmptyGlob must be specified with a glob field");
    checkPath(file);
    return embedFile(file, formatOf(file, type), scope);
  }
  if (!glob) fail("attribute must have file or glob field");
  checkPath(glob);
  const extension = extensionOf(glob);
  if (!type && (extension === "" || hasWildcard(extension))) {
    fail("extension not fully specified; type argument required");
  }
  const names = expandGlob(scope.disk, scope.folder, glob);
  if (names.length === 0 && !allowsEmpty) {
    fail(`no matches for glob pattern "${glob}"`, "add allowEmptyGlob to the attribute to allow that");
  }
  const documents = mapAll(names, (name) => embedFile(name, formatOf(glob, type), scope));
  const offsets = documents.flatMap(() => [at.offset, at.offset]);
  const origins = new Origins(at.source);
  const values = documents.map(({ data }) => data);
  const data = new DataStruct(names, values, origins, origins.add(at.offset, offsets));
  return { ...at, data, repeatsKeys: documents.some(({ repeatsKeys }) => repeatsKeys) };
}

function checkPath(path: string): void {
  if (path.startsWith("/")) fail("only relative files are allowed");
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === ".." && names.pop() === undefined) fail("cannot refer to parent directory");
    if (name !== ".." && name !== "." && name !== "") names.push(name);
  }
  if (names.join("/") !== path) fail(`path not normalized, use "${names.join("/") || "."}" instead`);
}

function formatOf(name: string, type: string | undefined): Format {
  const { encoding } = fileType(name, type);
  if (encoding === "cue") fail('encoding "cue" not (yet) supported');
  if (encoding === "jsonl") fail('encoding "jsonl" not (yet) supported: requires support for streaming');
  return encoding;
}

function embedFile(name: string, format: Format, { disk, folder, moduleRoot }: Scope): Document {
  const { paths } = disk;
  const path = paths.resolve(folder, name);
  // On Windows, a backslash or a drive can lead where the slashes alone do not.
  if (!isWithin(paths, folder, path)) fail("cannot refer to parent directory");
  const kind = disk.kindOf(path);
  if (kind === undefined) fail(`open ${name}: no such file or directory`);
  if (kind === "directory") fail("cannot embed directories");
  if (isInNestedModule(disk, folder, paths.dirname(path))) fail(`cannot embed file "${name}": in different module`);
  // The package's own folder counts, since a vendored package may itself be a link.
  const real = disk.realPath(path) ?? path;
  if (![moduleRoot, folder].some((root) => isWithin(paths, disk.realPath(root) ?? root, real))) {
    fail(`cannot embed file "${name}": it is a link to a file outside the module`);
  }
  const [document, second] = parseData(path, disk.read(path), format);
  if (document === undefined) fail(`no value in file "${name}"`);
  if (second !== undefined) {
    fail("streaming not implemented: found more than one value in file", "embed it with type=text, and decode that");
  }
  return document;
}

function fail(message: string, hint?: string): never {
  throw cueError("load", message, undefined, hint);
}
