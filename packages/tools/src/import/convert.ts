import type { Document } from "@cuekit/core/data/data.js";
import type { Format } from "@cuekit/core/encoding/index.js";
import { binary, identifier, literal, textLiteral, unary } from "@cuekit/core/syntax/build.js";
import type { Converted } from "./data.js";
import { convertJson } from "./json.js";
import { convertToml } from "./toml.js";
import { convertYaml } from "./yaml.js";

/** The documents of a file as CUE, laid out as `cue import` would. */
export function convert(format: Format, documents: readonly Document[]): Converted[] {
  if (format !== "yaml")
    return documents.map((document) => ({ expression: convertPlain(format, document), trailing: [] }));
  if (documents.length > 1 || !isBlank(documents[0]?.source.text ?? "")) return convertYaml(documents);
  // A file without a document constrains nothing, and is null if nothing else does.
  const expression = binary(unary("*", literal(null)), "|", identifier("_"));
  return [{ expression, trailing: [] }];
}

function isBlank(yaml: string): boolean {
  return !/^[ \t]*[^#\s]/m.test(yaml);
}

function convertPlain(format: Format, document: Document): Converted["expression"] {
  if (format === "toml") return convertToml(document);
  if (format === "text") return literal(document.data as string);
  return format === "binary" ? textLiteral(document.data as Uint8Array) : convertJson(document);
}
