import { cueError } from "../diagnostic/error.js";
import { type Location, Source } from "../diagnostic/source.js";
import { type Binary, type Expression, type Header, parseExpression } from "../syntax/index.js";
import { blaming } from "./problems.js";

/** Why `@if` or `@ignore` leaves a file out, if one does. `isSet` is asked about every tag that the file names. */
export function exclusionOf({ attributes, source }: Header, isSet: (tag: string) => boolean): string | undefined {
  if (attributes.some(({ name }) => name === "ignore")) return "@ignore() attribute found";
  const [condition, second] = attributes.filter(({ name }) => name === "if");
  if (condition === undefined) return undefined;
  if (second !== undefined) throw cueError("load", "multiple @if attributes", { source, offset: second.start });
  const at = { source, offset: condition.start };
  const expression = blaming(at, "invalid @if: ", () => parseExpression(new Source("@if", condition.body)));
  return holds(expression, isSet, at) ? undefined : `@if(${condition.body}) did not match`;
}

function holds(expression: Expression, isSet: (tag: string) => boolean, at: Location): boolean {
  // A chain of operators may be deeper than the stack.
  const chain: Binary[] = [];
  let first = expression;
  for (; first.kind === "Binary" && (first.operator === "&&" || first.operator === "||"); first = first.left) {
    chain.push(first);
  }
  return chain.reduceRight(
    (left, { operator, right }) =>
      operator === "&&" ? holds(right, isSet, at) && left : holds(right, isSet, at) || left,
    operandHolds(first, isSet, at),
  );
}

function operandHolds(expression: Expression, isSet: (tag: string) => boolean, at: Location): boolean {
  if (expression.kind === "Identifier") return isSet(expression.name);
  if (expression.kind === "Parenthesized") return holds(expression.expression, isSet, at);
  if (expression.kind === "Unary" && expression.operator === "!") return !holds(expression.operand, isSet, at);
  const what = "operator" in expression ? `operator ${expression.operator}` : "expression";
  throw cueError("load", `invalid ${what} in build attribute`, at, "@if takes tag names, !, && and ||");
}
