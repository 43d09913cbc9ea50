import type { Data, Document } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { Source } from "../../diagnostic/source.js";
import { decodeYaml } from "../../encoding/yaml/decode.js";
import { encodeYaml } from "../../encoding/yaml/encode.js";
import { CallError, conflictOf, fn, type LibraryPackage, type Node, param } from "../../eval/library.js";
import { fail } from "../support/guards.js";
import { checkDocuments, coding, marshal, marshalStream, unmarshalStream } from "./documents.js";

const { text, schema } = param;

function encode(data: Data): string {
  return encodeYaml(data, { normalizesNumbers: true });
}

function decode(source: string): Document[] {
  return coding(() => decodeYaml(new Source("yaml", source)));
}

function validatePartial(source: string, against: Node): true {
  for (const document of decode(source)) {
    const error = conflictOf(document, against);
    if (error !== undefined) throw new CallError(error);
  }
  return true;
}

export default function yaml(): LibraryPackage {
  return {
    members: {
      Marshal: marshal(encode),
      MarshalStream: marshalStream(encode, "---\n"),
      Unmarshal: fn([text], Kind.Any, (source) => {
        const [first, second] = decode(source);
        return second === undefined ? (first?.data ?? null) : fail("expected a single YAML document");
      }),
      UnmarshalStream: unmarshalStream(decode),
      Validate: fn([text, schema], Kind.Bool, (source, against) => checkDocuments(decode(source), against, true)),
      ValidatePartial: fn([text, schema], Kind.Bool, validatePartial),
    },
  };
}
