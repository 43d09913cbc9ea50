import type { Comprehension, Expr } from "../compile/program.js";
import { Op } from "../compile/program.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { commentAbove, withDoc } from "./annotations.js";
import { printConjunct, printExpr } from "./expression.js";
import { Frame, type Scope } from "./frame.js";
import { Block } from "./names.js";
import type { Output } from "./output.js";
import { remarkAfter } from "./pieces.js";
import { gapBefore } from "./source.js";
import { printLiteralStruct } from "./struct.js";

/** As in `cue`, each clause keeps the line break that it has in the source, or the lack of one. */
export function printComprehension(output: Output, comprehension: Comprehension, outer: Scope): ast.Comprehension {
  const { source, syntax } = comprehension;
  output.sources.add(source);
  const outerBlock = output.block;
  let scope = outer;
  const clauses = comprehension.clauses.map(({ expr }, index): ast.Clause => {
    const parsed = syntax.clauses[index] as ast.Clause;
    const before = index === 0 ? undefined : gapBefore({ source, offset: parsed.start });
    const clause = build.withLayout(parsed, { before });
    if (expr === undefined) return clause;
    const operand = printExpr(output, expr, scope);
    if (clause.kind === "If")
      return { ...clause, condition: operand, layout: { before, beside: remarkAfter(operand) } };

    output.block = new Block(output.block);
    const frame = new Frame(scope, output.block);
    scope = frame;
    frame.value = output.declare(
      frame.block,
      ((clause.kind === "For" ? clause.value : clause.name) as ast.Identifier).name,
    );
    if (clause.kind !== "For") return { ...clause, name: frame.value.identifier, expression: operand };
    output.readsOrder = true;
    frame.key = clause.key && output.declare(frame.block, clause.key.name);
    return { ...clause, key: frame.key?.identifier, value: frame.value.identifier, source: operand };
  });
  const body = printBody(output, comprehension.body, scope);
  output.block = outerBlock;
  const fallback = syntax.fallback && {
    ...syntax.fallback,
    body: printBody(output, comprehension.fallback as Expr, outer),
  };
  const printed = withDoc(output, source, { ...syntax, clauses, body, fallback });
  return printed.layout ? printed : build.withLayout(printed, { before: gapAbove(comprehension) });
}

/** A comment that is left out leaves its own gap. */
function gapAbove(comprehension: Comprehension): ast.Layout["before"] {
  return commentAbove(comprehension)[0] === "" ? "blank line" : gapBefore(comprehension);
}

function printBody(output: Output, body: Expr, scope: Scope): ast.Struct {
  if (body.op === Op.Struct) return printLiteralStruct(output, [{ expr: body, scope }]);
  return build.struct([build.embedding(printConjunct(output, body, scope))]);
}
