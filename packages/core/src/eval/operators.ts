import { type BinaryExpr, type BoundExpr, type Expr, Op, type UnaryExpr } from "../compile/program.js";
import { describeKinds, Kind, type Kinds } from "../data/kind.js";
import { limits } from "../diagnostic/limits.js";
import { add, divide, isInt, isNum, multiply, type Num, NumberError, negate, subtract } from "../number/index.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import type { Operand } from "./builtin.js";
import { holds } from "./compare.js";
import type { Context } from "./context.js";
import { describe } from "./describe.js";
import type { Env } from "./env.js";
import { toData } from "./export.js";
import { evaluateExpr } from "./expression.js";
import { finalize } from "./finalize.js";
import { concatenate } from "./interpolation.js";
import { limitError, machine } from "./machine.js";
import { isPartOfOperand, Node, type Value } from "./node.js";
import { concrete, kindsOf, withDefault } from "./operand.js";
import { type Bound, Constraint, Disjunction } from "./scalar.js";

const ORDERED = Kind.Number | Kind.String | Kind.Bytes;
const TEXT = Kind.String | Kind.Bytes;

function operandOf(expr: Expr, operator: string, env: Env, context: Context, isBound = false): Operand | Bottom {
  const value = evaluateExpr(expr, env, context);
  const operand = concrete(value, expr);
  if (operand !== undefined) return operand;
  // Nothing can make a type concrete where it is written.
  if (!isBound && (expr.op === Op.Type || expr.op === Op.Bound)) {
    return invalid(() => `invalid operand ${describe(value)} ('${operator}' requires concrete value)`, expr);
  }
  const what = (): string =>
    withDefault(value) instanceof Disjunction ? "unresolved disjunction, a non-concrete value" : "non-concrete value";
  return incomplete(() => `${what()} ${describe(value)} in operand to ${operator}`, expr);
}

export function unary(expr: UnaryExpr, env: Env, context: Context): Value {
  const { operator } = expr;
  const operand = operandOf(expr.operand, operator, env, context);
  if (operand instanceof Bottom) return operand;
  if (operator === "!" && typeof operand === "boolean") return !operand;
  if (operator !== "!" && isNum(operand)) return operator === "-" ? negate(operand) : operand;
  return invalid(
    () => `invalid operation ${operator}${describe(operand)} (${operator} ${describeKinds(kindsOf(operand))})`,
    expr,
  );
}

export function bound(expr: BoundExpr, env: Env, context: Context): Value {
  const { operator } = expr;
  const limit = operandOf(expr.operand, operator, env, context, true);
  if (limit instanceof Bottom) return limit;
  const own = kindsOf(limit);
  const kinds = own & Kind.Number ? Kind.Number : own;
  const check: Bound = { operator, limit, at: expr };
  if (operator === "!=" && limit === null) return new Constraint(Kind.Any & ~Kind.Null, undefined, undefined, [check]);
  const allowed =
    operator === "==" || operator === "!=" ? Kind.Any : operator === "=~" || operator === "!~" ? TEXT : ORDERED;
  if ((kinds & allowed) === 0)
    return invalid(() => `cannot use ${describe(limit)} (type ${describeKinds(own)}) for bound ${operator}`, expr);
  const fault = limit instanceof Node ? toData(limit) : undefined;
  if (fault instanceof Bottom) {
    const error = new Bottom(
      fault.code,
      fault.incomplete,
      () => `invalid right-hand value to '${operator}': ${fault.message}`,
      expr,
    );
    return Object.assign(error, { detail: fault });
  }
  if (operator === ">" || operator === ">=") return new Constraint(kinds, check);
  if (operator === "<" || operator === "<=") return new Constraint(kinds, undefined, check);
  return new Constraint(kinds, undefined, undefined, [check]);
}

/** `expr != _|_`: whether it is concrete at its top, with no final error beneath. */
export function exists(expr: Expr, env: Env, context: Context): boolean {
  const { selections } = machine;
  machine.selections = undefined;
  const value = evaluateExpr(expr, env, context);
  const operand = concrete(value, expr);
  const isError = operand instanceof Bottom || (value instanceof Node && finalize(wholeOf(value, expr)) !== undefined);
  machine.selections = selections;
  if (isError) return false;
  if (operand !== undefined || withDefault(value) instanceof Disjunction) return true;
  if (value instanceof Node) machine.blank = value;
  return false;
}

