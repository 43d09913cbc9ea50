import { type BoundExpr, type Expr, Op, Shape, type UnaryExpr, type UnifyExpr } from "../compile/program.js";
import { Bottom, invalid } from "./bottom.js";
import { evaluateCall } from "./call.js";
import type { Context } from "./context.js";
import { climb, type Env } from "./env.js";
import { interpolate } from "./interpolation.js";
import { fieldOf, index, select, selfOf, slice, slotOf, tryReference } from "./lookup.js";
import { currentNode, machine } from "./machine.js";
import { Conjunct, Node, type Value } from "./node.js";
import { binary, bound, exists, unary } from "./operators.js";
import { scalarValue } from "./pending.js";
import { predeclared } from "./predeclared.js";
import { typeOf } from "./scalar.js";

/** The value of an expression by itself. A reference gives the node that it refers to, not yet evaluated. */
export function evaluateExpr(expr: Expr, env: Env, context: Context): Value {
  switch (expr.op) {
    case Op.Atom:
      return expr.value;
    case Op.Field:
      return fieldOf(climb(env, expr.up), expr);
    case Op.Select:
      return select(expr, env, context);
    case Op.Let:
      return slotOf(climb(env, expr.up), expr.slot);
    case Op.Key:
      return climb(env, expr.up).key;
    case Op.Type:
      return typeOf(expr.kinds);
    case Op.Index:
      return index(expr, env, context);
    case Op.Interpolation:
      return interpolate(expr, env, context);
    case Op.Binary:
      return binary(expr, env, context);
    case Op.Exists:
      return exists(expr.operand, env, context) !== expr.negated;
    case Op.Call:
      return evaluateCall(expr, env, context);
    case Op.Unary:
    case Op.Bound:
    case Op.Unify:
      return expr.folded === undefined ? fold(expr, env, context) : (expr.folded as Value);
    case Op.Disjoin:
      return expr.shape === Shape.Constant
        ? (scalarValue(expr, env, context) as Value)
        : inlineNode(expr, env, context);
    case Op.Self:
      return selfOf(climb(env, expr.up));
    case Op.Slice:
      return slice(expr, env, context);
    case Op.Optional:
      return tryReference(expr, env, context);
    case Op.Linked:
      return expr.value as Value;
    case Op.Predeclared:
      return predeclared(expr.name);
    case Op.Bottom:
      return invalid("explicit error (_|_ literal) in source", expr);
    default:
      return inlineNode(expr, env, context);
  }
}

function fold(expr: UnaryExpr | BoundExpr | UnifyExpr, env: Env, context: Context): Value {
  const isConstant = expr.shape === Shape.Constant;
  let value: Value;
  if (expr.op === Op.Unary) value = unary(expr, env, context);
  else if (expr.op === Op.Bound) value = bound(expr, env, context);
  else value = isConstant ? (scalarValue(expr, env, context) as Value) : inlineNode(expr, env, context);
  if (isConstant && !(value instanceof Bottom)) expr.folded = value;
  return value;
}

/** A node for an operand or a `let`. What closes the struct around it does not close it. */
export function inlineNode(expr: Expr, env: Env, context: Context, parent: Node | undefined = currentNode()): Node {
  const node = new Node(parent, undefined, [new Conjunct(expr, env, context.within(undefined))]);
  machine.operands?.push(node);
  return node;
}
