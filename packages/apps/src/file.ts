import path from "node:path";
import { evaluate, type Value } from "@cuekit/core/index.js";
import { configEncodingOf } from "@cuekit/core/load/file-type.js";

/** One config file on its own. It has the encoding `fallback` unless its extension tells. */
export function loadFile(file: string, fallback: "cue" | "yaml"): Value {
  const value = evaluate({ files: [`${configEncodingOf(file) ?? fallback}:`, path.resolve(file)] });
  // An empty YAML file is `*null | _`, and as a config it is an empty struct.
  return value.kinds.includes("struct") ? value.unify({}) : value;
}
