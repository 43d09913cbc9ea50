import { labelText } from "../compile/label.js";
import { type Clause, type Comprehension, Decl, type Expr, type ListExpr, Presence } from "../compile/program.js";
import { describeKinds, Kind } from "../data/kind.js";
import { limits } from "../diagnostic/limits.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import type { Context } from "./context.js";
import { describe, describeExpr } from "./describe.js";
import { Env } from "./env.js";
import { settle } from "./evaluate.js";
import { evaluateExpr, inlineNode } from "./expression.js";
import { Fields } from "./fields.js";
import { finalize } from "./finalize.js";
import { iterationOrder } from "./iteration.js";
import { absentInTry } from "./lookup.js";
import { limitError, machine, spend } from "./machine.js";
import { Node } from "./node.js";
import { concrete, fieldsOf, kindsOf } from "./operand.js";
import { presenceOf } from "./required.js";

/** A body, in the scope of one iteration. */
export interface Yield {
  readonly expr: Expr;
  readonly env: Env;
  readonly from?: Comprehension;
}

export function yieldsOf(
  comprehension: Comprehension,
  env: Env,
  context: Context,
  yields: Yield[] = [],
): Yield[] | Bottom {
  const before = yields.length;
  const error = runClauses(comprehension, 0, env, context, yields);
  if (error !== undefined) return error;
  if (yields.length === before && comprehension.fallback !== undefined)
    yields.push({ expr: comprehension.fallback, env });
  return yields;
}

export function listElements(list: ListExpr, env: Env, context: Context): Yield[] | Bottom {
  const elements: Yield[] = [];
  for (const element of list.elements) {
    if (element.op !== Decl.Comprehension) elements.push({ expr: element, env });
    else {
      const outcome = yieldsOf(element, env, context, elements);
      if (outcome instanceof Bottom) return outcome;
    }
  }
  return elements;
}

function runClauses(
  comprehension: Comprehension,
  position: number,
  env: Env,
  context: Context,
  yields: Yield[],
): Bottom | undefined {
  const clause: Clause | undefined = comprehension.clauses[position];
  if (clause === undefined) {
    if (yields.push({ expr: comprehension.body, env, from: comprehension }) <= limits.listLength) return undefined;
    throw limitError(`a comprehension yields more than ${limits.listLength} values`, "listLength", comprehension);
  }
  if (clause.kind === "for") {
    const items = itemsOf(clause.expr, env, context);
    if (items instanceof Bottom) return items;
    const { waitsOn } = machine;
    for (let i = 0; i < items.length; i++) {
      const item = items[i] as Node;
      spend(1);
      const scope = scopeWith(item, env, context);
      scope.key = item.label ?? null;
      scope.waitsOn = waitsOn;
      const error = runClauses(comprehension, position + 1, scope, context, yields);
      if (error !== undefined) return error;
    }
    return undefined;
  }
  const scope = enterClause(clause, comprehension.body, env, context);
  return scope instanceof Env ? runClauses(comprehension, position + 1, scope, context, yields) : scope;
}

/** The scope for the next clause, or undefined if this one ends the iteration. */
function enterClause(clause: Clause, body: Expr, env: Env, context: Context): Env | Bottom | undefined {
  if (clause.kind === "try") {
    const node = inlineNode(clause.expr ?? body, env, context);
    if (meetsAbsence(node, clause.owner)) return undefined;
    return clause.expr === undefined ? env : scopeWith(node, env, context);
  }
  if (clause.kind === "let") return scopeWith(inlineNode(clause.expr, env, context), env, context);
  const condition = conditionOf(clause.expr, env, context);
  if (condition instanceof Bottom) return condition;
  return condition ? env : undefined;
}

function scopeWith(value: Node, env: Env, context: Context): Env {
  const scope = new Env(env, env.node, context);
  scope.slots = [value];
  return scope;
}

function conditionOf(expr: Expr, env: Env, context: Context): boolean | Bottom {
  const value = evaluateExpr(expr, env, context);
  const condition = concrete(value, expr);
  if (typeof condition === "boolean" || condition instanceof Bottom) return condition;
  const kinds = kindsOf(condition ?? value);
  if (kinds & Kind.Bool) return incomplete(() => `incomplete bool: ${describe(value)}`, expr);
  return invalid(() => `cannot use ${describe(value)} (type ${describeKinds(kinds)}) as type bool`, expr);
}

function itemsOf(expr: Expr, env: Env, context: Context): readonly Node[] | Bottom {
  const value = evaluateExpr(expr, env, context);
  const source = concrete(value, expr);
  if (source instanceof Bottom) return source;
  if (!(source instanceof Node)) {
    const kinds = kindsOf(source === undefined ? value : source);
    if (kinds & (Kind.Struct | Kind.List)) {
      return incomplete(
        () => `cannot range over ${describeExpr(expr)} (incomplete type ${describeKinds(kinds)})`,
        expr,
      );
    }
    return invalid(
      () => `cannot range over ${describeExpr(expr)} (found ${describeKinds(kinds)}, want list or struct)`,
      expr,
    );
  }
  const fields = fieldsOf(source);
  if (fields.isList) return fields.elements;
  const arcs = iterationOrder(fields);
  const required = arcs.find((arc) => presenceOf(arc) === Presence.Required);
  if (required === undefined) return arcs;
  return new Bottom(
    "required",
    true,
    `missing required field in for comprehension: ${labelText(required.label as string)}`,
    expr,
  );
}

/** Evaluates all of a node, errors or not, to see whether a `?` of this `try` meets an absent field. */
function meetsAbsence(node: Node, owner: object): boolean {
  const wasAbsent = absentInTry.delete(owner);
  const visit = (part: Node): void => {
    if (finalize(part) === undefined) return;
    const { value } = settle(part);
    if (value instanceof Fields)
      for (const child of [...value.arcs, ...value.elements]) if (child.parent === part) visit(child);
  };
  visit(node);
  const isAbsent = absentInTry.delete(owner);
  if (wasAbsent) absentInTry.add(owner);
  return isAbsent;
}
