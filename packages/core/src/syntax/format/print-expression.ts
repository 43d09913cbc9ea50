import type { Call, Element, Expression, Identifier, List, Parenthesized, Selector, Slice } from "../ast.js";
import { printComprehension, printStruct } from "./print-declaration.js";
import { printInterpolation } from "./print-interpolation.js";
import { printLiteral } from "./print-literal.js";
import { primary, printBinary, printOperand, printUnary } from "./print-operation.js";
import type { Printer } from "./printer.js";
import { isTop } from "./simplify.js";
import { Gap } from "./writer.js";

export function printIdentifier(printer: Printer, identifier: Identifier): void {
  printer.token(identifier.name, printer.startOf(identifier));
}

/** `depth` is how deep the expression lies in others, which decides the spaces in arithmetic. */
export function printExpression(printer: Printer, node: Expression, depth: number = 1): void {
  switch (node.kind) {
    case "Identifier":
      printIdentifier(printer, node);
      break;
    case "Literal":
      printLiteral(printer, node);
      break;
    case "Bottom":
      printer.token("_|_", printer.startOf(node));
      break;
    case "Interpolation":
      printInterpolation(printer, node, depth);
      break;
    case "Struct":
      printStruct(printer, node);
      break;
    case "List":
      printList(printer, node);
      break;
    case "Unary":
      printUnary(printer, node, depth);
      break;
    case "Binary":
      printBinary(printer, node, depth);
      break;
    case "Call":
      printCall(printer, node, depth);
      break;
    case "Slice":
      printSlice(printer, node, depth);
      break;
    case "Parenthesized":
      printParenthesized(printer, node, depth);
      break;
    case "Selector":
      printSelector(printer, node, depth);
      break;
    case "Index":
      printOperand(printer, node.operand, primary, 1);
      printer.token("[", printer.after(node.operand));
      printExpression(printer, node.index, depth + 1);
      printer.token("]", printer.lastOf(node));
      break;
    case "Postfix":
      printOperand(printer, node.operand, primary, depth);
      printer.token(node.operator);
      break;
    case "Alias":
      printIdentifier(printer, node.name);
      printer.token("=", printer.after(node.name));
      printExpression(printer, node.expression, depth);
      break;
  }
}

function printParenthesized(printer: Printer, node: Parenthesized, depth: number): void {
  let innermost = node;
  while (innermost.expression.kind === "Parenthesized") innermost = innermost.expression;
  printer.token("(", printer.startOf(innermost));
  printExpression(printer, innermost.expression, Math.max(1, depth - 1));
  printer.token(")", printer.lastOf(innermost));
}

function printSelector(printer: Printer, { operand, label }: Selector, depth: number): void {
  printOperand(printer, operand, primary, depth);
  // Next to digits, the point would become part of the number.
  if (operand.kind === "Literal" && /^[\d_]+$/.test(printer.lastToken)) printer.space = Gap.Space;
  printer.token(".");
  printer.isTight = true;
  if (printer.startsLine(label)) printer.breakLine(Gap.Section);
  printer.openScope();
  printExpression(printer, label);
  printer.closeScope();
}

function printSlice(printer: Printer, node: Slice, depth: number): void {
  const { operand, low, high } = node;
  const isSpaced = depth === 1 && low !== undefined && high !== undefined && [low.kind, high.kind].includes("Binary");
  printOperand(printer, operand, primary, 1);
  printer.token("[", printer.after(operand));
  if (low !== undefined) printExpression(printer, low, depth + 1);
  if (isSpaced) printer.space = Gap.Space;
  printer.token(":");
  if (isSpaced) printer.space = Gap.Space;
  if (high !== undefined) printExpression(printer, high, depth + 1);
  printer.token("]", printer.lastOf(node));
}

function printCall(printer: Printer, node: Call, depth: number): void {
  const inner = node.args.length > 1 ? depth + 1 : depth;
  printOperand(printer, node.callee, primary, inner);
  printer.token("(", printer.after(node.callee));
  for (const argument of node.args) {
    printExpression(printer, argument, inner);
    printer.comma = argument === node.args.at(-1) ? "new line" : "always";
    printer.space = Gap.Space;
    printer.leave(argument);
  }
  printer.isTight = true;
  printer.token(")", printer.lastOf(node));
}

function printList(printer: Printer, list: List): void {
  const { elements } = list;
  const last = printer.lastOf(list);
  const hasCommas = keepsCommas(printer, list);
  printer.token("[", printer.startOf(list));
  printer.isTight = true;
  printer.openScope();
  for (const [index, element] of elements.entries()) {
    printer.enter(element);
    printElement(printer, element);
    printer.space = Gap.Space;
    if (index < elements.length - 1) printer.comma = hasCommas ? "always" : "same line";
    else if (needsComma(element)) printer.comma = "always";
    else if (hasCommas) printer.comma = "new line";
    printer.leave(element);
  }
  const isEmpty = elements.length === 0 && printer.pendingComments(last).length === 0;
  printer.commentsBefore(last);
  printer.closeScope();
  printer.isTight = true;
  printer.isFixed = isEmpty;
  if (list.layout?.closesOnNewLine && !isEmpty) printer.breakLine(Gap.Line);
  printer.closer("]", last);
}

/** Whether the lines of a list end in commas. A list that leaves one out has none. */
function keepsCommas(printer: Printer, list: List): boolean {
  if (printer.startOf(list) < 0) return list.layout?.omitsCommas !== true;
  const { elements } = list;
  const lacksComma = (element: Element): boolean => printer.text[printer.after(element)] !== ",";
  if (elements.length === 1) return !elements.some(lacksComma);
  return !elements.slice(0, -1).some(lacksComma);
}

/** Before a bracket, a reference named `if` or `for` would start a comprehension. */
export function needsComma(element: Element): boolean {
  return element.kind === "Identifier" && (element.name === "if" || element.name === "for");
}

function printElement(printer: Printer, element: Element): void {
  if (element.kind === "Comprehension") printComprehension(printer, element);
  else if (element.kind !== "Ellipsis") printExpression(printer, element);
  else {
    printer.token("...", printer.startOf(element));
    const { type } = element;
    if (type !== undefined && !(printer.options.simplify && isTop(type))) printExpression(printer, type);
  }
}
