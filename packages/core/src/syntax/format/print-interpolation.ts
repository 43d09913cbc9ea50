import type { Expression, Interpolation } from "../ast.js";
import { escapeBytes, escapeText } from "../quote.js";
import { printExpression } from "./print-expression.js";
import type { Printer } from "./printer.js";
import { Gap } from "./writer.js";

export function printInterpolation(printer: Printer, node: Interpolation, depth: number): void {
  if (printer.startOf(node) < 0) {
    printBuilt(printer, node, depth);
    return;
  }
  const copy = (from: number, to: number): void => printer.append(printer.text.slice(from, to).replaceAll("\r", ""));
  const isMultiline = /^#*("""|''')\r?\n/.test(printer.textOf(node) ?? "");
  printer.separate(node.start);
  if (!isMultiline) printer.flattened++;
  let from = node.start;
  for (const expression of node.expressions) {
    const firstInside = printer.pendingComments(expression.start)[0] ?? expression;
    copy(from, printer.text.lastIndexOf("(", firstInside.start - 1) + 1);
    from = printer.after(expression);
    printEnclosed(printer, expression, from, depth);
  }
  if (!isMultiline) printer.flattened--;
  copy(from, node.end);
}

/** Prints what stands between `\(` and the `)` at `close`: on lines of its own, if either end had a line break. */
function printEnclosed(printer: Printer, expression: Expression, close: number, depth: number): void {
  const isBroken = printer.startsLine(expression) || (printer.flattened === 0 && printer.gapBefore(close) >= Gap.Line);
  const breakHere = (): void => {
    printer.isFixed = isBroken;
    if (isBroken) printer.breakLine(Gap.Line);
  };
  if (isBroken) printer.openScope();
  breakHere();
  printExpression(printer, expression, depth + 1);
  printer.commentsBefore(close);
  breakHere();
  printer.separate(close);
  if (isBroken) printer.closeScope();
}

function printBuilt(printer: Printer, { fragments, expressions, isBytes }: Interpolation, depth: number): void {
  const mark = isBytes ? "'" : '"';
  for (const [index, fragment] of fragments.entries()) {
    const text = typeof fragment === "string" ? escapeText(fragment, mark) : escapeBytes(fragment);
    const expression = expressions[index];
    printer.token(`${index === 0 ? mark : ")"}${text}${expression === undefined ? mark : "\\("}`);
    if (expression !== undefined) printExpression(printer, expression, depth + 1);
  }
}
