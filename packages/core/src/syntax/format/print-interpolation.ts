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

/** Given a margin, it takes several lines if its text does, unless that would call for `#` around it. */
function printBuilt(printer: Printer, { fragments, expressions, isBytes, layout }: Interpolation, depth: number): void {
  const mark = isBytes ? "'" : '"';
  const texts = fragments.map((part) => (typeof part === "string" ? escapeText(part, mark) : escapeBytes(part)));
  const lines = texts.map((text) => asLines(text, mark));
  const margin = layout?.margin;
  const isMultiline =
    margin !== undefined &&
    lines.some((text) => text.includes("\n")) &&
    !lines.some((text) => text.includes(mark.repeat(3)));
  const [open, close] = isMultiline ? [`${mark.repeat(3)}\n`, `\n${mark.repeat(3)}`] : [mark, mark];

  for (const [index, text] of (isMultiline ? lines : texts).entries()) {
    const expression = expressions[index];
    const piece = `${index === 0 ? open : ")"}${text}${expression === undefined ? close : "\\("}`;
    printer.token(piece.replace(/\n(?!\n)/g, `\n${margin}`));
    if (expression !== undefined) printExpression(printer, expression, depth + 1);
  }
}

/** Escaped text, with its line ends and quotation marks as they are in a multiline literal. */
function asLines(escaped: string, mark: string): string {
  return escaped.replace(/\\(.)/g, (whole, letter) => (letter === "n" ? "\n" : letter === mark ? mark : whole));
}
