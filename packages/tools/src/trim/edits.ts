/** Turns what a file does not need into changes to its text, so that all else keeps its comments and its layout. */
import type * as ast from "@cuekit/core/syntax/index.js";
import { type Needs, operandsOf } from "./needs.js";

/** Any of the edits of a file can be made without the others. */
export interface Edit {
  readonly file: ast.File;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function editsOf(file: ast.File, { seen, kept }: Needs): Edit[] {
  const edits: Edit[] = [];
  const replace = ({ start, end }: ast.Span, text: string): void => void edits.push({ file, start, end, text });
  const isNeedless = (node: ast.Node): boolean => seen.has(node) && !kept.has(node);

  const block = (struct: ast.Struct | ast.File): void => {
    const { declarations } = struct;
    if (struct.kind === "Struct" && declarations.length > 0 && declarations.every(isNeedless)) {
      replace(struct, "{}");
      return;
    }
    for (const [index, declaration] of declarations.entries()) {
      if (isNeedless(declaration)) edits.push(deletion(file, declaration, declarations[index - 1]?.end ?? 0));
      else member(declaration);
    }
  };
  const member = (node: ast.Node): void => {
    if (node.kind === "Comprehension") {
      for (const body of [node.body, node.fallback?.body]) if (body !== undefined) block(body);
    } else if (node.kind === "Ellipsis") {
      if (node.type?.kind === "Struct") block(node.type);
      else if (node.type !== undefined) value(node.type);
    } else if (seen.has(node)) value(node);
  };
  const value = (node: ast.Node): void => {
    for (const operand of operandsOf(node)) {
      if (operand.kind === "List") for (const element of operand.elements) listElement(element);
      else if (operand.kind === "Struct" && kept.has(operand)) block(operand);
      else if (operand.kind === "Struct") replace(operand, "_");
    }
  };
  const listElement = (element: ast.Element): void => {
    if (element.kind !== "Comprehension" && isNeedless(element)) replace(element, "_");
    else member(element);
  };
  block(file);
  return edits;
}

const REST_OF_LINE = /[ \t]*,?[ \t]*(?:\/\/[^\n]*)?(?=\r?\n|$)/y;
const SEPARATOR = /[ \t]*,?[ \t]*/y;

/**
 * Removes a declaration or an import with the comments above and beside it, but none that stands apart. The space
 * before it goes too, so what follows keeps the space that it had. `floor` is the end of what precedes it.
 */
export function deletion(file: ast.File, node: ast.Span, floor: number): Edit {
  const { text } = file.source;
  const endsLine = endOf(REST_OF_LINE, text, node.end);
  const end = endsLine ?? (endOf(SEPARATOR, text, node.end) as number);
  let start = node.start;
  let lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const startsLine = text.slice(lineStart, start).trim() === "";
  if (!startsLine || (endsLine === undefined && text[end] !== "}")) return { file, start, end, text: "" };
  while (lineStart > floor) {
    const above = lineStart < 2 ? 0 : text.lastIndexOf("\n", lineStart - 2) + 1;
    if (above < floor || !text.slice(above, lineStart).trimStart().startsWith("//")) break;
    lineStart = above;
  }
  start = lineStart;
  while (endsLine !== undefined && start > floor && /\s/.test(text[start - 1] as string)) start--;
  return { file, start, end, text: "" };
}

function endOf(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text: replacement } of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, Math.max(done, start)) + replacement;
    done = end;
  }
  return result + text.slice(done);
}
