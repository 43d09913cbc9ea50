import { type Data, type DataList, DataStruct, type Document } from "@cuekit/core/data/data.js";
import type { Source } from "@cuekit/core/diagnostic/source.js";
import { field, label, list, struct, textLiteral, withLayout } from "@cuekit/core/syntax/build.js";
import type { Expression, Field } from "@cuekit/core/syntax/index.js";
import { atomAt, type Converted, isCollection, type Member, matchAt, membersOf } from "./data.js";
import { lineBefore, YamlComments } from "./yaml-comments.js";

/** Converts the documents of one file, with its comments. */
export function convertYaml(documents: readonly Document[]): Converted[] {
  const source = documents[0]?.source;
  if (source === undefined) return [];
  const converter = new Converter(source);
  return documents.map((document, index) => {
    const following = documents[index + 1]?.offset;
    const marker = following === undefined ? -1 : source.text.lastIndexOf("\n---", following);
    return converter.document(document, marker >= document.offset ? marker : (following ?? source.text.length));
  });
}

/** Each method takes a `limit`: the offset of what comes next, whose comments it must leave. */
class Converter {
  private readonly text: string;
  private readonly comments: YamlComments;

  constructor({ text }: Source) {
    this.text = text;
    this.comments = new YamlComments(text);
  }

  document({ data, offset }: Document, limit: number): Converted {
    const isFilled = isCollection(data) && membersOf(data).length > 0;
    // The offset of an empty document says nothing about its comments.
    const above = isFilled ? undefined : this.comments.above(data === null ? limit : offset);
    const expression = withLayout(this.value(data, offset, limit, false), { above });
    return { expression, trailing: this.comments.before(limit) };
  }

  private value(data: Data, start: number, limit: number, isExpanded: boolean): Expression {
    let expression: Expression;
    if (data instanceof DataStruct) expression = this.struct(data, start, limit, isExpanded);
    else if (isCollection(data)) expression = this.list(data, start, limit);
    else if (typeof data === "string" || data instanceof Uint8Array) expression = textLiteral(data);
    else expression = atomAt(data, this.text, start);
    return withLayout(expression, { beside: this.comments.beside(limit) });
  }

  /** A struct in a list of several lines is expanded: its braces have lines of their own. */
  private struct(data: DataStruct, start: number, limit: number, isExpanded: boolean): Expression {
    const members = membersOf(data);
    const isMultiline = this.spansLines(data, start);
    const inner = this.innerLimit(data, limit);
    const fields = members.map((member, index) => {
      const before = isMultiline || (isExpanded && index === 0) ? "line" : "space";
      return withLayout(this.field(member, members[index + 1]?.start ?? inner), { before });
    });
    return struct(fields);
  }

  private field({ key, value, start, valueStart }: Member, limit: number): Field {
    const above = this.comments.above(start);
    const startsLine = this.text.slice(start, valueStart).includes("\n");
    const name = withLayout(label(key), { beside: startsLine ? this.comments.beside(valueStart) : undefined });
    const isScalarBelow = startsLine && value !== null && !isCollection(value);
    const layout = isScalarBelow ? { before: "line" as const, above: this.comments.above(valueStart) } : {};
    const expression = withLayout(this.value(value, valueStart, limit, false), layout);
    return field(name, expression, { layout: { above, below: this.below(start, limit) } });
  }

  private list(data: DataList, start: number, limit: number): Expression {
    const members = membersOf(data);
    const isMultiline = this.spansLines(data, start);
    const inner = this.innerLimit(data, limit);
    const elements = members.map(({ value, valueStart }, index) => {
      const next = members[index + 1]?.start ?? inner;
      const isNested = isCollection(value) && membersOf(value).length > 0;
      const above = isNested ? undefined : this.comments.above(valueStart);
      const before = isMultiline && !isCollection(value) ? "line" : "space";
      const element = this.value(value, valueStart, next, isMultiline);
      return withLayout(element, { before, above, below: this.below(start, next) });
    });
    const endsInStruct = data.items.at(-1) instanceof DataStruct;
    const closesOnNewLine = isMultiline && !endsInStruct && !this.isFlow(data);
    return withLayout(list(elements), { closesOnNewLine });
  }

  private below(itemStart: number, limit: number): string[] | undefined {
    return this.comments.remainBefore(limit)
      ? this.comments.below(lineBefore(this.text, itemStart).length, limit)
      : undefined;
  }

  /** Whether the last value of a collection starts on a later line than the collection. */
  private spansLines(data: DataStruct | DataList, start: number): boolean {
    const offsets = data.origin?.offsets ?? [];
    const first = this.isFlow(data)
      ? (data.origin?.offset ?? start)
      : offsets.reduce((a, b) => Math.min(a, b), offsets[0] ?? 0);
    const last = offsets.reduce((a, b) => Math.max(a, b), first);
    return this.text.slice(first, last).includes("\n");
  }

  private isFlow({ origin }: DataStruct | DataList): boolean {
    return (
      origin !== undefined && origin.offset !== origin.offsets[0] && matchAt(flowStart, this.text, origin.offset) !== ""
    );
  }

  /** A comment after the closing bracket of a collection on one line belongs to the collection, not to its last item. */
  private innerLimit(data: DataStruct | DataList, limit: number): number {
    return this.isFlow(data) && !this.spansLines(data, 0) ? (data.origin?.offset ?? 0) : limit;
  }
}

/** An opening bracket, perhaps after an anchor and a tag. */
const flowStart = /(?:[&!]\S*\s+)*[[{]/y;
