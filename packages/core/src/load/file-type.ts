import { cueError } from "../diagnostic/error.js";
import type { Format } from "../encoding/index.js";

/** How to read or write a file: what its qualifier and its extension say together. */
export interface FileType {
  readonly encoding: Format | "cue";
  /** What a CUE file may contain. */
  readonly form: "data" | "dag" | "graph" | "schema" | undefined;
  /** Whether the extension alone chose the encoding. `cue` then looks for a JSON Schema or OpenAPI in the data. */
  readonly isInferred: boolean;
}

const encodings = new Set(["cue", "json", "jsonl", "yaml", "toml", "text", "binary"]);
const forms = new Set(["data", "dag", "graph", "schema"]);

const unsupported = new Map([
  ["jsonschema", "JSON Schema"],
  ["openapi", "OpenAPI"],
  ["pb", "Protobuf"],
  ["proto", "Protobuf"],
  ["textproto", "Protobuf"],
  ["binpb", "Protobuf"],
  ["xml", "XML"],
  ["koala", "XML"],
  ["go", "Go"],
  ["code", "Go"],
]);

const extensions = new Map([
  [".cue", "cue"],
  [".json", "json"],
  [".jsonl", "jsonl"],
  [".ndjson", "jsonl"],
  [".ldjson", "jsonl"],
  [".yaml", "yaml"],
  [".yml", "yaml"],
  [".toml", "toml"],
  [".txt", "text"],
  [".wasm", "binary"],
  [".proto", "proto"],
  [".textproto", "textproto"],
  [".textpb", "textproto"],
  [".xml", "xml"],
  [".go", "go"],
]);

/** From the last dot of the last element, or empty. A name such as `.env` has none. */
export function extensionOf(name: string): string {
  return /[^/\\](\.[^./\\]+)$/.exec(name)?.[1] ?? "";
}

/** Whether `cue` would know the type of a file by its name. */
export function hasKnownExtension(name: string): boolean {
  return extensions.has(extensionOf(name).toLowerCase());
}

export function isCueFile(name: string): boolean {
  return name.slice(-4).toLowerCase() === ".cue";
}

/** The encoding of a configuration file, if its extension tells. Such files are often called `app.conf` or `.apprc`. */
export function configEncodingOf(name: string): "cue" | "json" | "yaml" | "toml" | undefined {
  const encoding = extensions.get(extensionOf(name).toLowerCase());
  return (["cue", "json", "yaml", "toml"] as const).find((each) => each === encoding);
}

/** `qualifier` is such as `json+data`, without its colon. The name `-` has the encoding `standard` by default. */
export function fileType(name: string, qualifier = "", standard: FileType["encoding"] = "cue"): FileType {
  const tags = qualifier === "" ? [] : qualifier.split("+");
  for (const tag of tags) refuseUnsupported(tag);
  const unknown = tags.find((tag) => !encodings.has(tag) && !forms.has(tag) && tag !== "auto");
  if (unknown !== undefined) {
    const hint = `the file types are ${[...encodings].join(", ")}`;
    throw cueError("usage", `unknown filetype ${unknown.replace(/=.*/, "")}`, undefined, hint);
  }
  const encoding = onlyOne(tags, encodings) ?? (name === "-" ? standard : encodingOf(name));
  const isInferred = name !== "-" && (tags.length === 0 || tags.includes("auto"));
  return { encoding, form: onlyOne(tags, forms), isInferred } as FileType;
}

function onlyOne(tags: readonly string[], group: ReadonlySet<string>): string | undefined {
  const [first, second] = new Set(tags.filter((tag) => group.has(tag)));
  if (second !== undefined) throw cueError("usage", `invalid tag combination: ${first} and ${second}`);
  return first;
}

function encodingOf(name: string): string {
  const extension = extensionOf(name);
  const encoding = extensions.get(extension.toLowerCase());
  if (encoding === undefined) {
    const message =
      extension === "" ? `no encoding specified for file "${name}"` : `unknown file extension ${extension}`;
    throw cueError("usage", message, undefined, `name the file's type, one of ${[...encodings].join(", ")}`);
  }
  refuseUnsupported(encoding);
  return encoding;
}

function refuseUnsupported(tag: string): void {
  const feature = unsupported.get(tag);
  if (feature !== undefined) throw cueError("unsupported", `${feature} files are not supported`);
}
