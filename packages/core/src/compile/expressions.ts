import { Kind } from "../data/kind.js";
import type * as ast from "../syntax/index.js";
import type { Compiler } from "./compiler.js";
import { compileComprehension } from "./comprehensions.js";
import { compileIdentifier } from "./names.js";
import {
  atomExpr,
  boundExpr,
  type Comprehension,
  disjoinExpr,
  type Expr,
  isReference,
  listExpr,
  Op,
  Shape,
  typeExpr,
  unifyExpr,
} from "./program.js";
import { compileStruct } from "./structs.js";

export function compileExpression(compiler: Compiler, node: ast.Expression): Expr {
  const { source } = compiler;
  const offset = node.start;
  const shape = Shape.Unknown;
  switch (node.kind) {
    case "Identifier":
      return compileIdentifier(compiler, node);
    case "Literal":
      return atomExpr(node.value, source, offset);
    case "Struct":
      return compileStruct(compiler, node);
    case "List":
      return compileList(compiler, node);
    case "Binary":
      return compileBinary(compiler, node);
    case "Unary":
      return compileUnary(compiler, node);
    case "Parenthesized":
      return compileExpression(compiler, node.expression);
    case "Selector": {
      const operand = compileExpression(compiler, node.operand);
      const label = node.label.kind === "Identifier" ? compiler.label(node.label.name) : node.label.value;
      return { op: Op.Select, shape, source, offset, operand, label };
    }
    case "Index": {
      const operand = compileExpression(compiler, node.operand);
      return { op: Op.Index, shape, source, offset, operand, index: compileExpression(compiler, node.index) };
    }
    case "Slice": {
      const operand = compileExpression(compiler, node.operand);
      const [low, high] = [node.low, node.high].map((end) => end && compileExpression(compiler, end));
      return { op: Op.Slice, shape, source, offset, operand, low, high };
    }
    case "Call":
      return compileCall(compiler, node);
    case "Interpolation": {
      const operands = node.expressions.map((operand) => compileExpression(compiler, operand));
      return { op: Op.Interpolation, shape, source, offset, fragments: node.fragments, operands, syntax: node };
    }
    case "Bottom":
      return { op: Op.Bottom, shape, source, offset };
    case "Postfix":
      return compilePostfix(compiler, node);
    case "Alias":
      compiler.report(node, "alias values not allowed in this position");
      return compileExpression(compiler, node.expression);
  }
}

function compileList(compiler: Compiler, node: ast.List): Expr {
  const { source } = compiler;
  const written = node.elements;
  const elements = new Array<Expr | Comprehension>(written.length);
  let tail: Expr | undefined;
  for (let i = 0; i < written.length; i++) {
    const element = written[i] as ast.Element;
    if (element.kind === "Ellipsis") {
      tail = element.type ? compileExpression(compiler, element.type) : typeExpr(Kind.Any, source, element.start);
    } else if (element.kind === "Comprehension") {
      elements[i] = compileComprehension(compiler, element, true);
    } else {
      elements[i] = compileExpression(compiler, element);
    }
  }
  return listExpr(tail === undefined ? elements : elements.slice(0, -1), { source, offset: node.start }, tail);
}

/** The operands of a chain such as `a | b | c`, which may be too long to walk by recursion. */
function chain(node: ast.Binary): ast.Expression[] {
  const operands: ast.Expression[] = [];
  let left: ast.Expression = node;
  for (; left.kind === "Binary" && left.operator === node.operator; left = left.left) operands.push(left.right);
  operands.push(left);
  return operands.reverse();
}

function compileBinary(compiler: Compiler, node: ast.Binary): Expr {
  const { source, experiments } = compiler;
  const { operator, start: offset } = node;
  if (operator === "|") return compileDisjunction(compiler, node);
  const operands = chain(node).map((operand) => compileExpression(compiler, operand));
  if (operator === "&") return unifyExpr(operands, source, offset);
  return operands.reduce((left, right): Expr => {
    if ((operator === "==" || operator === "!=") && (left.op === Op.Bottom || right.op === Op.Bottom)) {
      const operand = left.op === Op.Bottom ? right : left;
      return { op: Op.Exists, shape: Shape.Unknown, source, offset, operand, negated: operator === "==" };
    }
    return { op: Op.Binary, shape: Shape.Unknown, source, offset, operator, left, right, experiments };
  });
}

function compileDisjunction(compiler: Compiler, node: ast.Binary): Expr {
  const marks: boolean[] = [];
  const terms = chain(node).map((term) => {
    const isMarked = term.kind === "Unary" && term.operator === "*";
    marks.push(isMarked);
    return compileExpression(compiler, isMarked ? term.operand : term);
  });
  return disjoinExpr(terms, marks.includes(true) ? marks : undefined, { source: compiler.source, offset: node.start });
}

function compileUnary(compiler: Compiler, node: ast.Unary): Expr {
  const { source } = compiler;
  const { operator, start: offset } = node;
  const operand = compileExpression(compiler, node.operand);
  switch (operator) {
    case "*":
      compiler.report(node, "preference mark not allowed at this position");
      return operand;
    case "+":
    case "-":
    case "!": {
      const shape = operand.shape === Shape.Constant ? Shape.Constant : Shape.Unknown;
      return { op: Op.Unary, shape, source, offset, folded: undefined, operator, operand };
    }
    default:
      return boundExpr(operator, operand, source, offset);
  }
}

function compileCall(compiler: Compiler, node: ast.Call): Expr {
  const callee = compileExpression(compiler, node.callee);
  const name = callee.op === Op.Predeclared ? callee.name : undefined;
  const outer = compiler.recloses;
  compiler.recloses = name === "reclose" || (name === "close" && outer);
  const args = node.args.map((argument) => compileExpression(compiler, argument));
  compiler.recloses = outer;
  if ((name === "reclose" || name === "closeAll") && !compiler.experiments.has("explicitopen")) args.length = 0;
  const shape = name === "close" || name === "reclose" || name === "closeAll" ? Shape.Composite : Shape.Unknown;
  return { op: Op.Call, shape, source: compiler.source, offset: node.start, callee, args };
}

function compilePostfix(compiler: Compiler, node: ast.Postfix): Expr {
  const { source, tryOwner: owner } = compiler;
  const operand = compileExpression(compiler, node.operand);
  if (node.operator === "...") {
    const shape = operand.shape === Shape.Composite ? Shape.Composite : Shape.Unknown;
    return { op: Op.Open, shape, source, offset: node.start, operand };
  }
  if (owner === undefined) compiler.report(node, "optional marker (?) is only valid within a try clause");
  else if (!isReference(operand)) compiler.report(node, "optional marker (?) can only be used on references");
  else return { op: Op.Optional, shape: Shape.Unknown, source, offset: node.start, operand, owner };
  return operand;
}
