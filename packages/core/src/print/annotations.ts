/** Comments and attributes. */
import { Decl, type Declaration, type StructExpr } from "../compile/program.js";
import type * as ast from "../syntax/index.js";
import { docComments } from "../syntax/index.js";
import type { Output } from "./output.js";

/** What the declarations of one field say about it. */
export function annotations({ style }: Output, declarations: readonly (Declaration | undefined)[]): Partial<ast.Field> {
  if (!style.docs && !style.attributes) return {};
  const written = declarations.flatMap((declaration) =>
    declaration === undefined || declaration.op === Decl.Embedding || declaration.op === Decl.Comprehension
      ? []
      : [declaration],
  );
  const docs = style.docs ? written.flatMap(({ source, syntax }) => (syntax ? docComments(source, syntax) : [])) : [];
  const above = [...new Set(docs)].flatMap((text, index) => [...(index > 0 ? [""] : []), ...commentLines(text)]);
  const attributes = style.attributes ? distinct(written.flatMap(({ syntax }) => syntax?.attributes ?? [])) : [];
  return { attributes, ...(above.length > 0 ? { layout: { above } } : {}) };
}

/** The attributes that stand among the declarations of some structs. */
export function declarationAttributes({ style }: Output, literals: readonly StructExpr[]): ast.Attribute[] {
  if (!style.attributes) return [];
  const declarations = literals.flatMap(({ syntax }) => syntax?.declarations ?? []);
  return distinct(declarations.filter((declaration) => declaration.kind === "Attribute"));
}

/** The comments above a file's package clause. An empty string is a blank line. */
export function packageComments({ source, preamble }: ast.File): string[] {
  const clause = preamble.find(({ kind }) => kind === "Package");
  const lines = source.text.slice(0, clause?.start ?? 0).split("\n");
  const comments = lines.slice(0, -1).map((line) => line.trim());
  return comments.slice(Math.max(0, comments.findIndex(isComment))).filter((line) => line === "" || isComment(line));
}

function isComment(line: string): boolean {
  return line.startsWith("//");
}

function commentLines(text: string): string[] {
  return text.split("\n").map((line) => (line === "" ? "//" : `// ${line}`));
}

/** `@embed` is left out, since what it brought is printed. */
function distinct(attributes: readonly ast.Attribute[]): ast.Attribute[] {
  const kept = attributes.filter(({ name }) => name !== "embed");
  return [...new Map(kept.map((attribute) => [`${attribute.name}(${attribute.body}`, attribute])).values()];
}
