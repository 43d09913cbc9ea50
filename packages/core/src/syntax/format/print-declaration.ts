import type { Clause, Comprehension, Declaration, Field, LetClause, Node, Struct } from "../ast.js";
import { needsComma, printExpression, printIdentifier } from "./print-expression.js";
import { printAttribute, printField } from "./print-field.js";
import type { Printer } from "./printer.js";
import { allowsAnything } from "./simplify.js";
import { Gap } from "./writer.js";

export function printStruct(printer: Printer, struct: Struct): void {
  const { declarations, hasBraces } = struct;
  const start = hasBraces ? printer.startOf(struct) : -1;
  const last = hasBraces ? printer.lastOf(struct) : -1;
  const outerLine = printer.braceLine;
  printer.token("{", start);
  const isEmpty = declarations.length === 0 && printer.pendingComments(last).length === 0;
  printer.braceLine = printer.lineCount;
  printer.isTight = true;
  printer.isFixed = !hasBraces;
  if (!isEmpty) printer.breakLine(Gap.Section);
  printer.openScope();
  if (
    printer.writeCommentBeside({ start, end: start + 1 }) &&
    printer.pendingComments(declarations[0]?.start ?? last).length > 0
  ) {
    printer.breakLine(Gap.BlankLine);
  }
  // Braces that are added around a field go before the comment beside it.
  if (hasBraces || printer.startOf(struct) < 0) printDeclarations(printer, declarations);
  else for (const declaration of declarations) printDeclaration(printer, declaration);
  const final = declarations.at(-1);
  if (final?.kind === "Embedding" && needsComma(final.expression)) printer.comma = "same line";
  printer.commentsBefore(last);
  printer.closeScope();

  const isBroken = printer.lineCount !== printer.braceLine;
  printer.braceLine = outerLine;
  printer.isTight = printer.comma === "never";
  // Only after another closing bracket may the brace of a struct of several lines stay on the line.
  const mustBreak = isBroken && printer.lastToken !== "}" && printer.lastToken !== "]";
  printer.newLine = mustBreak || (struct.layout?.closesOnNewLine ?? isBroken) ? Gap.Line : Gap.None;
  printer.isFixed = mustBreak || isEmpty;
  printer.closer("}", last);
}

export function printDeclarations(printer: Printer, declarations: readonly Declaration[]): void {
  let previous: Declaration | undefined;
  for (const declaration of printer.options.simplify ? gatherEllipses(printer, declarations) : declarations) {
    if (previous !== undefined) separateDeclarations(printer, previous, declaration);
    printer.enter(declaration);
    printDeclaration(printer, declaration);
    printer.leave(declaration);
    previous = declaration;
  }
}

/** Replaces all that allows any field with one `...` at the end. What has a comment stays where it is. */
function gatherEllipses(printer: Printer, declarations: readonly Declaration[]): readonly Declaration[] {
  const [only] = declarations;
  if (only !== undefined && declarations.length === 1) {
    const { start, end } = only;
    const isReplaced = only.kind === "Field" && allowsAnything(only) && printer.pendingComments(end).length === 0;
    return isReplaced ? [{ kind: "Ellipsis", start, end, type: undefined }] : declarations;
  }
  const kept = declarations.filter((node) => !allowsAnything(node) || printer.hasComments(node));
  if (kept.length === declarations.length || kept.some(({ kind }) => kind === "Ellipsis")) return kept;
  return [...kept, { kind: "Ellipsis", start: -1, end: -1, type: undefined }];
}

export function separateDeclarations(printer: Printer, previous: Node, next: Node): void {
  printer.comma = "same line";
  printer.space = Gap.Space;
  const length = chainLength(previous);
  const isAligned = length > 0 && length === chainLength(next) && !opensBracket(next);
  printer.breakLine(isAligned ? Gap.Line : Gap.Section);
  const standsApart = previous.kind !== "Field" || isDefinition(previous);
  if (standsApart && printer.hasComments(next)) printer.breakLine(Gap.BlankLine);
}

function isDefinition({ label }: Field): boolean {
  return label.kind === "Identifier" && /^_?#/.test(label.name);
}

function opensBracket(node: Node): boolean {
  if (node.kind !== "Field") return false;
  return node.value.kind === "List" || (node.value.kind === "Struct" && node.value.hasBraces);
}

/** The number of labels in `a: b: c: 1`. Only chains of one length are aligned with each other. */
function chainLength(node: Node | undefined): number {
  if (node?.kind !== "Field") return 0;
  if (node.value.kind !== "Struct") return 1;
  const { declarations } = node.value;
  return declarations.length === 1 ? 1 + chainLength(declarations[0]) : 0;
}

function printDeclaration(printer: Printer, node: Declaration): void {
  if (node.kind === "Field") printField(printer, node);
  else if (node.kind === "Embedding") printExpression(printer, node.expression);
  else if (node.kind === "Let") printBinding(printer, node);
  else if (node.kind === "Comprehension") printComprehension(printer, node);
  else if (node.kind === "Attribute") printAttribute(printer, node);
  else printer.token("...", printer.startOf(node));
}

export function printComprehension(printer: Printer, { clauses, body, fallback }: Comprehension): void {
  for (const clause of clauses) {
    printer.enter(clause);
    printClause(printer, clause);
    if (printer.startOf(clause) < 0) printer.leave(clause);
    printer.space = Gap.Space;
  }
  printer.isFixed = true;
  printStruct(printer, body);
  if (fallback === undefined) return;
  printWord(printer, fallback.keyword === "else" ? "else" : "otherwise");
  printer.isFixed = true;
  printStruct(printer, fallback.body);
}

/** Writes a keyword or operator with a space on each side. */
function printWord(printer: Printer, word: string): void {
  printer.space = Gap.Space;
  printer.token(word);
  printer.space = Gap.Space;
}

function printClause(printer: Printer, clause: Clause): void {
  if (clause.kind === "Try") insistOnSpace(printer);
  printer.token(clause.kind.toLowerCase(), printer.startOf(clause));
  printer.space = Gap.Space;
  printer.openScope();
  if (clause.kind === "If") {
    printExpression(printer, clause.condition);
  } else if (clause.kind === "For") {
    if (clause.key !== undefined) {
      printIdentifier(printer, clause.key);
      printer.token(",", printer.after(clause.key));
      printer.space = Gap.Space;
    }
    printIdentifier(printer, clause.value);
    printWord(printer, "in");
    printExpression(printer, clause.source);
  } else if (clause.name !== undefined && clause.expression !== undefined) {
    printIdentifier(printer, clause.name);
    printWord(printer, "=");
    printExpression(printer, clause.expression);
  }
  printer.closeScope();
}

/** `cue fmt` sets `let` and `try` apart even from an opening bracket: `{ let a = 1, }`. */
function insistOnSpace(printer: Printer): void {
  printer.isTight = false;
  printer.space = Gap.Space;
}

function printBinding(printer: Printer, node: LetClause): void {
  insistOnSpace(printer);
  printer.token("let", printer.startOf(node));
  printer.space = Gap.Space;
  printIdentifier(printer, node.name);
  printWord(printer, "=");
  printExpression(printer, node.expression);
  printer.comma = "same line";
  printer.space = Gap.Space;
}
