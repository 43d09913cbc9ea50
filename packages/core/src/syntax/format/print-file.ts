import type { Declaration, File, ImportDeclaration, ImportSpec } from "../ast.js";
import { printDeclarations, separateDeclarations } from "./print-declaration.js";
import { printExpression, printIdentifier } from "./print-expression.js";
import { printAttribute } from "./print-field.js";
import type { Printer } from "./printer.js";
import { Gap } from "./writer.js";

/** What there is to print of a file. */
export type FileContent = Pick<File, "preamble" | "declarations">;

export function printFile(printer: Printer, { preamble, declarations }: FileContent): void {
  const [first] = declarations;
  for (const [index, node] of preamble.entries()) {
    printer.enter(node);
    printPreambleItem(printer, node);
    const standsAlone = node.kind === "Package" || (node.kind === "Import" && node.specs.length > 0);
    if (standsAlone) printer.breakLine(Gap.BlankLine);
    printer.isFixed = standsAlone;
    printer.leave(node);
    const next = preamble[index + 1] ?? first;
    if (next !== undefined) separateDeclarations(printer, node, next);
    if (printer.isFixed) printer.comma = "never";
  }
  if (preamble.length === 0 && first !== undefined && keepsFirstBlankLine(printer, first)) printer.blankFirstLine();
  printDeclarations(printer, declarations);
  printer.commentsBefore(Number.POSITIVE_INFINITY);
}

/** `cue fmt` drops the blank lines at the top of a file, but leaves one before these. */
function keepsFirstBlankLine(printer: Printer, first: Declaration): boolean {
  if (first.kind !== "Embedding" && first.kind !== "Let" && first.kind !== "Comprehension") return false;
  return printer.startOf(first) > 0 && printer.startsLine(first) && printer.pendingComments(first.start).length === 0;
}

function printPreambleItem(printer: Printer, node: File["preamble"][number]): void {
  if (node.kind === "Attribute") printAttribute(printer, node);
  else if (node.kind === "Import") printImport(printer, node);
  else {
    printer.token("package", printer.startOf(node));
    printer.space = Gap.Space;
    printIdentifier(printer, node.name);
  }
}

function printImport(printer: Printer, node: ImportDeclaration): void {
  const { specs } = node;
  const isParsed = printer.startOf(node) >= 0;
  printer.token("import", printer.startOf(node));
  printer.space = Gap.Space;
  if (specs.length === 1 && node.open < 0) {
    printImportSpec(printer, specs[0] as ImportSpec);
    return;
  }
  printer.token("(");
  printer.openScope();
  for (const spec of specs) {
    printer.breakLine(Gap.Line);
    printImportSpec(printer, spec);
    printer.writeCommentBeside(spec);
    printer.comma = "same line";
    printer.space = Gap.Space;
  }
  printer.comma = "never";
  printer.commentsBefore(printer.lastOf(node));
  printer.closeScope();
  printer.space = Gap.None;
  if (!isParsed && specs.length > 0) printer.breakLine(Gap.Line);
  printer.closer(")", printer.lastOf(node));
}

function printImportSpec(printer: Printer, { name, path }: ImportSpec): void {
  if (name !== undefined) {
    printIdentifier(printer, name);
    printer.space = Gap.Space;
  }
  printExpression(printer, path);
}
