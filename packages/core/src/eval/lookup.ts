/** Finds the node that a reference refers to. */

import { isRegular, type Label, labelName, labelText } from "../compile/label.js";
import {
  type Expr,
  type FieldExpr,
  type IndexExpr,
  linkedExpr,
  listExpr,
  Op,
  type OptionalExpr,
  Presence,
  type SelectExpr,
  type SliceExpr,
  type StructExpr,
} from "../compile/program.js";
import { describeKinds, Kind } from "../data/kind.js";
import { nearest } from "../diagnostic/suggest.js";
import { isInt } from "../number/index.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import { allows } from "./closedness.js";
import { declaresOptional } from "./constraints.js";
import type { Context } from "./context.js";
import { describe, describeExpr } from "./describe.js";
import type { Env } from "./env.js";
import { evaluate, settle } from "./evaluate.js";
import { evaluateExpr, inlineNode } from "./expression.js";
import type { Fields } from "./fields.js";
import { currentNode, machine, waitOn } from "./machine.js";
import { Flag, Node, State, type Value } from "./node.js";
import { concrete, fieldsOf, kindsOf, withDefault } from "./operand.js";
import { presenceOf } from "./required.js";
import { type Alternative, Disjunction } from "./scalar.js";

export function fieldOf(env: Env, expr: FieldExpr): Node | Bottom {
  const node = selfOf(env);
  evaluate(node);
  return lookup(node, expr.label, expr);
}

export function selfOf({ node }: Env): Node {
  return node.flags & Flag.Retired ? successorOf(node) : node;
}

export function slotOf(env: Env, slot: number): Node | Bottom {
  if (env.waitsOn !== undefined) waitOn(env.waitsOn);
  if (env.literal !== undefined && env.node.unifier?.schedule?.interrupts()) {
    waitOn(env.node);
    return interruption();
  }
  env.slots ??= [];
  const node = env.slots[slot];
  if (node !== undefined) return node.flags & Flag.Retired ? successorOf(node) : node;
  const created = inlineNode((env.literal as StructExpr).lets[slot] as Expr, env, env.context, env.node);
  created.flags |= Flag.Let;
  env.slots[slot] = created;
  return created;
}

/** The node that has taken the place of one whose parent was evaluated anew. */
export function successorOf(node: Node): Node {
  if (!(node.flags & Flag.Retired) || node.parent === undefined || node.label === undefined) return node;
  const { fields } = settle(successorOf(node.parent));
  return (typeof node.label === "number" ? fields?.elements[node.label] : fields?.find(node.label)) ?? node;
}

export function lookup(node: Node, label: string, at: Expr): Node | Bottom {
  const { unifier, fields } = node;
  const arc = fields?.find(label);
  if (unifier !== undefined) {
    waitOn(node);
    if (unifier.schedule?.interrupts()) return interruption();
    unifier.wasRead = true;
    if (arc?.presence !== Presence.Regular) unifier.noteMissing(label);
  }
  if (arc !== undefined && (arc.presence === Presence.Regular || presenceOf(arc) === Presence.Regular)) return arc;
  return missing(node, arc, label, at);
}

function missing({ unifier, fields }: Node, arc: Node | undefined, label: string, at: Expr): Bottom {
  if (arc?.presence === Presence.Required) {
    return new Bottom("required", true, () => `required field missing: ${labelText(label)}`, at);
  }
  if (arc !== undefined || (fields !== undefined && declaresOptional(fields, label))) {
    return absence(() => `cannot reference optional field: ${labelText(label)}`, at);
  }
  const message = (): string => `undefined field: ${labelText(label)}`;
  const isFinal = unifier === undefined && fields !== undefined && !fields.isList && !allows(fields, label);
  const error = isFinal ? invalid(message, at) : absence(message, at);
  error.hint = () => {
    const guess = nearest(labelName(label), fields?.arcs.map((each) => labelName(each.label as string)) ?? []);
    return guess === undefined ? undefined : `did you mean ${guess}?`;
  };
  return error;
}

/** It ends a task that will be run again, and is never reported. */
function interruption(): Bottom {
  return incomplete("the struct is incomplete");
}

function absence(message: () => string, at: Expr): Bottom {
  const error = new Bottom("invalid", true, message, at);
  error.isAbsence = true;
  return error;
}

export function select(expr: SelectExpr, env: Env, context: Context): Node | Bottom {
  const container = containerOf(evaluateExpr(expr.operand, env, context), expr.operand, expr.label);
  if (container instanceof Bottom) return container;
  if (container.fields?.isList && isRegular(expr.label))
    return invalid(`invalid list index ${labelText(expr.label)} (type string)`, expr);
  return lookup(container, expr.label, expr);
}

/** The node whose fields an operand stands for. */
export function containerOf(operand: Value, expr: Expr, label: Label): Node | Bottom {
  let value = operand;
  while (value instanceof Node) {
    const node = settle(value);
    value = node.value;
    if (node.state === State.Evaluating) {
      if (node.fields !== undefined) return node;
      const atom = concrete(node, expr);
      if (atom instanceof Bottom) return atom;
      value = atom as Value;
    } else if (value !== node.fields && value instanceof Disjunction) {
      if (value.preferred.length === 1) value = (value.preferred[0] as Alternative).value;
    } else if (
      value === node.fields ||
      (node.fields !== undefined && !isRegular(label) && !(value instanceof Bottom))
    ) {
      noteSelection(node);
      return node;
    }
  }
  return value instanceof Bottom ? value : notContainer(withDefault(value), expr);
}

