/** Comments and attributes. */
import { Decl, type Declaration, type StructExpr } from "../compile/program.js";
import type { Location, Source } from "../diagnostic/source.js";
import { commentLinesAbove } from "../syntax/doc-comments.js";
import type * as ast from "../syntax/index.js";
import type { Output } from "./output.js";
import { gapBefore } from "./source.js";

const closingComments = /[ \t,]*(?:\/\/.*)?\r?\n((?:\s*\/\/.*\r?\n)+)\s*\}/y;

/** What the declarations of one field say about it. */
export function annotations({ style }: Output, declarations: readonly (Declaration | undefined)[]): Partial<ast.Field> {
  if (style.form === "evaluated" && !style.attributes) return {};
  const written = declarations.flatMap((declaration) =>
    declaration?.op === Decl.Embedding || declaration?.op === Decl.Comprehension || declaration?.syntax === undefined
      ? []
      : [{ source: declaration.source, field: declaration.syntax }],
  );
  const attributes = style.attributes ? distinct(written.flatMap(({ field }) => field.attributes)) : [];
  if (style.form === "evaluated") return { attributes };

  const documented = written.filter(({ source, field }) => ownsComment(source, field, style.form === "definition"));
  const above = joinComments(documented.map(({ source, field }) => commentAbove({ source, offset: field.start })));
  const below = joinComments(written.map(({ source, field }) => commentAtEnd(source, field)));
  return { attributes, layout: { above, below: below.length > 0 ? below : undefined } };
}

/** The comment above `a: b: 1` is that of `b`. As in `cue`, a definition leaves it out, unless `b` is a pattern. */
function ownsComment(source: Source, { start, value }: ast.Field, isDefinition: boolean): boolean {
  const inner = value.kind === "Struct" && !value.hasBraces ? (value.declarations[0] as ast.Field) : undefined;
  if (!isDefinition) return inner === undefined;
  const startsLine = gapBefore({ source, offset: start }) !== "space";
  return startsLine && (inner === undefined || inner.label.kind === "Pattern");
}

/** The comment just above a declaration, after an empty string if it has a blank line before it. */
export function commentAbove({ source, offset }: Location): string[] {
  const lines = commentLinesAbove(source.text, offset);
  if (lines.length === 0) return lines;
  const start = lines.reduceRight((end, line) => source.text.lastIndexOf(line, end - line.length), offset);
  return gapBefore({ source, offset: start }) === "blank line" ? ["", ...lines] : lines;
}

/** The comment between the last field of a struct and its closing brace. */
function commentAtEnd({ text }: Source, { end, value }: ast.Field): string[] {
  closingComments.lastIndex = end;
  const found = value.kind === "Struct" && !value.hasBraces ? undefined : closingComments.exec(text)?.[1];
  return found === undefined ? [] : trimmedLines(found.trimEnd());
}

/** Each of the comments once, with blank lines between them. */
export function joinComments(comments: readonly (readonly string[])[]): string[] {
  const seen = new Set<string>();
  return comments.flatMap((lines) => {
    const text = lines.join("\n").trim();
    if (text === "" || seen.has(text)) return [];
    return seen.add(text).size > 1 ? ["", ...lines] : lines;
  });
}

/** The comments above a file's package clause. An empty string is a blank line. */
export function packageComments({ source, preamble }: ast.File): string[] {
  const clause = preamble.find(({ kind }) => kind === "Package");
  const lines = trimmedLines(source.text.slice(0, clause?.start ?? 0).trimStart()).slice(0, -1);
  return lines.filter((line) => line === "" || line.startsWith("//"));
}

function trimmedLines(text: string): string[] {
  return text.split("\n").map((line) => line.trim());
}

/** The attributes that stand among the declarations of some structs. */
export function declarationAttributes(output: Output, literals: readonly StructExpr[]): ast.Attribute[] {
  if (!output.style.attributes) return [];
  return distinct(
    literals.flatMap(({ source, syntax }) =>
      (syntax?.declarations ?? []).flatMap((node) =>
        node.kind === "Attribute" ? [withDoc(output, source, node)] : [],
      ),
    ),
  );
}

/** A declaration other than a field, with the comment that it has in the source. */
export function withDoc<Node extends ast.Declaration>({ style }: Output, source: Source, node: Node): Node {
  const above = style.form === "definition" ? commentAbove({ source, offset: node.start }) : [];
  return above.length === 0 ? node : { ...node, layout: { above } };
}

/** `@embed` is left out, since what it brought is printed. */
function distinct(attributes: readonly ast.Attribute[]): ast.Attribute[] {
  const kept = attributes.filter(({ name }) => name !== "embed");
  return [...new Map(kept.map((attribute) => [`${attribute.name}(${attribute.body}`, attribute])).values()];
}
