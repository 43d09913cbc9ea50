import type { Source } from "../diagnostic/source.js";
import type { Field, PackageClause } from "./ast.js";

/**
 * The comment on the lines just above a field or package clause, without its `//` markers: one text, or none.
 * In `a: b: 1` the comment documents `b`. It is read from the source, so that parsing need not keep it.
 */
export function docComments(source: Source, node: Field | PackageClause): string[] {
  if (node.start < 0 || (node.kind === "Field" && node.value.kind === "Struct" && !node.value.hasBraces)) return [];
  const comment = commentLinesAbove(source.text, node.start)
    .map((line) => line.slice(line[2] === " " ? 3 : 2))
    .join("\n");
  const tidied = comment.replace(/\n{3,}/g, "\n\n").replace(/^\n+|\n+$/g, "");
  return tidied === "" ? [] : [tidied];
}

/** The comment lines just above what starts at `offset`, if only labels come before that on its line. */
export function commentLinesAbove(text: string, offset: number): string[] {
  let lineStart = startOfLine(text, offset);
  if (!isLabelChain(text.slice(lineStart, offset))) return [];
  const lines: string[] = [];
  while (lineStart > 0) {
    const above = startOfLine(text, lineStart - 1);
    const line = text.slice(above, lineStart).trim();
    if (!line.startsWith("//")) break;
    lines.push(line);
    lineStart = above;
  }
  return lines.reverse();
}

function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Whether the start of a line holds nothing, or only labels such as `a: "b": `. */
function isLabelChain(prefix: string): boolean {
  const bare = prefix.replace(/"(?:[^"\\]|\\.)*"/g, "").trim();
  return bare === "" || (bare.endsWith(":") && !/[{,]/.test(bare));
}
