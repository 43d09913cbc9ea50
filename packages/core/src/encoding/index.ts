import { type Data, DataList, DataStruct, type Document } from "../data/data.js";
import { describeKinds, Kind, kindOfAtom } from "../data/kind.js";
import { decodeUtf8, encodeUtf8 } from "../data/text.js";
import { type CueError, cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import { decodeJson, decodeJsonLines } from "./json/decode.js";
import { encodeJson, type JsonOptions, writeJson } from "./json/encode.js";
import { gatherText, Output } from "./output.js";
import { checkSize, decodeText } from "./text.js";
import { decodeToml } from "./toml/decode.js";
import { type TomlOptions, writeToml } from "./toml/encode.js";
import { decodeYaml } from "./yaml/decode.js";
import { writeYaml } from "./yaml/encode.js";

export { checkSize, decodeText };

export type Format = "json" | "jsonl" | "yaml" | "toml" | "text" | "binary";

export interface EncodeOptions extends JsonOptions, TomlOptions {}

/** Reads the documents of a file. Only JSON Lines and YAML can hold several. */
export function decode(format: Format, name: string, bytes: Uint8Array): Document[] {
  switch (format) {
    case "json":
      return [decodeJson(decodeText(name, bytes))];
    case "jsonl":
      return decodeJsonLines(decodeText(name, bytes));
    case "yaml":
      return decodeYaml(decodeText(name, bytes));
    case "toml":
      return [decodeToml(decodeText(name, bytes))];
    default: {
      checkSize(name, bytes.length);
      const data = format === "text" ? decodeUtf8(bytes) : new Uint8Array(bytes);
      return [{ data, source: new Source(name, typeof data === "string" ? data : ""), offset: 0, repeatsKeys: false }];
    }
  }
}

/** One document as `cue export` writes it. Only the format `binary` can give bytes. */
export function encode(format: Format, data: Data, options: EncodeOptions = {}): string | Uint8Array {
  if (format === "binary" && data instanceof Uint8Array) return data;
  return gatherText((output) => write(output, format, data, options));
}

/** The same in chunks of bytes. Those lie outside the heap, so a document may be larger than any string. */
export function encodeChunks(format: Format, data: Data, options: EncodeOptions = {}): Uint8Array[] {
  if (format === "binary" && data instanceof Uint8Array) return [data];
  const chunks: Uint8Array[] = [];
  const output = new Output("outputSize", (chunk) => chunks.push(encodeUtf8(chunk)));
  write(output, format, data, options);
  output.flush();
  return chunks;
}

function write(output: Output, format: Format, data: Data, options: EncodeOptions): void {
  if (format === "json" || format === "jsonl") writeJson(output, data, options);
  else if (format === "yaml") writeYaml(output, data);
  else if (format === "toml") writeToml(output, data, options);
  else if (typeof data === "string") output.add(format === "text" ? `${data}\n` : data);
  else throw wrongKind(data, format === "text" ? "string" : "(string|bytes)");
}

/** What stands between two documents of a format. */
export function documentSeparator(format: Format): string {
  return format === "yaml" ? "---\n" : "";
}

function wrongKind(data: Data, wanted: string): CueError {
  const kind = data instanceof DataStruct ? Kind.Struct : data instanceof DataList ? Kind.List : kindOfAtom(data);
  const json = encodeJson(data, { compact: true });
  const shown = json.length > 60 ? `${json.slice(0, 57)}...` : json;
  return cueError("encode", `cannot use value ${shown} (type ${describeKinds(kind)}) as ${wanted}`);
}
