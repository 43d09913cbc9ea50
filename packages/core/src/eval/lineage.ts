import { spend } from "./machine.js";
import { Flag, type Node } from "./node.js";

/** How far a conjunct has gone round a recursion. As in `cue`, it may do so once before that counts as a cycle. */
export enum Recursion {
  None,
  /** It has, but finite data has asked for another round. */
  Renewed,
  Once,
  Cyclic,
}

/** The references that were followed to bring a conjunct to its node, the latest first. */
export class Lineage {
  readonly target: Node;
  /** The node that took the target's conjuncts. */
  readonly at: Node;
  /** What this step did to the recursion, if anything. */
  readonly change: Recursion;
  readonly earlier: Lineage | undefined;
  readonly recursion: Recursion;
  readonly length: number;

  constructor(target: Node, at: Node, change: Recursion, earlier: Lineage | undefined) {
    this.target = target;
    this.at = at;
    this.change = change;
    this.earlier = earlier;
    this.recursion = change || (earlier?.recursion ?? Recursion.None);
    this.length = earlier === undefined ? 1 : earlier.length + 1;
  }
}

export enum Cycle {
  None,
  /** The node is being unified with itself, which adds nothing. */
  Reference,
  /** The conjunct came from the target, higher up. */
  Repeat,
  /** The node would contain itself. */
  Ancestor,
}

export function cycleOf(node: Node, target: Node, lineage: Lineage | undefined): Cycle {
  const origin = target.origin;
  if (origin === node.origin) return Cycle.Reference;
  let cycle = Cycle.None;
  for (let step = lineage; step !== undefined; step = step.earlier) {
    if (step.target !== origin) continue;
    if (step.at.origin === node.origin) return Cycle.Reference;
    cycle = Cycle.Repeat;
  }
  return isAncestor(origin, node) ? Cycle.Ancestor : cycle;
}

/** Whether a node is declared by something that has not gone round a recursion. */
export function hasOwnData(node: Node): boolean {
  return node.declared.some(({ context }) => !context.lineage?.recursion);
}

export function roundsOf(target: Node, lineage: Lineage | undefined): number {
  let rounds = 0;
  for (let step = lineage; step !== undefined; step = step.earlier) {
    if (step.target === target.origin) rounds++;
  }
  return rounds;
}

/** An operand or a let has no ancestors: it may look at the struct around it, as it does not become a part of it. */
function isAncestor(ancestor: Node, node: Node): boolean {
  if (ancestor.depth >= node.depth || (node.flags & Flag.Detached) !== (ancestor.flags & Flag.Detached)) return false;
  let at = node;
  while (at.depth > ancestor.depth) {
    if (at.label === undefined) return false;
    at = at.parent as Node;
  }
  return at.origin === ancestor.origin;
}

/**
 * The steps that still count once a reference has led to `target`. A field of an instance owes nothing to
 * the template that made the instance: those of its conjuncts that came from there say so themselves.
 */
export function stepsOutside(lineage: Lineage | undefined, target: Node): Lineage | undefined {
  if (lineage === undefined) return undefined;
  const earlier = stepsOutside(lineage.earlier, target);
  if (isAncestor(lineage.at, target)) return earlier;
  return earlier === lineage.earlier ? lineage : new Lineage(lineage.target, lineage.at, lineage.change, earlier);
}

/** In a runaway recursion the lineages grow long, and joining them has to count towards the limit. */
const COMPARISONS_PER_STEP = 256;

/** Both lineages in one, as far round a recursion as either. */
export function joinLineages(own: Lineage, followed: Lineage): Lineage {
  const comparisons = own.length * (own.length + followed.length);
  if (comparisons > COMPARISONS_PER_STEP) spend(Math.floor(comparisons / COMPARISONS_PER_STEP));
  let joined = followed;
  for (let step: Lineage | undefined = own; step !== undefined; step = step.earlier) {
    if (roundsOf(step.target, joined) === 0) joined = new Lineage(step.target, step.at, Recursion.None, joined);
  }
  return own.recursion > joined.recursion ? new Lineage(own.target, own.at, own.recursion, joined) : joined;
}
