import { formatNumber, isNum } from "../../number/index.js";
import type { Binary, Expression, Unary } from "../ast.js";
import { binaryOperators, binaryPrecedences } from "../token.js";
import { printExpression } from "./print-expression.js";
import type { Printer } from "./printer.js";
import { Gap } from "./writer.js";

const additive = 6;
const unary = 8;
export const primary = 9;

function precedenceOf(expression: Expression): number {
  if (expression.kind === "Binary") return binaryPrecedences[binaryOperators.indexOf(expression.operator)] as number;
  if (expression.kind === "Alias") return 0;
  const isNegative =
    expression.kind === "Literal" && isNum(expression.value) && formatNumber(expression.value)[0] === "-";
  return expression.kind === "Unary" || isNegative ? unary : primary;
}

/** Prints an operand, in parentheses if it was built without them and binds less tightly than `precedence`. */
export function printOperand(printer: Printer, operand: Expression, precedence: number, depth: number): void {
  const isLoose = precedenceOf(operand) < precedence;
  printExpression(
    printer,
    isLoose ? { kind: "Parenthesized", start: -1, end: -1, expression: operand } : operand,
    depth,
  );
}

export function printUnary(printer: Printer, node: Unary, depth: number): void {
  const { operator, operand } = node;
  printer.token(operator, printer.startOf(node));
  printer.isFixed = true;
  if (wouldFuse(operator, operand)) printer.space = Gap.Space;
  printOperand(printer, operand, unary, depth);
}

/** Whether an operator and the start of its operand would read as another token. */
function wouldFuse(operator: string, operand: Expression): boolean {
  const first = operand.kind === "Unary" ? operand.operator[0] : precedenceOf(operand) === unary ? "-" : "";
  return ["<-", "<=", ">=", "!="].includes(operator + first) && first !== "";
}

/**
 * Spaces show how a mixed expression groups: `a + b*c`. They also go as `depth` grows, which it does in an index, in
 * an interpolation, among several arguments, and under a looser operator.
 */
export function printBinary(printer: Printer, root: Binary, depth: number): void {
  const precedence = precedenceOf(root);
  const chain: Binary[] = [];
  let first: Expression = root;
  for (; first.kind === "Binary" && precedenceOf(first) === precedence; first = first.left) chain.push(first);

  const found: Operators = { hasSum: false, hasAmbiguousSign: false };
  if (precedence >= additive) survey(first, precedence, found);
  printOperand(printer, first, precedence, depth + 1);
  for (const link of chain.reverse()) {
    if (precedence >= additive) surveyLink(link, found);
    const isSpaced = precedence < additive || isSpacedAt(precedence, depth, found);
    if (isSpaced) printer.space = Gap.Space;
    printer.isFixed = true;
    printer.token(link.operator);
    if (printer.startsLine(link.right)) printer.breakLine(Gap.Section);
    else printer.isFixed = true;
    if (isSpaced) printer.space = Gap.Space;
    printOperand(printer, link.right, precedence + 1, depth + 1);
  }
}

/** What an arithmetic expression holds outside parentheses. */
interface Operators {
  hasSum: boolean;
  /** As in `a + +b`. */
  hasAmbiguousSign: boolean;
}

function isSpacedAt(precedence: number, depth: number, found: Operators): boolean {
  if (found.hasAmbiguousSign) return precedence === additive;
  return depth === 1 && (precedence === additive || !found.hasSum);
}

function survey(expression: Expression, precedence: number, found: Operators): void {
  for (let link = expression; link.kind === "Binary" && precedenceOf(link) >= precedence; link = link.left) {
    surveyLink(link, found);
  }
}

function surveyLink(link: Binary, found: Operators): void {
  const precedence = precedenceOf(link);
  if (precedence === additive) found.hasSum = true;
  const { operator, right } = link;
  if (precedence === additive && right.kind === "Unary" && right.operator === operator) found.hasAmbiguousSign = true;
}
