/** What the packages for JSON, YAML and TOML have in common. */
import { type Data, DataList, type Document } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { CueError } from "../../diagnostic/error.js";
import { Bottom, type Builtin, CallError, currentLocation, fn, param } from "../../eval/library.js";
import { fail, join } from "../support/guards.js";
import { validText } from "../support/parameters.js";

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
  return fn([validText], Kind.List, (text) => decode(text).map(({ data }) => data));
}

/** Fails the call with what is wrong in a document, whose fields are not those of the caller. */
export function checkDocument(error: Bottom | undefined, isFinal: boolean): true {
  if (error === undefined) return true;
  const failure = new Bottom(error.code, error.incomplete && !isFinal, () => error.message, currentLocation());
  failure.detail = error;
  failure.hint = error.hint;
  throw new CallError(failure);
}
