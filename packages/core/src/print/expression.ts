/** Turns compiled expressions back into syntax, without evaluating them. */
import {
  type BinaryExpr,
  Decl,
  type DisjoinExpr,
  type Expr,
  isReference,
  type ListExpr,
  Op,
} from "../compile/program.js";
import { type Data, DataList, DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { printComprehension } from "./comprehension.js";
import { printDefinition } from "./definition.js";
import type { Scope, Term } from "./frame.js";
import { Node, spend } from "./nodes.js";
import type { Output } from "./output.js";
import { referToNode } from "./outside.js";
import { bottom, ellipsis, grouped, joined, postfix } from "./pieces.js";
import { printKey, printReference } from "./reference.js";
import { printAtom, printLiteral, printType } from "./scalar.js";
import { writtenRange } from "./source.js";
import { printLinked } from "./value.js";

const { nowhere } = build;

/** An expression that is unified with what is around it. What it refers to may then be printed in its place. */
export function printConjunct(output: Output, expr: Expr, scope: Scope): ast.Expression {
  return printExpr(output, expr, scope, true);
}

export function printExpr(output: Output, expr: Expr, scope: Scope, isConjunct = false): ast.Expression {
  spend(1);
  if (isReference(expr)) return printReference(output, expr, scope, isConjunct);
  output.noteExperiments(expr);
  const print = (part: Expr): ast.Expression => printExpr(output, part, scope);
  switch (expr.op) {
    case Op.Atom:
      return printLiteral(output, expr);
    case Op.Type:
      return printType(output, expr.kinds);
    case Op.Bottom:
      return bottom;
    case Op.Struct:
    case Op.Alias:
    case Op.Package:
      return printDefinition(output, [{ expr, scope }]);
    case Op.List:
      return printList(output, expr, scope);
    case Op.Data:
      return printData(output, expr.data);
    case Op.Linked:
      return expr.value instanceof Node
        ? referToNode(output, expr.value, { closes: expr.closes, isConjunct })
        : printLinked(output, expr);
    case Op.Unify: {
      const range = writtenRange(expr);
      if (range !== undefined) return output.predeclared(range);
      return printUnification(
        output,
        operandsOf(expr).map((operand) => ({ expr: operand, scope })),
        false,
      );
    }
    case Op.Disjoin:
      return printDisjunction(output, expr, scope);
    case Op.Open:
      return postfix(print(expr.operand), "...");
    case Op.Bound:
    case Op.Unary:
      return build.unary(expr.operator, print(expr.operand));
    case Op.Binary: {
      const { first, links } = chainOf(expr);
      return links.reduce((sum, { operator, right }) => build.binary(sum, operator, print(right)), print(first));
    }
    case Op.Exists:
      return build.binary(print(expr.operand), expr.negated ? "==" : "!=", bottom);
    case Op.Interpolation:
      return { ...expr.syntax, ...nowhere, expressions: expr.operands.map(print), layout: { margin: output.margin } };
    case Op.Call:
      return build.call(print(expr.callee), expr.args.map(print));
    case Op.Slice: {
      const operand = print(expr.operand);
      return {
        kind: "Slice",
        ...nowhere,
        operand,
        low: expr.low && print(expr.low),
        high: expr.high && print(expr.high),
      };
    }
    case Op.Predeclared:
      return /^(closeAll|reclose)$/.test(expr.name)
        ? build.identifier(`__${expr.name}`)
        : output.predeclared(expr.name);
    case Op.Key:
      return printKey(output, expr, scope);
  }
}

/** A chain such as `a + b + c` may be longer than the stack is deep. */
export function chainOf(expr: BinaryExpr): { first: Expr; links: BinaryExpr[] } {
  const links: BinaryExpr[] = [];
  let first: Expr = expr;
  for (; first.op === Op.Binary; first = first.left) links.push(first);
  return { first, links: links.reverse() };
}

function operandsOf(expr: Expr): readonly Expr[] {
  if (expr.op === Op.Unify && writtenRange(expr) === undefined) return expr.operands.flatMap(operandsOf);
  return isTop(expr) ? [] : [expr];
}

function isTop(expr: Expr): boolean {
  return expr.op === Op.Type && expr.kinds === Kind.Any;
}

/** Joins terms with `&`, in the order that `cue` gives them: the simplest first. */
export function printUnification(output: Output, terms: readonly Term[], areConjuncts: boolean): ast.Expression {
  const printed = terms.map((term) => ({
    rank: rankOf(term.expr),
    text: printExpr(output, term.expr, term.scope, areConjuncts),
  }));
  return joined(
    "&",
    printed.sort((a, b) => a.rank - b.rank).map(({ text }) => text),
  );
}

function rankOf(expr: Expr): number {
  switch (expr.op) {
    case Op.Type:
      return isTop(expr) ? 0 : 1;
    case Op.Field:
    case Op.Key:
      return 2;
    case Op.Atom:
      return 3;
    case Op.Unify:
      return writtenRange(expr) === undefined ? 4 : 5;
    case Op.Struct:
    case Op.List:
    case Op.Data:
      return 6;
    default:
      return 4;
  }
}

function printDisjunction(output: Output, { terms, marks }: DisjoinExpr, scope: Scope): ast.Expression {
  const printed = terms.map((term, index) => {
    const text = printConjunct(output, term, scope);
    if (marks?.[index]) return build.unary("*", text);
    // A choice within a choice has defaults of its own.
    return text.kind === "Binary" && text.operator === "|" && (marks || hasMarks(text)) ? grouped(text) : text;
  });
  return joined("|", printed);
}

function hasMarks(choice: ast.Expression): boolean {
  const isMarked = (term: ast.Expression): boolean => term.kind === "Unary" && term.operator === "*";
  let rest = choice;
  for (; rest.kind === "Binary" && rest.operator === "|"; rest = rest.left) if (isMarked(rest.right)) return true;
  return isMarked(rest);
}

function printList(output: Output, { elements, tail }: ListExpr, scope: Scope): ast.List {
  const items: ast.Element[] = elements.map((element) =>
    element.op === Decl.Comprehension
      ? printComprehension(output, element, scope)
      : printConjunct(output, element, scope),
  );
  if (tail !== undefined) items.push(ellipsis(isTop(tail) ? undefined : printConjunct(output, tail, scope)));
  return build.list(items);
}

export function printData(output: Output, data: Data): ast.Expression {
  const printAll = (parts: readonly Data[]): ast.Expression[] =>
    output.nested(() => parts.map((part) => printData(output, part)));
  if (data instanceof DataList) return build.list(printAll(data.items));
  if (!(data instanceof DataStruct)) return printAtom(output, data);
  const fields = printAll(data.values).map((value, index) =>
    build.field(build.label(data.keys[index] as string), value),
  );
  return build.struct(fields, output.style.form === "evaluated");
}
