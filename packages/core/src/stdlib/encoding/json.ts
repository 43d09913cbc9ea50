import type { Document } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { hexadecimal } from "../../data/text.js";
import { Source } from "../../diagnostic/source.js";
import { decodeJson, decodeJsonLines } from "../../encoding/json/decode.js";
import { encodeJson } from "../../encoding/json/encode.js";
import { fn, type LibraryPackage, mismatch, param } from "../../eval/library.js";
import { fail, TextBuilder } from "../support/guards.js";
import { anyText, validText } from "../support/parameters.js";
import { codeOf } from "../support/unicode.js";
import { checkDocument, coding, marshal, marshalStream, unmarshalStream } from "./documents.js";

const { string } = param;

/** Only the grammar counts here, not whether CUE can hold the value. */
function isValid(json: string): boolean {
  try {
    JSON.parse(json);
    return true;
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}

function checked(json: string): string {
  return isValid(json) ? json : fail("invalid JSON");
}

function decode(json: string): Document {
  return coding(() => decodeJson(new Source("json", checked(json))));
}

function compact(json: string): string {
  return checked(json).replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, "$1");
}

function indent(json: string, prefix: string, step: string): string {
  const result = new TextBuilder();
  let depth = 0;
  const lineBreak = (): string => `\n${prefix}${step.repeat(depth)}`;
  for (const [token] of compact(json).matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\}|\[\]|[\w.+-]+|./g)) {
    const isOpening = token === "{" || token === "[";
    const isClosing = token === "}" || token === "]";
    depth += Number(isOpening) - Number(isClosing);
    if (isOpening || token === ",") result.add(token + lineBreak());
    else result.add(isClosing ? lineBreak() + token : token === ":" ? ": " : token);
  }
  return result.text + json.slice(json.trimEnd().length);
}

export default function json(): LibraryPackage {
  return {
    members: {
      Compact: fn([anyText], Kind.String, compact),
      HTMLEscape: fn([anyText], Kind.String, (source) =>
        source.replace(/[<>&\u2028\u2029]/g, (mark) => `\\u${hexadecimal(codeOf(mark), 4)}`),
      ),
      Indent: fn([anyText, string, string], Kind.String, indent),
      Marshal: marshal((data) => encodeJson(data, { compact: true })),
      MarshalStream: marshalStream((data) => `${encodeJson(data, { compact: true })}\n`, ""),
      Unmarshal: fn([validText], Kind.Any, (source) => decode(source).data),
      UnmarshalStream: unmarshalStream((source) => coding(() => decodeJsonLines(new Source("json", source)))),
      Valid: fn([anyText], Kind.Bool, isValid),
      Validate: fn([validText, param.schema], Kind.Bool, (source, schema) =>
        checkDocument(mismatch(decode(source), schema, { concrete: false }), false),
      ),
    },
  };
}
