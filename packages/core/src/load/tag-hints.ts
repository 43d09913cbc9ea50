/** Which tag would settle an incomplete value. */
import type { Diagnostic } from "../diagnostic/error.js";
import { childrenOf } from "../syntax/walk.js";
import type { TagDeclaration } from "./tag-declaration.js";

export function withTagHints(diagnostics: readonly Diagnostic[], unset: readonly TagDeclaration[]): Diagnostic[] {
  const isOpen = ({ code, hint }: Diagnostic): boolean => code === "incomplete" && hint === undefined;
  const direct = diagnostics.map((each) => (isOpen(each) ? tagOfValue(each, unset) : undefined));
  // What is computed from a tag names it only if no other error does.
  const unnamed = new Set(unset.filter((tag) => !direct.includes(tag) && !hasDefault(tag)));
  return diagnostics.map((each, index) => {
    const tag = direct[index] ?? (isOpen(each) ? [...unnamed].find((tag) => isOperand(tag, each)) : undefined);
    if (tag === undefined) return each;
    unnamed.delete(tag);
    return { ...each, hint: hintFor(tag) };
  });
}

/** The tag on the incomplete field, or on one that is unified into it. */
function tagOfValue(diagnostic: Diagnostic, unset: readonly TagDeclaration[]): TagDeclaration | undefined {
  const labels = labelsOf(diagnostic).join("\n");
  return (
    unset.find((tag) => tag.path.join("\n") === labels) ??
    unset.find(({ field, at: { source } }) => {
      const [start, end] = [source.position(field.start), source.position(field.value.end)];
      const isOnOneLine = start.line === end.line;
      return diagnostic.positions.some(
        ({ file, line, column }) =>
          isOnOneLine && file === start.file && line === start.line && start.column <= column && column < end.column,
      );
    })
  );
}

/** Whether the error points at a reference such as `site.env` that leads to the tag from a struct around the field. */
function isOperand({ path }: TagDeclaration, diagnostic: Diagnostic): boolean {
  const around = labelsOf(diagnostic);
  return diagnostic.positions.some(({ lineText, column }) => {
    const names = /^[\p{L}\d_$#.]+/u.exec(lineText.slice(column - 1))?.[0].split(".");
    if (names === undefined || names.length > path.length) return false;
    const meant = [...around.slice(0, path.length - names.length), ...names];
    return path.every((label, index) => label === meant[index]);
  });
}

function hasDefault({ field }: TagDeclaration): boolean {
  return childrenOf(field.value).some((term) => term.kind === "Unary" && term.operator === "*");
}

function labelsOf({ path }: Diagnostic): string[] {
  return path.map((label) => String(label).replace(/^"(.*)"$/, "$1"));
}

function hintFor({ name, type, shorthands, variable }: TagDeclaration): string {
  const ways = [`-t ${name}=<${type}>`, ...shorthands.map((each) => `-t ${each}`), ...(variable ? ["-T"] : [])];
  return `set the tag "${name}": ${ways.join(" or ")}`;
}
