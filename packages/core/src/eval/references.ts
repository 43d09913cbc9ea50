/** Adds one node to another: by sharing it, by taking its value, or by taking its conjuncts. */
import { isDefinition } from "../compile/label.js";
import { Decl, type Expr, isReference, Op, Shape } from "../compile/program.js";
import { structuralCycle } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import { Context } from "./context.js";
import { settle } from "./evaluate.js";
import { evaluateExpr } from "./expression.js";
import { appended } from "./fields.js";
import { finalize, mayPassAsCopy } from "./finalize.js";
import { Group, GroupKind } from "./group.js";
import { Cycle, cycleOf, hasOwnData, joinLineages, Lineage, Recursion, roundsOf, stepsOutside } from "./lineage.js";
import { successorOf } from "./lookup.js";
import { machine, spend, waitOn } from "./machine.js";
import { type Conjunct, Flag, Node, State, type Value } from "./node.js";
import { concrete } from "./operand.js";
import { orderFlags } from "./order.js";
import type { Task } from "./task.js";
import { Role, type Unifier } from "./unifier.js";

export interface Expansion {
  readonly target: Node;
  readonly reference: Expr;
  readonly context: Context;
  readonly role: Role;
  /** The group of the target's conjuncts, once they have been added. */
  group: Group | undefined;
  taken: readonly Conjunct[];
}

export function addNode(unifier: Unifier, target: Node, reference: Expr, context: Context, role: Role): void {
  const cycle = cycleOf(unifier.node, target, context.lineage);
  if (cycle === Cycle.Reference) {
    unifier.sawComposite = true;
    return;
  }
  const scalar = cycle === Cycle.None ? scalarOf(target) : undefined;
  if (scalar !== undefined) {
    unifier.addValue(scalar, reference, context, role);
    return;
  }
  const isFirstRepeat = cycle === Cycle.Repeat && (context.lineage as Lineage).recursion < Recursion.Once;
  const mayShare =
    cycle !== Cycle.Ancestor &&
    context.group?.kind !== GroupKind.Close &&
    !(isFirstRepeat && unifier.node.trial !== undefined);
  if (mayShare && share(unifier, target, reference, role)) return;

  const expansion: Expansion = { target, reference, context, role, group: undefined, taken: [] };
  unifier.sawComposite ||= cycle !== Cycle.None;
  if (cycle === Cycle.None || isDrivenByData(unifier.node, target, context)) expand(unifier, expansion, Recursion.None);
  else if (isFirstRepeat) expand(unifier, expansion, Recursion.Once);
  else unifier.cyclicReferences = appended(unifier.cyclicReferences, expansion);
}

const MOST_ROUNDS = 64;
const MANY_EXPANSIONS = 16;

