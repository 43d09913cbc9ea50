/** From a value to the bytes of a file. */
import { type Data, DataList, DataStruct } from "../data/data.js";
import { concatBytes } from "../data/text.js";
import { CueError, cueError, type Diagnostic } from "../diagnostic/error.js";
import { encodeChunks } from "../encoding/index.js";
import type { Value } from "../value/index.js";
import type { Evaluation, ValueRequest } from "./request.js";

const serializations = ["json", "yaml", "toml"] as const;

export type Serialization = (typeof serializations)[number];

export interface ContentRequest extends ValueRequest {
  /** The format of a struct or a list. It has no effect on other values. */
  readonly serialize?: Serialization | undefined;
}

/** What an error about a value points at. */
export type Subject = Pick<Value, "path" | "position">;

/** Empty text, which is how many hosts say "not given", is no format. */
export function parseSerialization(text: string | undefined): Serialization | undefined {
  if (!text) return undefined;
  const found = serializations.find((each) => each === text);
  if (found === undefined) throw cueError("usage", `serialize must be json, yaml or toml, not ${JSON.stringify(text)}`);
  return found;
}

/** Concrete data. An error about an open field names the tag that would settle it. */
export function dataOf({ value, tags }: Evaluation, format?: string): Data {
  try {
    return value.toData(format);
  } catch (error) {
    throw error instanceof CueError ? tags.explain(error) : error;
  }
}

export function isComposite(data: Data): data is DataStruct | DataList {
  return data instanceof DataStruct || data instanceof DataList;
}

/** The format in which `cue export` prints what the file is to hold. */
export function formatOf(
  data: Data,
  serialize: Serialization | undefined,
  subject?: Subject,
): Serialization | "binary" {
  if (typeof data === "string" || data instanceof Uint8Array) return "binary";
  if (!isComposite(data)) return "json";
  const isList = data instanceof DataList;
  if (serialize === undefined) {
    throw errorAt(
      subject,
      "usage",
      `a ${isList ? "list" : "struct"} needs a format: set serialize to json, yaml or toml`,
    );
  }
  if (isList && serialize === "toml")
    throw errorAt(subject, "encode", "a list is not a TOML document; put it in a struct");
  return serialize;
}

/**
 * A string or bytes exactly; any other atom as one line; a struct or list in the format asked for. What the format
 * cannot hold is added to `warnings`.
 */
export function contentOf(
  data: Data,
  serialize: Serialization | undefined,
  subject?: Subject,
  warnings?: Diagnostic[],
): Uint8Array {
  const onWarning = (warning: Diagnostic): unknown =>
    warnings?.push({ ...warning, path: [...(subject?.path ?? []), ...warning.path] });
  return concatBytes(encodeChunks(formatOf(data, serialize, subject), data, { onWarning }));
}

export function errorAt(subject: Subject | undefined, code: CueError["code"], message: string): CueError {
  const position = subject?.position;
  return new CueError([
    { code, message, path: subject?.path ?? [], positions: position === undefined ? [] : [position] },
  ]);
}
