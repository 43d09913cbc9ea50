/** Turns compiled expressions back into syntax, without evaluating them. */
import {
  type Comprehension,
  Decl,
  type Expr,
  isReference,
  type ListExpr,
  Op,
  type UnifyExpr,
} from "../compile/program.js";
import { ranges } from "../compile/universe.js";
import { type Data, DataList, DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { spend } from "../eval/machine.js";
import { Node, type Value } from "../eval/node.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { printDefinition } from "./definition.js";
import { Frame, type Scope } from "./frame.js";
import { Block } from "./names.js";
import { joined, type Output } from "./output.js";
import { printKey, printReference, referToNode } from "./reference.js";
import { printAtom, printLiteral, printType } from "./scalar.js";
import { printStruct } from "./struct.js";
import { printValue } from "./value.js";

const { nowhere } = build;
export const bottom: ast.Bottom = { kind: "Bottom", ...nowhere };

export function printExpr(output: Output, expr: Expr, scope: Scope): ast.Expression {
  spend(1);
  if (isReference(expr)) return printReference(output, expr, scope);
  const print = (part: Expr): ast.Expression => printExpr(output, part, scope);
  switch (expr.op) {
    case Op.Atom:
      return printLiteral(expr);
    case Op.Type:
      return printType(output, expr.kinds);
    case Op.Bottom:
      return bottom;
    case Op.Struct:
      return printStruct(output, expr, scope);
    case Op.List:
      return printList(output, expr, scope);
    case Op.Data:
      return printData(output, expr.data);
    case Op.Linked:
      return expr.value instanceof Node ? referToNode(output, expr.value) : printValue(output, expr.value as Value);
    case Op.Alias:
    case Op.Package:
      return printDefinition(output, [{ expr, scope }]);
    case Op.Unify: {
      const range = writtenRange(expr);
      return range === undefined ? joined("&", expr.operands.map(print)) : output.predeclared(range);
    }
    case Op.Disjoin: {
      const terms = expr.terms.map((term, index) =>
        expr.marks?.[index] ? build.unary("*", print(term)) : print(term),
      );
      // A choice within a choice has defaults of its own.
      return joined(
        "|",
        terms.map((term) => (term.kind === "Binary" && term.operator === "|" ? grouped(term) : term)),
      );
    }
    case Op.Open:
      return { kind: "Postfix", ...nowhere, operator: "...", operand: print(expr.operand) };
    case Op.Bound:
    case Op.Unary:
      return build.unary(expr.operator, print(expr.operand));
    case Op.Binary: {
      // A chain such as `a + b + c` may be longer than the stack is deep.
      const links = [expr];
      let { left } = expr;
      for (; left.op === Op.Binary; left = left.left) links.push(left);
      return links.reduceRight((sum, { operator, right }) => build.binary(sum, operator, print(right)), print(left));
    }
    case Op.Exists:
      return build.binary(print(expr.operand), expr.negated ? "==" : "!=", bottom);
    case Op.Interpolation:
      return { ...expr.syntax, ...nowhere, expressions: expr.operands.map(print) };
    case Op.Call:
      return build.call(print(expr.callee), expr.args.map(print));
    case Op.Slice: {
      const [low, high] = [expr.low, expr.high].map((end) => end && print(end));
      return { kind: "Slice", ...nowhere, operand: print(expr.operand), low, high };
    }
    case Op.Predeclared:
      return /^(closeAll|reclose)$/.test(expr.name)
        ? build.identifier(`__${expr.name}`)
        : output.predeclared(expr.name);
    case Op.Key:
      return printKey(output, expr, scope);
  }
}

function grouped(expression: ast.Expression): ast.Parenthesized {
  return { kind: "Parenthesized", ...nowhere, expression };
}

/** The name, such as `uint8`, that the compiler made into these bounds. */
function writtenRange({ source, offset, operands }: UnifyExpr): string | undefined {
  if (operands.some((operand) => operand.offset !== offset)) return undefined;
  const name = /\w+/.exec(source.text.slice(offset, offset + 12))?.[0].replace(/^__/, "");
  return name !== undefined && ranges.has(name) ? name : undefined;
}

function printList(output: Output, { elements, tail }: ListExpr, scope: Scope): ast.List {
  const items: ast.Element[] = elements.map((element) =>
    element.op === Decl.Comprehension ? printComprehension(output, element, scope) : printExpr(output, element, scope),
  );
  if (tail === undefined) return build.list(items);
  const type = tail.op === Op.Type && tail.kinds === Kind.Any ? undefined : printExpr(output, tail, scope);
  return build.list([...items, { kind: "Ellipsis", ...nowhere, type }]);
}

export function printData(output: Output, data: Data): ast.Expression {
  if (data instanceof DataList) return build.list(data.items.map((item) => printData(output, item)));
  if (!(data instanceof DataStruct)) return printAtom(data);
  const fields = data.keys.map((key, index) =>
    build.field(build.label(key), printData(output, data.values[index] as Data)),
  );
  return build.struct(fields, !output.style.elidesBraces);
}

export function printComprehension(output: Output, comprehension: Comprehension, outer: Scope): ast.Comprehension {
  const { syntax } = comprehension;
  let scope = outer;
  let { block } = output;
  const clauses = comprehension.clauses.map(({ expr }, index): ast.Clause => {
    const written = syntax.clauses[index] as ast.Clause;
    const operand = expr && output.within(block, () => printExpr(output, expr, scope));
    if (operand === undefined) return written;
    if (written.kind === "If") return { ...written, condition: operand };

    block = new Block(block);
    const frame = new Frame(scope, block);
    scope = frame;
    frame.value = output.declare(
      block,
      ((written.kind === "For" ? written.value : written.name) as ast.Identifier).name,
    );
    if (written.kind !== "For") return { ...written, name: frame.value.identifier, expression: operand };
    frame.key = written.key && output.declare(block, written.key.name);
    return { ...written, key: frame.key?.identifier, value: frame.value.identifier, source: operand };
  });
  const body = output.within(block, () => printBody(output, comprehension.body, scope));
  const fallback = syntax.fallback && {
    ...syntax.fallback,
    body: printBody(output, comprehension.fallback as Expr, outer),
  };
  return { ...syntax, clauses, body, fallback };
}

function printBody(output: Output, body: Expr, scope: Scope): ast.Struct {
  const printed = printExpr(output, body, scope);
  return printed.kind === "Struct" ? printed : build.struct([build.embedding(printed)]);
}