/** As in `cue`, a function may call itself for each item that a `for` finds, since that ends when the data does. */
function isDrivenByData(node: Node, target: Node, { lineage }: Context): boolean {
  if (node.label !== undefined || node.flags & Flag.Let || roundsOf(target, lineage) > MOST_ROUNDS) return false;
  for (let env = node.declared[0]?.env; env !== undefined && env.node !== target; env = env.up) {
    if (env.literal === undefined && env.key !== null && env.slots !== undefined) return true;
  }
  return false;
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

function share(unifier: Unifier, target: Node, reference: Expr, role: Role): boolean {
  const { node } = unifier;
  if (!unifier.hasNoContent || unifier.within.dropsDefaults || node.flags & Flag.Unshared) return false;
  if (unifier.schedule?.hasWork && !unifier.schedule.hasOnly((task) => refersTo(task, target))) return false;
  if (target.state === State.Evaluating) return shareOwner(unifier, target);
  const holder = settle(target);
  if (holder.state === State.Evaluating || holder.origin === node.origin) return false;
  // A cycle through a shared node would be that node's error, when it should only end this alternative.
  if (node.flags & Flag.InTrial) {
    const fault = finalize(holder);
    if (holder.state !== State.Finalized || mayPassAsCopy(holder, fault)) return false;
  }
  unifier.schedule?.drop();
  unifier.shared = holder;
  unifier.sawComposite = true;
  unifier.node.flags |= orderFlags(target) | orderFlagOfShare(unifier, holder, reference, role);
  return true;
}

/** `let s = self` is the struct itself, though that is unfinished. */
function shareOwner(unifier: Unifier, target: Node): boolean {
  if (!(unifier.node.flags & Flag.Let) || unifier.node.parent !== target) return false;
  waitOn(target);
  unifier.shared = target;
  unifier.sawComposite = true;
  return true;
}

function refersTo({ work, env, context }: Task, target: Node): boolean {
  return (
    (work.op === Op.Field || work.op === Op.Let || work.op === Op.Select) &&
    isPlainReference(work) &&
    evaluateExpr(work, env, context) === target
  );
}

function orderFlagOfShare({ node, made }: Unifier, holder: Node, reference: Expr, role: Role): number {
  const isClosed = ({ context }: Conjunct): boolean =>
    context.group?.closers.some(({ kind }) => kind === GroupKind.Definition) === true;
  const closes = (node.flags & Flag.InDefinition) !== 0 || conjunctsOf(node).some(isClosed);
  if (closes && !(holder.flags & Flag.InDefinition) && !namesDefinition(reference)) return Flag.OrderedAsClosedCopy;
  const isYielded = conjunctsOf(node)[0]?.declaration?.op === Decl.Comprehension;
  return role === Role.Embedded || holder.flags & Flag.Detached || made.length > 0 || isYielded
    ? Flag.OrderedAsCopy
    : 0;
}

function expand(unifier: Unifier, expansion: Expansion, change: Recursion): void {
  const { target, reference, context } = expansion;
  const closes = namesDefinition(reference);
  unifier.sawComposite ||= target.state === State.Evaluating;
  if (joinsEarlier(unifier, expansion, closes)) return;
  if (closes || context.group !== undefined) {
    expansion.group = new Group(closes ? GroupKind.Definition : GroupKind.Reference, context.group, unifier.node);
  }
  unifier.expansions = appended(unifier.expansions, expansion);
  if (unifier.expansions.length === MANY_EXPANSIONS)
    unifier.expanded = new Set(unifier.expansions.map((each) => each.target));
  unifier.expanded?.add(target);
  if (target.trial !== undefined) {
    unifier.choices = [...unifier.choices, ...target.trial.choices.map((choice) => ({ ...choice, isForced: true }))];
  }
  const conjuncts = conjunctsOf(target);
  // The conjuncts of a field whose parent is unfinished can still grow.
  expansion.taken = machine.waitsOn === undefined && target.parent?.unifier === undefined ? conjuncts : [...conjuncts];
  take(unifier, expansion, expansion.taken, change);
}

function take(unifier: Unifier, expansion: Expansion, conjuncts: readonly Conjunct[], change: Recursion): void {
  const { target, reference, context, role } = expansion;
  const lineage = new Lineage(target.origin, unifier.node, change, stepsOutside(context.lineage, target));
  // Where data meets a recursive schema, `cue` forgets the references that led there.
  const isAnchored = lineage.recursion === Recursion.None || !hasOwnData(unifier.node);
  const anchor = isAnchored ? (context.anchor ?? (isReference(reference) ? reference : undefined)) : undefined;
  const inner = new Context(expansion.group, lineage, anchor);
  spend(conjuncts.length);
  for (let i = 0; i < conjuncts.length; i++) {
    const { expr, env, context: own } = conjuncts[i] as Conjunct;
    const joined =
      own.lineage === undefined
        ? inner
        : new Context(inner.group, joinLineages(own.lineage, lineage), isAnchored ? (anchor ?? own.anchor) : undefined);
    if (target.unifier?.schedule?.running?.work === expr && !isPlainReference(expr)) {
      unifier.addValue(concrete(target, expr) as Value, expr, joined, role);
      continue;
    }
    // A node that only names another is as good as that one, and takes no turn of its own.
    const named = conjuncts.length === 1 && isReference(expr) ? evaluateExpr(expr, env, joined) : undefined;
    if (
      named instanceof Node &&
      !(named.flags & Flag.Detached) &&
      (target.flags & (Flag.Detached | Flag.Let)) !== Flag.Detached
    )
      addNode(unifier, named, expr, joined, role);
    else unifier.add(expr, env, joined, role, ++unifier.sequence);
  }
}

/** Anything else makes new nodes each time, so computing it again from within itself would never end. */
function isPlainReference(expr: Expr): boolean {
  return expr.op === Op.Select || expr.op === Op.Index
    ? isPlainReference(expr.operand)
    : isReference(expr) || expr.op === Op.Linked;
}

/** A node can embed one of its own fields and, through that, add to it. This takes what the field has gained. */
export function catchUp(unifier: Unifier): boolean {
  for (const expansion of unifier.expansions) {
    const { taken } = expansion;
    const conjuncts = conjunctsOf(successorOf(expansion.target));
    const gained =
      conjuncts.length > taken.length ? conjuncts.filter(({ expr }) => !taken.some((old) => old.expr === expr)) : [];
    if (gained.length === 0) continue;
    expansion.taken = [...taken, ...gained];
    take(unifier, expansion, gained, Recursion.None);
    return true;
  }
  return false;
}

/** Unification is idempotent, so a second reference to a node only changes which groups its conjuncts are in. */
function joinsEarlier({ expansions, expanded, node }: Unifier, expansion: Expansion, closes: boolean): boolean {
  const { target, context } = expansion;
  if (expansions.length === 0 || expanded?.has(target) === false) return false;
  for (const { target: earlier, group } of expansions) {
    if (earlier !== target) continue;
    if (group === undefined) {
      if (!closes && context.group === undefined) return true;
    } else if (
      closes === (group.kind === GroupKind.Definition) &&
      group.isOpened === (context.group?.isOpened === true)
    ) {
      if (!isAbsorbed(expansion, group, node)) group.addParent(context.group);
      return true;
    }
  }
  return false;
}

/** As in `cue`, `{#A, b: 1} & #A` allows `b`: a bare reference adds nothing to a definition that is already embedded. */
function isAbsorbed({ context, role }: Expansion, earlier: Group, node: Node): boolean {
  const { group, lineage } = context;
  if (earlier.parent?.kind !== GroupKind.Embedding || group?.isEmbedded || group?.closers.length) return false;
  return group?.kind !== GroupKind.Embedding && (lineage?.at !== node || role === Role.Embedded);
}

/** It is how a reference is written that closes a struct, not where it leads. */
export function namesDefinition(expr: Expr): boolean {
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
  for (const expansion of references) expand(unifier, expansion, Recursion.Cyclic);
  return true;
}
