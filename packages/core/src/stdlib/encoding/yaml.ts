import type { Document } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { Source } from "../../diagnostic/source.js";
import { decodeYaml } from "../../encoding/yaml/decode.js";
import { encodeYaml } from "../../encoding/yaml/encode.js";
import { type Bottom, conflictOf, fn, type LibraryPackage, mismatch, type Node, param } from "../../eval/library.js";
import { fail } from "../support/guards.js";
import { validText } from "../support/parameters.js";
import { checkDocument, coding, marshal, marshalStream, unmarshalStream } from "./documents.js";

const { schema } = param;

function decode(source: string): Document[] {
  return coding(() => decodeYaml(new Source("yaml", source)));
}

/** A text without a document is null, or else whatever the schema makes of it. */
function validate(source: string, against: Node): boolean {
  const faultOf = (subject: Document | Node): Bottom | undefined => mismatch(subject, against, { concrete: true });
  return decode(source).every((document) => {
    const fault = faultOf(document);
    return checkDocument(fault && document.isAbsent ? faultOf(against) : fault, true);
  });
}

function validatePartial(source: string, against: Node): boolean {
  return decode(source).every((document) => document.isAbsent || checkDocument(conflictOf(document, against), false));
}

export default function yaml(): LibraryPackage {
  return {
    members: {
      Marshal: marshal(encodeYaml),
      MarshalStream: marshalStream(encodeYaml, "---\n"),
      Unmarshal: fn([validText], Kind.Any, (source) => {
        const [first, second] = decode(source);
        return second === undefined ? (first?.data ?? null) : fail("expected a single YAML document");
      }),
      UnmarshalStream: unmarshalStream(decode),
      Validate: fn([validText, schema], Kind.Bool, validate),
      ValidatePartial: fn([validText, schema], Kind.Bool, validatePartial),
    },
  };
}
