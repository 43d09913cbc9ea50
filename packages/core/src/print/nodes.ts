/** What printing an expression needs to know of the evaluator. Only this file, value.ts and scalar.ts read eval/. */
import type { Label } from "../compile/label.js";
import { type Expr, isReference, Op, Presence } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import { Bottom } from "../eval/bottom.js";
import { Builtin } from "../eval/builtin.js";
import { conjunctsOf } from "../eval/constraints.js";
import { plainContext } from "../eval/context.js";
import { Env, emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { toData } from "../eval/export.js";
import { evaluateExpr } from "../eval/expression.js";
import { Fields } from "../eval/fields.js";
import { finalize } from "../eval/finalize.js";
import { GroupKind } from "../eval/group.js";
import { slotOf } from "../eval/lookup.js";
import { Conjunct, Flag, Node, type Value } from "../eval/node.js";
import { kindsOf } from "../eval/operand.js";
import { Constraint, isAtom, type Scalar } from "../eval/scalar.js";
import type { Term } from "./frame.js";

export { pathOf } from "../eval/diagnose.js";
export { selfOf } from "../eval/lookup.js";
export { run, spend } from "../eval/machine.js";
export { namesDefinition } from "../eval/references.js";
export { type Env, Node };

/** The scope of expressions that refer to nothing. */
export const noScope: Env = emptyEnv;

export function termsOf(node: Node): Term[] {
  return conjunctsOf(node).map(({ expr, env, declaration }) => ({ expr, scope: env, declaration }));
}

/** The scope around a file, which has a slot for each import. */
export function importScope(imports: readonly unknown[]): Env {
  const env = new Env(undefined, emptyEnv.node, plainContext);
  env.slots = imports as Node[];
  return env;
}

export function scopeKind({ literal, up, slots }: Env): "struct" | "imports" | "clause" | "field" {
  if (literal !== undefined) return "struct";
  if (up === undefined) return "imports";
  return slots === undefined ? "field" : "clause";
}

/** A `let`, the value of a clause, or an import. Only an evaluation in progress could fail to get it. */
export function slotNode(env: Env, slot: number): Node {
  return slotOf(env, slot) as Node;
}

/** A field or element that is there for a reference to find. */
export function childOf(node: Node, label: Label): Node | undefined {
  const fields = node.fields ?? settle(node).fields;
  const child = typeof label === "number" ? fields?.elements[label] : fields?.find(label);
  return child?.presence === Presence.Regular ? child : undefined;
}

/** Whether it is one struct or list, and not a choice or an error. */
export function isContainer(node: Node): boolean {
  return settle(node).value instanceof Fields;
}

/** The node that another is nothing but a reference to. */
export function referentOf(node: Node): { node: Node; reference: Expr } | undefined {
  const [only, ...others] = conjunctsOf(node);
  if (only === undefined || others.length > 0 || !isReference(only.expr)) return undefined;
  const target = evaluateExpr(only.expr, only.env, only.context);
  return target instanceof Node ? { node: target, reference: only.expr } : undefined;
}

/** The node that has the value, which is another if that is shared. */
export function holderOf(node: Node): Node {
  return settle(node).origin;
}

export function topOf(node: Node): Node {
  let top = node;
  while (top.parent !== undefined) top = top.parent;
  return top;
}

export function hasFailed(node: Node): boolean {
  return finalize(node) !== undefined;
}

/** Whether it is an atom, a function, or a struct or list with nothing in it. */
export function isTrivial(node: Node): boolean {
  const { value, fields } = settle(node);
  if (fields === undefined) return isAtom(value) || value instanceof Builtin;
  const hasOptionals = fields.constraints.some(({ literal }) => literal?.op === Op.Struct && literal.optionals);
  return value instanceof Fields && fields.arcs.length === 0 && fields.elements.length === 0 && !hasOptionals;
}

/** Whether no struct or list takes part in it, so that closing it changes nothing. */
export function isScalar(node: Node): boolean {
  return (settle(node).flags & Flag.ScalarOnly) !== 0;
}

export function mayBeStruct(node: Node): boolean {
  const { value, fields } = settle(node);
  return fields === undefined ? !(value instanceof Constraint) && (kindsOf(value) & Kind.Struct) !== 0 : !fields.isList;
}

/** Whether it lies within a definition, or came from one. */
export function isClosed(node: Node): boolean {
  if (node.flags & Flag.InDefinition) return true;
  return conjunctsOf(node).some(({ context }) =>
    context.group?.closers.some(({ kind }) => kind === GroupKind.Definition),
  );
}

const dependents = new WeakMap<Node, boolean>();

/** Whether its conjuncts alone would give something else, because an embedding around it lets more fields in. */
export function needsParent(node: Node): boolean {
  const conjuncts = conjunctsOf(node);
  if (node.label === undefined || conjuncts.length < 2 || isScalar(node)) return false;
  if (conjuncts.every(({ context }) => context.group === undefined)) return false;
  if (!dependents.has(node)) {
    const alone = new Node(
      node.parent,
      undefined,
      conjuncts.map(({ expr, env }) => new Conjunct(expr, env, plainContext)),
    );
    const isData = (each: Node): boolean => !(toData(each) instanceof Bottom);
    dependents.set(node, hasFailed(alone) !== hasFailed(node) || isData(alone) !== isData(node));
  }
  return dependents.get(node) === true;
}

/** The scalar that some constants unify to, unless they conflict. */
export function foldConstants(constants: readonly Expr[]): Scalar | undefined {
  const conjuncts = constants.map((expr) => new Conjunct(expr, emptyEnv, plainContext));
  const value: Value = settle(new Node(undefined, undefined, conjuncts)).value;
  return isAtom(value) || value instanceof Constraint ? value : undefined;
}
