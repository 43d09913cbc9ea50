/** Most comparers say `less: x.key < y.key`. Then each element is unified with one once, not once for each comparison. */
import { Decl, type Declaration, type Expr, Op, Shape } from "../compile/program.js";
import type { Atom } from "../data/data.js";
import { isNum } from "../number/index.js";
import { compareAtoms } from "./compare.js";
import { settle } from "./evaluate.js";
import { evaluateExpr } from "./expression.js";
import { Fields } from "./fields.js";
import type { Node } from "./node.js";
import { concrete } from "./operand.js";

/** The operands of the comparison, when an element is `x` and when it is `y`. */
export interface SortKeys {
  readonly x: Atom;
  readonly y: Atom;
  /** 1 if the element with the smaller key is less, and -1 otherwise. */
  readonly direction: number;
}

function rootOf(expr: Expr): Expr {
  return expr.op === Op.Select ? rootOf(expr.operand) : expr;
}

/** The field of the comparer that an expression selects from. */
function fieldNamed(expr: Expr): string | undefined {
  const root = rootOf(expr);
  return root.op === Op.Field && root.up === 0 ? root.label : undefined;
}

/** Whether a declaration is a field that is the same whatever `x` and `y` are. */
function isFixed(declaration: Declaration): boolean {
  if (declaration.op !== Decl.Field) return false;
  const { value } = declaration;
  const root = rootOf(value);
  if (root.op === Op.Field || root.op === Op.Let) return root.up > 0 || fieldNamed(root) === "T";
  return value.shape === Shape.Constant || (value.op === Op.Struct && value.declarations.length === 0);
}

/** `instance` is a comparer with one element as both `x` and `y`. Undefined if `less` has any other form. */
export function sortKeysOf(instance: Node): SortKeys | undefined {
  const { value } = settle(instance);
  const conjuncts = value instanceof Fields ? (value.find("less")?.declared ?? []) : [];
  const comparison = conjuncts.find(({ expr }) => expr.op === Op.Binary);
  if (comparison?.expr.op !== Op.Binary) return undefined;
  const { expr, env, context } = comparison;
  const order = `${fieldNamed(expr.left)}${expr.operator}${fieldNamed(expr.right)}`;
  if (!/^(x[<>]y|y[<>]x)$/.test(order)) return undefined;
  const [x, y] = (order[0] === "x" ? [expr.left, expr.right] : [expr.right, expr.left]).map((operand) =>
    concrete(evaluateExpr(operand, env, context)),
  );
  const isKey = (key: unknown): key is Atom => typeof key === "string" || isNum(key);
  return isKey(x) && isKey(y) ? { x, y, direction: order === "x<y" || order === "y>x" ? 1 : -1 } : undefined;
}

/** Whether `less` is the only part of a comparer in which `x` and `y` can meet, and is declared just once. */
export function keepsOperandsApart(comparer: Node): boolean {
  const { value } = settle(comparer);
  if (!(value instanceof Fields) || value.literals.some(({ literal }) => literal?.op !== Op.Struct)) return false;
  const declarations = value.literals.flatMap(({ literal }) => (literal?.op === Op.Struct ? literal.declarations : []));
  const isResult = (each: Declaration): boolean =>
    each.op === Decl.Field && each.label === "less" && each.value.op !== Op.Type;
  return declarations.filter(isResult).length === 1 && declarations.every((each) => isResult(each) || isFixed(each));
}

/** Undefined if the keys cannot be compared. */
export function isLessByKeys(a: SortKeys | undefined, b: SortKeys | undefined): boolean | undefined {
  if (a === undefined || b === undefined || isNum(a.x) !== isNum(b.y)) return undefined;
  return a.direction * compareAtoms(a.x, b.y) < 0;
}
