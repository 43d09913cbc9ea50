/** Small pieces of syntax. */
import { Presence } from "../compile/program.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";

const { nowhere } = build;

export const bottom: ast.Bottom = { kind: "Bottom", ...nowhere };
export const markers = { [Presence.Regular]: "", [Presence.Required]: "!", [Presence.Optional]: "?" } as const;

export function ellipsis(type?: ast.Expression): ast.Ellipsis {
  return { kind: "Ellipsis", ...nowhere, type };
}

export function grouped(expression: ast.Expression): ast.Parenthesized {
  return { kind: "Parenthesized", ...nowhere, expression };
}

export function indexed(operand: ast.Expression, index: ast.Expression): ast.Index {
  return { kind: "Index", ...nowhere, operand, index };
}

export function postfix(operand: ast.Expression, operator: ast.Postfix["operator"]): ast.Postfix {
  // The dots would run into a number.
  return { kind: "Postfix", ...nowhere, operator, operand: operand.kind === "Literal" ? grouped(operand) : operand };
}

export function aliased(name: ast.Identifier, expression: ast.Expression): ast.Alias {
  return { kind: "Alias", ...nowhere, name, expression };
}

export function letClause(name: ast.Identifier, expression: ast.Expression): ast.LetClause {
  return { kind: "Let", ...nowhere, name, expression };
}

/** `a & b & c`, or top if there are no operands. */
export function joined(operator: "&" | "|", operands: readonly ast.Expression[]): ast.Expression {
  if (operands.length === 0) return build.identifier("_");
  return operands.reduce((left, right) => build.binary(left, operator, asLaterOperand(right)));
}

/** In `cue`'s text, a struct starts a line if its first declaration is a comprehension that did. */
function asLaterOperand(operand: ast.Expression): ast.Expression {
  const first = operand.kind === "Struct" ? operand.declarations[0] : undefined;
  return first?.kind === "Comprehension" && first.layout?.before
    ? build.withLayout(operand, { before: "line" })
    : operand;
}

/** The comment that `cue` puts after a `_|_` of the source. It ends a line, so it can only follow a whole expression. */
export function remarkAfter(expression: ast.Expression): string | undefined {
  const last = expression.kind === "Binary" ? expression.right : expression;
  return last === bottom ? "// explicit error (_|_ literal) in source" : undefined;
}
