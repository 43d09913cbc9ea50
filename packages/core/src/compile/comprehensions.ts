import type * as ast from "../syntax/index.js";
import type { Compiler } from "./compiler.js";
import { compileExpression } from "./expressions.js";
import { type Clause, type Comprehension, Decl, type Expr } from "./program.js";
import { compileStruct } from "./structs.js";

export function compileComprehension(compiler: Compiler, node: ast.Comprehension, inList: boolean): Comprehension {
  const { scope, tryOwner, source } = compiler;
  const clauses = node.clauses.map((clause) => compileClause(compiler, clause));
  const body = compileBody(compiler, node.body, inList);
  while (compiler.scope !== scope) compiler.leave();
  compiler.tryOwner = tryOwner;
  const fallback = node.fallback && compileBody(compiler, node.fallback.body, inList);
  const widens = !compiler.experiments.has("explicitopen") || compiler.recloses;
  return { op: Decl.Comprehension, source, offset: node.start, clauses, body, fallback, widens, syntax: node };
}

/** In a list, `{ x }` is `x` and needs no struct, unless `self` might name that struct. */
function compileBody(compiler: Compiler, body: ast.Struct, inList: boolean): Expr {
  const [only] = body.declarations;
  const isBare = inList && body.declarations.length === 1 && !compiler.experiments.has("aliasv2");
  return isBare && only?.kind === "Embedding"
    ? compileExpression(compiler, only.expression)
    : compileStruct(compiler, body);
}

function compileClause(compiler: Compiler, clause: ast.Clause): Clause {
  switch (clause.kind) {
    case "If":
      return { kind: "if", expr: compileExpression(compiler, clause.condition) };
    case "For": {
      const expr = compileExpression(compiler, clause.source);
      compiler.enter();
      compiler.bind(clause.key, { is: "key" }, false);
      compiler.bind(clause.value, { is: "slot", slot: 0 }, false);
      return { kind: "for", expr };
    }
    case "Let": {
      const expr = compileExpression(compiler, clause.expression);
      compiler.enter();
      compiler.bind(clause.name, { is: "slot", slot: 0 }, false);
      return { kind: "let", expr };
    }
    case "Try":
      return compileTry(compiler, clause);
  }
}

function compileTry(compiler: Compiler, clause: ast.TryClause): Clause {
  const outer = compiler.tryOwner;
  compiler.tryOwner = clause;
  if (clause.expression === undefined) return { kind: "try", expr: undefined, owner: clause };
  const expr = compileExpression(compiler, clause.expression);
  compiler.tryOwner = outer;
  compiler.enter();
  compiler.bind(clause.name, { is: "slot", slot: 0 }, false);
  return { kind: "try", expr, owner: clause };
}