/** In `(a & b).c != _|_`, all of `a & b` has to be free of errors. */
function wholeOf(part: Node, expr: Expr): Node {
  const isPart = expr.op === Op.Select && expr.operand.op === Op.Unify && isPartOfOperand(part);
  return isPart ? (part.parent as Node) : part;
}

export function binary(expr: BinaryExpr, env: Env, context: Context): Value {
  const { operator } = expr;
  const left = operandOf(expr.left, operator, env, context);
  if (left === (operator === "||") && (operator === "&&" || operator === "||") && expr.experiments.has("shortcircuit"))
    return left;
  const right = operandOf(expr.right, operator, env, context);
  if (left instanceof Bottom) return left.incomplete && right instanceof Bottom && !right.incomplete ? right : left;
  if (right instanceof Bottom) return right;
  try {
    return apply(expr, left, right) ?? invalidOperands(expr, left, right);
  } catch (error) {
    if (error instanceof NumberError) return invalid(`failed arithmetic: ${error.message}`, expr);
    throw error;
  }
}

const arithmetic = { "+": add, "-": subtract, "*": multiply, "/": divide } satisfies Record<
  string,
  (a: Num, b: Num) => Num
>;

function apply(expr: BinaryExpr, left: Operand, right: Operand): Value | undefined {
  const { operator } = expr;
  const [a, b] = [comparableKinds(left), comparableKinds(right)];
  switch (operator) {
    case "&&":
    case "||":
      if (typeof left !== "boolean" || typeof right !== "boolean") return undefined;
      return operator === "&&" ? left && right : left || right;
    case "==":
    case "!=": {
      const isLegal =
        expr.experiments.has("structcmp") || left === null || right === null || (a === b && a !== Kind.Struct);
      if (!isLegal) return undefined;
      const checksParts = expr.experiments.has("structcmp") || a === b;
      return (
        (checksParts ? (incomparable(left, "left", expr) ?? incomparable(right, "right", expr)) : undefined) ??
        holds(operator, left, right, expr)
      );
    }
    case "=~":
    case "!~":
      return a & TEXT && b & TEXT ? holds(operator, left, right, expr) : undefined;
    case "+":
    case "-":
    case "*":
    case "/":
      if (isNum(left) && isNum(right)) return arithmetic[operator](left, right);
      if (operator === "+" && a === b && a & TEXT)
        return concatenate([left, right] as (string | Uint8Array)[], a === Kind.Bytes, expr);
      if (operator === "*" && (a | b) & TEXT) return a & TEXT ? repeat(left, right, expr) : repeat(right, left, expr);
      return undefined;
    default:
      return a === b && a & ORDERED ? holds(operator, left, right, expr) : undefined;
  }
}

function comparableKinds(operand: Operand): Kinds {
  const kinds = kindsOf(operand);
  return kinds & Kind.Number ? Kind.Number : kinds;
}

function incomparable(operand: Operand, side: string, expr: BinaryExpr): Bottom | undefined {
  const error = operand instanceof Node ? toData(operand) : undefined;
  if (!(error instanceof Bottom)) return undefined;
  return new Bottom(
    error.code,
    error.incomplete,
    () => `invalid ${side}-hand value to '${expr.operator}': ${error.message}`,
    expr,
  );
}

function repeat(text: Operand, count: Operand, at: Expr): Value | undefined {
  if (!isInt(count)) return undefined;
  if (count < 0) return invalid("cannot convert negative number to uint64", at);
  const piece = text as string | Uint8Array;
  if (piece.length * Number(count) > limits.stringLength) {
    throw limitError(`a string would be longer than ${limits.stringLength}`, "stringLength", at);
  }
  if (piece.length === 0) return piece;
  if (typeof piece === "string") return piece.repeat(Number(count));
  return Uint8Array.from({ length: piece.length * Number(count) }, (_, index) => piece[index % piece.length] as number);
}

function invalidOperands(expr: BinaryExpr, left: Operand, right: Operand): Bottom {
  const { operator } = expr;
  const [a, b] = [kindsOf(left), kindsOf(right)];
  if (operator === "+" && a === Kind.List && b === Kind.List)
    return invalid("Addition of lists is superseded by list.Concat", expr);
  if (operator === "*" && (a | b) === (Kind.List | Kind.Int))
    return invalid("Multiplication of lists is superseded by list.Repeat", expr);
  return invalid(
    () =>
      `invalid operands ${describe(left)} and ${describe(right)} to '${operator}' (type ${describeKinds(a)} and ${describeKinds(b)})`,
    expr,
  );
}
