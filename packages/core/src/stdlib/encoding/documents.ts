/** What the packages for JSON, YAML and TOML have in common. */
import { type Data, DataList, type Document } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { CueError } from "../../diagnostic/error.js";
import { type Builtin, CallError, fn, mismatch, type Node, param } from "../../eval/library.js";
import { fail, join } from "../support/guards.js";

/** Makes an error in the text an error of the call, which a disjunction can recover from. A refusal stays one. */
export function coding<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const first = error instanceof CueError ? error.diagnostics[0] : undefined;
    if (first === undefined || first.code === "limit" || first.code === "unsupported") throw error;
    const [at] = first.positions;
    return fail(at === undefined ? first.message : `${at.line}:${at.column}: ${first.message}`);
  }
}

export function marshal(encode: (data: Data) => string): Builtin {
  return fn([param.data], Kind.String, (data) => coding(() => encode(data)));
}

export function marshalStream(encode: (data: Data) => string, separator: string): Builtin {
  return marshal((data) =>
    data instanceof DataList ? join(data.items.map(encode), separator) : fail("cannot use value as list"),
  );
}

export function unmarshalStream(decode: (text: string) => readonly Document[]): Builtin {
  return fn([param.text], Kind.List, (text) => decode(text).map(({ data }) => data));
}

export function checkDocuments(documents: readonly Document[], schema: Node, concrete: boolean): true {
  for (const document of documents) {
    const error = mismatch(document, schema, { concrete });
    if (error !== undefined) throw new CallError(error);
  }
  return true;
}
