/** A conjunct that takes two steps: computing it changes nothing, and committing the outcome adds it to the node. */

import {
  type Comprehension,
  Decl,
  type DynamicField,
  type Expr,
  isReference,
  Op,
  Presence,
} from "../compile/program.js";
import { describeKinds, Kind } from "../data/kind.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import { closingCall } from "./call.js";
import { listElements, type Yield, yieldsOf } from "./comprehension.js";
import type { Context } from "./context.js";
import { declare } from "./declare.js";
import { describe } from "./describe.js";
import type { Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { addList, addYields } from "./literals.js";
import { Conjunct, labelsOf, Node, type Value } from "./node.js";
import { concrete, kindsOf } from "./operand.js";
import type { Nesting } from "./pending.js";
import { scalarOf } from "./references.js";
import { isAtom } from "./scalar.js";
import type { Role, Unifier } from "./unifier.js";

export class Task {
  readonly work: Expr | DynamicField | Comprehension;
  readonly env: Env;
  readonly context: Context;
  readonly role: Role;
  readonly within: Nesting;
  readonly addsFields: boolean;
  /** If it had to wait for a disjunction, the place that its fields keep in the order of iteration. */
  turn = 0;
  /** The revision of the node that it last read, and what came of that. */
  revision = 0;
  error: Bottom | undefined = undefined;
  fingerprint: unknown = undefined;
  /** Whether it found a field without a value and gave it one, which `cue` allows: `a: int, if a == _|_ {a: 1}`. */
  filledBlank = false;

  constructor(work: Task["work"], env: Env, context: Context, role: Role, within: Nesting) {
    this.work = work;
    this.env = env;
    this.context = context;
    this.role = role;
    this.within = within;
    this.addsFields = work.op === Decl.Dynamic || work.op === Decl.Comprehension;
  }
}

export type Outcome = Value | readonly Yield[];

export function compute({ work, env, context }: Task, unifier: Unifier): Outcome {
  switch (work.op) {
    case Decl.Dynamic:
      return dynamicLabel(work, env, context);
    case Decl.Comprehension:
      return yieldsOf(work, env, context);
    case Op.List:
      unifier.sawComposite = true;
      return listElements(work, env, context);
    default:
      return evaluateExpr(work, env, context);
  }
}

export function commit(task: Task, outcome: Outcome, unifier: Unifier): void {
  const { work, env, context, role } = task;
  if (typeof outcome === "object" && outcome instanceof Bottom) {
    unifier.fail(outcome);
  } else if (work.op === Decl.Dynamic) {
    declareDynamic(unifier, work, outcome as string, env, task.turn || ++unifier.sequence);
  } else if (work.op === Decl.Comprehension) {
    addYields(unifier, work, outcome as readonly Yield[], env, task.turn);
  } else if (work.op === Op.List) {
    addList(unifier, work, env, context, outcome as readonly Yield[]);
  } else {
    unifier.addValue(
      outcome as Value,
      work,
      isReference(work) ? context : closingCall(work, context, unifier.node),
      role,
    );
  }
}

function declareDynamic(unifier: Unifier, field: DynamicField, label: string, env: Env, turn: number): void {
  if (field.presence === Presence.Optional) unifier.noteContent(env.context);
  declare(unifier.fields, label, field.presence, new Conjunct(field.value, env, env.context, field, turn));
}

function dynamicLabel({ label }: DynamicField, env: Env, context: Context): string | Bottom {
  const value = evaluateExpr(label, env, context);
  const operand = concrete(value, label);
  if (typeof operand === "string" || operand instanceof Bottom) return operand;
  if (operand === undefined) {
    return incomplete(
      () => `key value of dynamic field must be concrete, found incomplete value ${describe(value)}`,
      label,
    );
  }
  const kinds = kindsOf(operand);
  if (kinds === Kind.Int) return invalid("integer fields not supported", label);
  return invalid(() => `invalid field name ${describe(operand)} (invalid type ${describeKinds(kinds)})`, label);
}

export function addsNothing({ work }: Task, outcome: Outcome): boolean {
  return outcome instanceof Bottom || (work.op === Decl.Comprehension && (outcome as readonly Yield[]).length === 0);
}

/** Something that differs if committing the outcome would have had another effect. */
export function fingerprint(outcome: Outcome): unknown {
  if (Array.isArray(outcome)) {
    const yields = outcome as readonly Yield[];
    // An `if` yields its body or nothing.
    const [only] = yields;
    return yields.length === 1 && only?.env.literal !== undefined ? only.expr : JSON.stringify(yields.map(keysOf));
  }
  if (outcome instanceof Node) {
    // A struct that has only gained conjuncts is still the same one: `catchUp` takes those.
    const scalar = scalarOf(outcome);
    return JSON.stringify([labelsOf(outcome), scalar === undefined ? null : describe(scalar)]);
  }
  if (outcome instanceof Bottom) return outcome;
  return isAtom(outcome) && typeof outcome !== "object" ? outcome : describe(outcome as Value);
}

function keysOf({ expr, env }: Yield): unknown[] {
  const keys: unknown[] = [expr.offset];
  for (let scope: Env | undefined = env; scope !== undefined && scope.literal === undefined; scope = scope.up)
    keys.push(scope.key);
  return keys;
}