function notContainer(value: Value, expr: Expr): Bottom {
  const kinds = kindsOf(value);
  if (value instanceof Disjunction) {
    return incomplete(
      () => `incomplete value: unresolved disjunction ${describe(value)} (type ${describeKinds(kinds)})`,
      expr,
    );
  }
  if ((kinds & (Kind.Struct | Kind.List)) !== 0) {
    return incomplete(
      () => `cannot select from ${describeExpr(expr)}: it is incomplete (type ${describeKinds(kinds)})`,
      expr,
    );
  }
  return invalid(
    () => `invalid operand ${describeExpr(expr)} (found ${describeKinds(kinds)}, want list or struct)`,
    expr,
  );
}

export function noteSelection(container: Node, reader: Node | undefined = currentNode()): void {
  if (container.flags & (Flag.Selected | Flag.Detached | Flag.InTrial) || machine.selections === undefined) return;
  container.flags |= Flag.Selected;
  machine.selections.push({ container, reader });
}

export function index(expr: IndexExpr, env: Env, context: Context): Node | Bottom {
  const value = evaluateExpr(expr.index, env, context);
  const key = concrete(value, expr.index);
  const container = containerOf(evaluateExpr(expr.operand, env, context), expr.operand, "");
  if (container instanceof Bottom && !(container.incomplete && key instanceof Bottom)) return container;
  if (key instanceof Bottom) return key;
  if (key === undefined) {
    const isPossible = (kindsOf(value) & (Kind.String | Kind.Int)) !== 0;
    return (isPossible ? incomplete : invalid)(
      () => `invalid index: non-concrete value ${describe(value)}`,
      expr.index,
    );
  }
  const node = container as Node;
  const isList = node.fields?.isList === true;
  if (typeof key === "string" && !isList) return lookup(node, key, expr.index);
  if (isList && isInt(key)) return element(node, Number(key), expr.index);
  const wanted = isList ? "list index" : "struct selector";
  return invalid(() => `invalid ${wanted} ${describe(key)} (type ${describeKinds(kindsOf(key))})`, expr.index);
}

function element(list: Node, position: number, at: Expr): Node | Bottom {
  const { elements, isOpenList } = list.fields as Fields;
  const found = elements[position];
  if (list.unifier !== undefined) {
    waitOn(list);
    list.unifier.wasRead = true;
    if (found === undefined) list.unifier.noteMissing(position);
  }
  if (found !== undefined) return found;
  if (position < 0) return invalid(`invalid index ${position} (index must be non-negative)`, at);
  const message = (): string => `index out of range [${position}] with length ${elements.length}`;
  return isOpenList ? absence(message, at) : invalid(message, at);
}

export function slice(expr: SliceExpr, env: Env, context: Context): Value {
  const value = evaluateExpr(expr.operand, env, context);
  const operand = concrete(value, expr.operand);
  if (operand instanceof Bottom) return operand;
  if (operand === undefined) return incomplete(() => `non-concrete slice subject ${describe(value)}`, expr);
  const items = operand instanceof Node && operand.fields?.isList ? fieldsOf(operand).elements : operand;
  if (!Array.isArray(items) && !(items instanceof Uint8Array)) {
    return invalid(() => `cannot slice ${describe(operand)} (type ${describeKinds(kindsOf(operand))})`, expr);
  }
  const low = sliceEnd(expr.low, 0, env, context);
  const high = sliceEnd(expr.high, items.length, env, context);
  if (low instanceof Bottom) return low;
  if (high instanceof Bottom) return high;
  if (high > items.length) return invalid(`index ${high} out of range`, expr);
  if (low > high) return invalid(`invalid slice index: ${low} > ${high}`, expr);
  if (items instanceof Uint8Array) return items.slice(low, high);
  return inlineNode(
    listExpr(
      items.slice(low, high).map((item) => linkedExpr(item, expr)),
      expr,
    ),
    env,
    context,
  );
}

function sliceEnd(expr: Expr | undefined, fallback: number, env: Env, context: Context): number | Bottom {
  if (expr === undefined) return fallback;
  const value = evaluateExpr(expr, env, context);
  const end = concrete(value, expr);
  if (end instanceof Bottom) return end;
  if (end === undefined) return incomplete(() => `non-concrete value ${describe(value)} in slice index`, expr);
  if (!isInt(end))
    return invalid(
      () => `cannot use ${describe(end)} (type ${describeKinds(kindsOf(end))}) as type int in slice index`,
      expr,
    );
  return end < 0 ? invalid(`cannot convert negative number to uint64 in slice index`, expr) : Number(end);
}

/** `reference?`: an absent field ends the `try` around it instead of being an error. */
export function tryReference(expr: OptionalExpr, env: Env, context: Context): Value {
  const value = evaluateExpr(expr.operand, env, context);
  if (
    !(value instanceof Bottom) ||
    !value.isAbsence ||
    value.at !== (expr.operand.op === Op.Index ? expr.operand.index : expr.operand)
  )
    return value;
  const error = new Bottom(value.code, true, () => value.message, value.at);
  absentInTry.add(expr.owner);
  return error;
}

/** The `try` clauses that have met an absent field since each last began. */
export const absentInTry: WeakSet<object> = new WeakSet();
