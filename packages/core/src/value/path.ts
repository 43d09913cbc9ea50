import { identifierLabel, type Label } from "../compile/label.js";
import { cueError } from "../diagnostic/error.js";
import type { Expectation } from "../diagnostic/options.js";
import { Source } from "../diagnostic/source.js";
import { type Expression, parseExpression } from "../syntax/index.js";

export const aPath: Expectation = {
  words: "a string, or an array of names and indices",
  accepts: (path) =>
    typeof path === "string" ||
    (Array.isArray(path) && path.every((label) => typeof label === "string" || typeof label === "number")),
};

/** The labels of a path written as in CUE: `a."b-c"[0].#D`. */
export function parsePath(text: string, packageId: string): Label[] {
  if (text === "") return [];
  const source = new Source("path", text);
  const labels = (node: Expression): Label[] => {
    if (node.kind === "Identifier") return [identifierLabel(node.name, packageId)];
    if (node.kind === "Literal" && (typeof node.value === "string" || typeof node.value === "number"))
      return [node.value];
    if (node.kind === "Selector") return [...labels(node.operand), ...labels(node.label)];
    if (node.kind === "Index" && node.index.kind === "Literal") return [...labels(node.operand), ...labels(node.index)];
    const [only, ...rest] = node.kind === "List" ? node.elements : [];
    if (only?.kind === "Literal" && rest.length === 0) return labels(only);
    throw cueError("usage", "a path consists of labels and indices only", { source, offset: node.start });
  };
  return labels(parseExpression(source));
}

/** Whether a step of a value's `path` names a definition. */
export function isDefinitionLabel(label: string | number | undefined): boolean {
  return typeof label === "string" && /^_?#/.test(label);
}
