/** Adds one node to another: by sharing it, by taking its value, or by taking its conjuncts. */
import { isDefinition } from "../compile/label.js";
import { type Expr, isReference, Op, Shape } from "../compile/program.js";
import { structuralCycle } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import { Context } from "./context.js";
import { settle } from "./evaluate.js";
import { evaluateExpr } from "./expression.js";
import { appended } from "./fields.js";
import { finalize } from "./finalize.js";
import { Group, GroupKind } from "./group.js";
import { Cycle, cycleOf, joinLineages, Lineage, stepsOutside } from "./lineage.js";
import { spend } from "./machine.js";
import { type Conjunct, Flag, Node, State, type Value } from "./node.js";
import { Role, type Unifier } from "./unifier.js";

export interface Expansion {
  readonly target: Node;
  readonly reference: Expr;
  readonly context: Context;
  readonly role: Role;
  /** The group of the target's conjuncts, once they have been added. */
  group: Group | undefined;
}

export function addNode(unifier: Unifier, target: Node, reference: Expr, context: Context, role: Role): void {
  const cycle = cycleOf(unifier.node, target, context.lineage);
  if (cycle === Cycle.Reference) {
    unifier.sawComposite = true;
    return;
  }
  if (cycle === Cycle.Structural) {
    unifier.sawComposite = true;
    unifier.cyclicReferences = appended(unifier.cyclicReferences, { target, reference, context, role, group: undefined });
    return;
  }
  const scalar = scalarOf(target);
  if (scalar !== undefined) unifier.addValue(scalar, reference, context, role);
  else if (context.group?.kind === GroupKind.Close || !share(unifier, target)) expand(unifier, { target, reference, context, role, group: undefined }, false);
}

/** The value of a node if no struct or list takes part in it, for then it is the same wherever it is unified. */
export function scalarOf(target: Node): Value | undefined {
  if (target.state === State.Fresh) {
    const conjuncts = conjunctsOf(target);
    for (let i = 0; i < conjuncts.length; i++) {
      if ((conjuncts[i] as Conjunct).expr.shape === Shape.Composite) return undefined;
    }
  }
  if (target.state === State.Evaluating || target.fields !== undefined) return undefined;
  settle(target);
  return target.flags & Flag.ScalarOnly ? target.value : undefined;
}

function share(unifier: Unifier, target: Node): boolean {
  if (!unifier.isOtherwiseEmpty || unifier.within.dropsDefaults || target.state === State.Evaluating) return false;
  const holder = settle(target);
  if (holder.state === State.Evaluating || holder.origin === unifier.node.origin) return false;
  // A cycle through a shared node would be that node's error, when it should only end this alternative.
  if (unifier.node.flags & Flag.InTrial) {
    finalize(holder);
    if (holder.state !== State.Finalized) return false;
  }
  unifier.shared = holder;
  unifier.sawComposite = true;
  return true;
}

function expand(unifier: Unifier, expansion: Expansion, repeats: boolean): void {
  const { target, reference, context, role } = expansion;
  const { node } = unifier;
  const closes = namesDefinition(reference);
  unifier.sawComposite ||= target.state === State.Evaluating;
  if (joinsEarlier(unifier, expansion, closes)) return;
  if (closes || context.group !== undefined) {
    expansion.group = new Group(closes ? GroupKind.Definition : GroupKind.Reference, context.group, node);
  }
  unifier.expansions = appended(unifier.expansions, expansion);
  if (target.trial !== undefined) unifier.choices = [...unifier.choices, ...target.trial.choices.map((choice) => ({ ...choice, isForced: true }))];

  const lineage = new Lineage(target.origin, node, repeats, stepsOutside(context.lineage, target));
  const inner = new Context(expansion.group, lineage, context.anchor ?? (isReference(reference) ? reference : undefined));
  const conjuncts = conjunctsOf(target);
  const count = conjuncts.length;
  spend(count);
  for (let i = 0; i < count; i++) {
    const { expr, env, context: own } = conjuncts[i] as Conjunct;
    const joined = own.lineage === undefined ? inner : new Context(inner.group, joinLineages(own.lineage, lineage), inner.anchor ?? own.anchor);
    // A node that only names another is as good as that one, and takes no turn of its own.
    const named = count === 1 && isReference(expr) ? evaluateExpr(expr, env, joined) : undefined;
    if (named instanceof Node) addNode(unifier, named, expr, joined, role);
    else unifier.add(expr, env, joined, role & Role.Embedded, ++unifier.sequence);
  }
}

/** Unification is idempotent, so a second reference to a node only changes which groups its conjuncts are in. */
function joinsEarlier({ expansions }: Unifier, { target, context }: Expansion, closes: boolean): boolean {
  for (const { target: earlier, group } of expansions) {
    if (earlier !== target) continue;
    if (group === undefined) {
      if (!closes && context.group === undefined) return true;
    } else if (closes === (group.kind === GroupKind.Definition) && group.isOpened === (context.group?.isOpened === true)) {
      group.addParent(context.group);
      return true;
    }
  }
  return false;
}

/** It is how a reference is written that closes a struct, not where it leads. */
function namesDefinition(expr: Expr): boolean {
  switch (expr.op) {
    case Op.Field:
      return isDefinition(expr.label);
    case Op.Select:
      return isDefinition(expr.label) || namesDefinition(expr.operand);
    case Op.Index:
    case Op.Optional:
      return namesDefinition(expr.operand);
    case Op.Linked:
      return expr.closes;
    default:
      return false;
  }
}

/** A recursion goes one level further for as long as something finite is unified with it. */
export function resumeCycles(unifier: Unifier, isLastChance: boolean): boolean {
  const references = unifier.cyclicReferences;
  if (!unifier.hasAcyclicContent) {
    if (isLastChance) unifier.fail(structuralCycle(references[0]?.reference));
    return false;
  }
  unifier.cyclicReferences = [];
  for (const expansion of references) expand(unifier, expansion, true);
  return true;
}
