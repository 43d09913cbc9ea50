/** Short forms of values and expressions, for messages. */
import { labelText } from "../compile/label.js";
import { Decl, type Expr, Op, Presence } from "../compile/program.js";
import { DataStruct } from "../data/data.js";
import { describeKinds, Kind, type Kinds } from "../data/kind.js";
import { formatNumber, isNum } from "../number/index.js";
import { quoteBytes, quoteString } from "../syntax/index.js";
import { Bottom } from "./bottom.js";
import { Builtin } from "./builtin.js";
import { settle } from "./evaluate.js";
import { Fields } from "./fields.js";
import { Node, State, type Value } from "./node.js";
import { kindsOf } from "./operand.js";
import { type Check, Constraint, Disjunction } from "./scalar.js";

const MOST_ITEMS = 8;
const MOST_DEPTH = 2;
const MOST_CHARACTERS = 200;

export function describe(value: Value, depth = 0): string {
  if (typeof value === "string")
    return quoteString(value.length > MOST_CHARACTERS ? `${value.slice(0, MOST_CHARACTERS)}…` : value);
  if (value instanceof Uint8Array) return quoteBytes(value.subarray(0, MOST_CHARACTERS));
  if (isNum(value)) return formatNumber(value);
  if (value instanceof Node) {
    const node = settle(value);
    return node.state === State.Evaluating ? "_" : describe(node.value, depth);
  }
  if (value instanceof Fields) return describeFields(value, depth);
  if (value instanceof Constraint) return describeConstraint(value, depth);
  if (value instanceof Disjunction) {
    return some(value.alternatives, " | ", (each) => (each.isDefault ? "*" : "") + describe(each.value, depth));
  }
  if (value instanceof Builtin) return value.name;
  return value instanceof Bottom ? "_|_" : String(value);
}

function some<T>(items: readonly T[], separator: string, show: (item: T) => string): string {
  return [...items.slice(0, MOST_ITEMS).map(show), ...(items.length > MOST_ITEMS ? ["…"] : [])].join(separator);
}

function describeFields({ isList, isOpenList, elements, arcs }: Fields, depth: number): string {
  if (depth >= MOST_DEPTH) return isList ? "[…]" : "{…}";
  if (isList) {
    const items = some(elements, ", ", (element) => describe(element, depth + 1));
    return `[${items}${isOpenList ? `${items && ", "}...` : ""}]`;
  }
  const marks = { [Presence.Regular]: "", [Presence.Required]: "!", [Presence.Optional]: "?" };
  return `{${some(arcs, ", ", (arc) => `${labelText(arc.label as string)}${marks[arc.presence]}: ${describe(arc, depth + 1)}`)}}`;
}

function describeConstraint({ kinds, lower, upper, checks }: Constraint, depth: number): string {
  const all = [lower, upper, ...checks].filter((check) => check !== undefined);
  const implied = all.reduce((rest: Kinds, check) => rest & kindsOfCheck(check), Kind.Any);
  return [
    ...(kinds === implied && all.length > 0 ? [] : [describeKinds(kinds)]),
    ...all.map((check) => describeCheck(check, depth)),
  ].join(" & ");
}

/** The kinds that a check lets through by itself. */
export function kindsOfCheck(check: Check): Kinds {
  if (check.operator === "call") return check.builtin.parameters[0]?.kinds ?? Kind.Any;
  if (check.operator === "!=" && check.limit === null) return Kind.Any & ~Kind.Null;
  const kinds = kindsOf(check.limit);
  return kinds & Kind.Number ? Kind.Number : kinds;
}

export function describeCheck(check: Check, depth = 0): string {
  if (check.operator !== "call") return check.operator + describe(check.limit);
  return check.args.length === 0 || depth >= MOST_DEPTH
    ? check.builtin.name
    : `${check.builtin.name}(${some(check.args, ", ", (each) => describe(each, depth + 1))})`;
}

export function describeExpr(expr: Expr): string {
  switch (expr.op) {
    case Op.Atom:
      return describe(expr.value);
    case Op.Type:
      return describeKinds(expr.kinds);
    case Op.Field:
      return labelText(expr.label);
    case Op.Let:
    case Op.Predeclared:
      return expr.name;
    case Op.Select:
      return `${describeExpr(expr.operand)}.${labelText(expr.label)}`;
    case Op.Index:
      return `${describeExpr(expr.operand)}[${describeExpr(expr.index)}]`;
    case Op.Call:
      return `${describeExpr(expr.callee)}(${some(expr.args, ", ", describeExpr)})`;
    case Op.Binary:
      return `${describeExpr(expr.left)} ${expr.operator} ${describeExpr(expr.right)}`;
    case Op.Unary:
    case Op.Bound:
      return expr.operator + describeExpr(expr.operand);
    case Op.Unify:
      return some(expr.operands, " & ", describeExpr);
    case Op.Disjoin:
      return some(expr.terms, " | ", describeExpr);
    case Op.Struct:
      return `{${some(expr.declarations, ", ", (each) => (each.op === Decl.Field ? `${labelText(each.label)}: …` : "…"))}}`;
    case Op.List:
      return `[${some(expr.elements, ", ", (each) => (each.op === Decl.Comprehension ? "…" : describeExpr(each)))}${expr.tail ? "..." : ""}]`;
    case Op.Data:
      return expr.data instanceof DataStruct
        ? `{${some(expr.data.keys, ", ", (key) => `${labelText(key)}: …`)}}`
        : "[…]";
    default:
      return "…";
  }
}
