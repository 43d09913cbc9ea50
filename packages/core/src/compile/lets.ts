import { components } from "../graph/components.js";
import type * as ast from "../syntax/index.js";
import type { Compiler } from "./compiler.js";
import { compileExpression } from "./expressions.js";
import type { Expr } from "./program.js";

/** Compiles the lets of the innermost scope. Unlike fields, they may not lead back to themselves. */
export function compileLets(compiler: Compiler, expressions: readonly ast.Expression[]): Expr[] {
  const { scope } = compiler;
  const named: number[][] = [];
  const lets = expressions.map((expression) => {
    scope.namedSlots = new Set();
    const expr = compileExpression(compiler, expression);
    named.push([...scope.namedSlots]);
    return expr;
  });
  scope.namedSlots = undefined;
  for (const members of components(lets.length, named)) {
    const first = Math.min(...members);
    if (members.length > 1 || named[first]?.includes(first))
      compiler.report(expressions[first] as ast.Expression, "cyclic references in let clause or alias");
  }
  return lets;
}
