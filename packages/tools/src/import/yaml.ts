import { type Data, type DataList, DataStruct, type Document } from "@cuekit/core/data/data.js";
import type { Source } from "@cuekit/core/diagnostic/source.js";
import { decodeYaml } from "@cuekit/core/encoding/yaml/decode.js";
import * as build from "@cuekit/core/syntax/build.js";
import type { Expression, Field } from "@cuekit/core/syntax/index.js";
import { atomAt, type Converted, isCollection, type Member, membersOf } from "./data.js";
import { YamlComments } from "./yaml-comments.js";

/** Converts the documents of a text, with its comments. */
export function convertYaml(source: Source): Converted[] {
  const comments: number[] = [];
  const documents = decodeYaml(source, comments);
  const { text } = (documents[0] as Document).source;
  const converter = new Converter(text, new YamlComments(text, comments));
  return documents.map((document, index) => {
    const following = documents[index + 1];
    return converter.document(
      document,
      following === undefined ? text.length : text.lastIndexOf("\n---", following.offset),
    );
  });
}

/** Each method takes a `limit`: the offset of what comes next, whose comments it must leave. */
class Converter {
  private readonly text: string;
  private readonly comments: YamlComments;

  constructor(text: string, comments: YamlComments) {
    this.text = text;
    this.comments = comments;
  }

  document({ data, offset, isAbsent }: Document, limit: number): Converted {
    const above = hasMembers(data) ? undefined : this.comments.above(data === null ? limit : offset);
    const value = isAbsent
      ? build.binary(build.unary("*", build.literal(null)), "|", build.identifier("_"))
      : this.value(data, offset, limit, false);
    return { expression: build.withLayout(value, { above }), trailing: this.comments.before(limit) };
  }

  private value(data: Data, start: number, limit: number, isExpanded: boolean): Expression {
    let expression: Expression;
    if (data instanceof DataStruct) expression = this.struct(data, limit, isExpanded);
    else if (isCollection(data)) expression = this.list(data, limit);
    else if (typeof data === "string" || data instanceof Uint8Array) expression = build.textLiteral(data);
    else expression = atomAt(data, this.text, start);
    return build.withLayout(expression, { beside: this.comments.beside(limit) });
  }

  /** A struct in a list of several lines is expanded: its first field starts a line. */
  private struct(data: DataStruct, limit: number, isExpanded: boolean): Expression {
    const { isMultiline, innerLimit } = this.shapeOf(data, limit);
    const fields = membersOf(data).map((member, index, members) => {
      const startsLine = isMultiline || (index === 0 && (isExpanded || this.startsLine(member.start)));
      const before = startsLine ? "line" : "space";
      return build.withLayout(this.field(member, members[index + 1]?.start ?? innerLimit), { before });
    });
    return build.withLayout(build.struct(fields), { closesOnNewLine: isMultiline && fields.length > 0 });
  }

  private field({ key, value, start, valueStart }: Member, limit: number): Field {
    const above = this.comments.above(start);
    const startsLine = this.text.slice(start, valueStart).includes("\n");
    const beside = startsLine ? this.comments.beside(valueStart) : undefined;
    const isScalarBelow = startsLine && !isCollection(value);
    const layout = isScalarBelow ? { before: "line" as const, above: this.comments.above(valueStart) } : {};
    const expression = build.withLayout(this.value(value, valueStart, limit, false), layout);
    const below = this.comments.below(start, limit);
    return build.field(build.withLayout(build.label(key), { beside }), expression, { layout: { above, below } });
  }

  private list(data: DataList, limit: number): Expression {
    const { start, isFlow, isMultiline, innerLimit } = this.shapeOf(data, limit);
    const elements = membersOf(data).map(({ value, valueStart }, index, members) => {
      const next = members[index + 1]?.start ?? innerLimit;
      const above = hasMembers(value) ? undefined : this.comments.above(valueStart);
      const before = isMultiline && !isCollection(value) ? "line" : "space";
      const element = this.value(value, valueStart, next, isMultiline);
      return build.withLayout(element, { before, above, below: this.comments.below(start, next) });
    });
    const closesOnNewLine =
      (isMultiline || elements[0]?.layout?.above !== undefined) &&
      !isFlow &&
      !(data.items.at(-1) instanceof DataStruct);
    return build.withLayout(build.list(elements), { closesOnNewLine });
  }

  private startsLine(offset: number): boolean {
    let at = offset;
    while (this.text[at - 1] === " ") at--;
    return at === 0 || this.text[at - 1] === "\n";
  }

  /** A collection is multiline if one of its values starts on a later line than it does. */
  private shapeOf({ origin }: DataStruct | DataList, limit: number): Shape {
    const { offset: start = 0, offsets = [] } = origin ?? {};
    // What was merged in stands earlier in the text.
    const first = offsets.reduce((a, b) => Math.min(a, b), start);
    const last = offsets.reduce((a, b) => Math.max(a, b), start);
    const isMultiline = this.text.slice(first, last).includes("\n");
    const isFlow = "[{".includes(this.text.charAt(start));
    // A comment after brackets on one line belongs to the collection, not to its last item.
    return { start, isFlow, isMultiline, innerLimit: isFlow && !isMultiline ? start : limit };
  }
}

interface Shape {
  readonly start: number;
  readonly isFlow: boolean;
  readonly isMultiline: boolean;
  readonly innerLimit: number;
}

function hasMembers(data: Data): boolean {
  return isCollection(data) && (data instanceof DataStruct ? data.values : data.items).length > 0;
}
