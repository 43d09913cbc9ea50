import { type Data, DataList, DataStruct, type Document } from "../data/data.js";
import { describeKinds, Kind, kindOfAtom } from "../data/kind.js";
import { decodeUtf8 } from "../data/text.js";
import { type CueError, cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import { decodeJson, decodeJsonLines } from "./json/decode.js";
import { encodeJson, type JsonOptions } from "./json/encode.js";
import { checkSize, decodeText } from "./text.js";
import { decodeToml } from "./toml/decode.js";
import { encodeToml, type TomlOptions } from "./toml/encode.js";
import { decodeYaml } from "./yaml/decode.js";
import { encodeYaml, type YamlOptions } from "./yaml/encode.js";

export { decodeText };

export type Format = "json" | "jsonl" | "yaml" | "toml" | "text" | "binary";

export interface EncodeOptions extends JsonOptions, YamlOptions, TomlOptions {}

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
      checkSize(name, bytes);
      const data = format === "text" ? decodeUtf8(bytes) : new Uint8Array(bytes);
      return [{ data, source: new Source(name, typeof data === "string" ? data : ""), offset: 0, repeatsKeys: false }];
    }
  }
}

/** Writes one document as `cue export` does. Only the format `binary` can give bytes. */
export function encode(format: Format, data: Data, options: EncodeOptions = {}): string | Uint8Array {
  switch (format) {
    case "json":
    case "jsonl":
      return encodeJson(data, options);
    case "yaml":
      return encodeYaml(data, options);
    case "toml":
      return encodeToml(data, options);
    case "text":
      if (typeof data !== "string") throw wrongKind(data, "string");
      return `${data}\n`;
    case "binary":
      if (typeof data !== "string" && !(data instanceof Uint8Array)) throw wrongKind(data, "(string|bytes)");
      return data;
  }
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
