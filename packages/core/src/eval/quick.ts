/**
 * Most nodes are scalars made of constants and of other finished scalars. Those need no `Unifier`. Nothing here starts
 * an evaluation or makes an error: in any doubt it gives undefined, and the node is evaluated in full.
 */

import { type Expr, type InterpolationExpr, Op, Presence, Shape } from "../compile/program.js";
import { Kind, type Kinds } from "../data/kind.js";
import { limits } from "../diagnostic/limits.js";
import { assemble } from "./assemble.js";
import { Bottom } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import { admits } from "./defaults.js";
import { climb, type Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { noteSelection } from "./lookup.js";
import { meet } from "./meet.js";
import { type Conjunct, Flag, Node, State } from "./node.js";
import type { Terms } from "./pending.js";
import { type Alternative, Constraint, Disjunction, type Scalar, top, typeOf } from "./scalar.js";

type Quick = Scalar | Disjunction | undefined;

/** References may form a cycle. */
const REFERENCES_TO_FOLLOW = 3;

/** Finishes a fresh node, if it is that simple. */
export function evaluateQuickly(node: Node, conjuncts: readonly Conjunct[], hops = REFERENCES_TO_FOLLOW): boolean {
  let scalar: Scalar = top;
  let kinds: Kinds = Kind.Any;
  let choice: Disjunction | undefined;
  for (let i = 0; i < conjuncts.length; i++) {
    const conjunct = conjuncts[i] as Conjunct;
    const { expr } = conjunct;
    if (expr.op === Op.Type) {
      kinds &= expr.kinds;
      continue;
    }
    if (expr.shape === Shape.Composite) return i === 0 && assemble(node, conjuncts);
    const value = expr.op === Op.Atom ? expr.value : peek(expr, conjunct.env, node, hops);
    if (value === undefined) return false;
    if (typeof value === "object" && value instanceof Disjunction) {
      if (choice !== undefined && choice !== value) return false;
      choice = value;
    } else if (scalar === top) {
      scalar = value;
    } else {
      const met = meet(scalar, value);
      if (typeof met === "object" && met instanceof Bottom) return false;
      scalar = met;
    }
  }
  if (kinds !== Kind.Any && !(typeof scalar === "string" && kinds & Kind.String)) {
    const met = kinds === Kind.None ? undefined : meet(typeOf(kinds), scalar);
    if (met === undefined || met instanceof Bottom) return false;
    scalar = met;
  }
  if (choice !== undefined && scalar !== top && (scalar instanceof Constraint || !admits(choice, scalar))) return false;
  if (node.state !== State.Fresh) return true; // A pattern that was matched on the way needed it.
  node.value = scalar === top ? (choice ?? top) : scalar;
  node.flags |= Flag.ScalarOnly;
  node.state = State.Finalized;
  return true;
}

function peek(expr: Expr, env: Env, reader: Node, hops: number): Quick {
  switch (expr.op) {
    case Op.Atom:
      return expr.value;
    case Op.Type:
      return typeOf(expr.kinds);
    case Op.Field:
    case Op.Select:
    case Op.Let:
      return peekInto(finishedTarget(expr, env, reader), hops);
    case Op.Key: {
      const { key } = climb(env, expr.up);
      return typeof key === "object" ? undefined : key;
    }
    case Op.Interpolation:
      return peekText(expr, env, reader, hops);
    case Op.Disjoin:
      return expr.shape === Shape.Constant
        ? (((expr.folded as Terms | undefined)?.alone as Quick) ?? constant(expr, env))
        : undefined;
    case Op.Unify:
    case Op.Bound:
    case Op.Unary:
      // How the defaults of two disjunctions combine with a third does not show in their value.
      return expr.folded instanceof Disjunction ? undefined : (expr.folded as Quick);
    default:
      return undefined;
  }
}

function constant(expr: Expr, env: Env): Quick {
  const value = evaluateExpr(expr, env, env.context);
  return value instanceof Bottom ? undefined : (value as Quick);
}

function peekInto(target: Node | undefined, hops: number): Quick {
  if (target === undefined) return undefined;
  if (target.state === State.Fresh) {
    const conjuncts = conjunctsOf(target);
    if (hops === 0 || target.waitsOn !== undefined || !evaluateQuickly(target, conjuncts, hops - 1)) return undefined;
  }
  if (!(target.flags & Flag.ScalarOnly) || !isFinished(target)) return undefined;
  const { value } = target;
  if (typeof value !== "object") return value;
  if (value instanceof Constraint) return value.isSelfContained ? value : undefined;
  return value instanceof Disjunction && value.isSelfContained ? value : undefined;
}

function isFinished(node: Node): boolean {
  return node.state > State.Evaluating && node.waitsOn === undefined && !(node.flags & Flag.Retired);
}

/** The node that a reference leads to, if all the structs on the way are finished. */
function finishedTarget(expr: Expr, env: Env, reader: Node): Node | undefined {
  if (expr.op === Op.Field) return fieldIn(climb(env, expr.up).node, expr.label);
  if (expr.op === Op.Let) {
    const { waitsOn, slots, node, literal } = climb(env, expr.up);
    const isOpenToChange =
      (waitsOn !== undefined && !isFinished(waitsOn)) || (literal !== undefined && !isFinished(node));
    return isOpenToChange ? undefined : slots?.[expr.slot];
  }
  if (expr.op !== Op.Select) return undefined;
  let container = finishedTarget(expr.operand, env, reader);
  while (container !== undefined && container.value !== container.fields) {
    container = isFinished(container) && container.value instanceof Node ? container.value : undefined;
  }
  const field = container && fieldIn(container, expr.label);
  if (field !== undefined) noteSelection(container as Node, reader);
  return field;
}

function fieldIn(node: Node, label: string): Node | undefined {
  const arc = isFinished(node) ? node.fields?.find(label) : undefined;
  return arc?.presence === Presence.Regular ? arc : undefined;
}

function peekText(
  { fragments, operands }: InterpolationExpr,
  env: Env,
  reader: Node,
  hops: number,
): string | undefined {
  let text = fragments[0];
  if (typeof text !== "string") return undefined;
  for (let i = 0; i < operands.length; i++) {
    const value = peek(operands[i] as Expr, env, reader, hops);
    const hasDefault = typeof value === "object" && value instanceof Disjunction && value.preferred.length === 1;
    const piece = hasDefault ? (value.preferred[0] as Alternative).value : value;
    if (piece === undefined || typeof piece === "object") return undefined;
    text += piece + (fragments[i + 1] as string);
    if (text.length > limits.stringLength) return undefined;
  }
  return text;
}
