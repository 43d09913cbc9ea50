import type { Document } from "@cuekit/core/data/data.js";
import type { Format } from "@cuekit/core/encoding/index.js";
import { literal, textLiteral } from "@cuekit/core/syntax/build.js";
import type { Expression } from "@cuekit/core/syntax/index.js";
import type { Converted } from "./data.js";
import { convertJson } from "./json.js";
import { convertToml } from "./toml.js";
import { convertYaml } from "./yaml.js";

/** The documents of a file as CUE, laid out as `cue import` would. */
export function convert(format: Format, documents: readonly Document[]): Converted[] {
  if (format === "yaml") return convertYaml((documents[0] as Document).source);
  return documents.map((document) => ({ expression: convertPlain(format, document), trailing: [] }));
}

function convertPlain(format: Format, document: Document): Expression {
  if (format === "toml") return convertToml(document.source);
  if (format === "text") return literal(document.data as string);
  return format === "binary" ? textLiteral(document.data as Uint8Array) : convertJson(document);
}
