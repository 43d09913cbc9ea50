import { Flag, type Node } from "./node.js";

/** The references that were followed to bring a conjunct to its node, the latest first. */
export class Lineage {
  readonly target: Node;
  /** The node that took the target's conjuncts. */
  readonly at: Node;
  readonly repeats: boolean;
  readonly earlier: Lineage | undefined;
  /** Whether this or an earlier step went round a structural cycle. */
  readonly isCyclic: boolean;

  constructor(target: Node, at: Node, repeats: boolean, earlier: Lineage | undefined) {
    this.target = target;
    this.at = at;
    this.repeats = repeats;
    this.earlier = earlier;
    this.isCyclic = repeats || earlier?.isCyclic === true;
  }
}

export enum Cycle {
  None,
  /** The node is being unified with itself, which adds nothing. */
  Reference,
  /** The node would contain itself, unless something else ends the recursion. */
  Structural,
}

export function cycleOf(node: Node, target: Node, lineage: Lineage | undefined): Cycle {
  const origin = target.origin;
  if (origin === node.origin) return Cycle.Reference;
  for (let step = lineage; step !== undefined; step = step.earlier) {
    if (step.target === origin) return step.at.origin === node.origin ? Cycle.Reference : Cycle.Structural;
  }
  // An operand or a let may look at the struct around it, as it does not become a part of it.
  const isApart = (node.flags & Flag.Detached) !== (origin.flags & Flag.Detached);
  return !isApart && isAncestor(origin, node) ? Cycle.Structural : Cycle.None;
}

function isAncestor(ancestor: Node, node: Node): boolean {
  if (ancestor.depth >= node.depth) return false;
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
  return earlier === lineage.earlier ? lineage : new Lineage(lineage.target, lineage.at, lineage.repeats, earlier);
}

/** Both lineages in one, with each target once. */
export function joinLineages(own: Lineage | undefined, followed: Lineage): Lineage {
  let joined = followed;
  for (let step = own; step !== undefined; step = step.earlier) {
    if (!covers(joined, step)) joined = new Lineage(step.target, step.at, step.repeats, joined);
  }
  return joined;
}

function covers(lineage: Lineage, { target, repeats }: Lineage): boolean {
  for (let step: Lineage | undefined = lineage; step !== undefined; step = step.earlier) {
    if (step.target === target && (step.repeats || !repeats)) return true;
  }
  return false;
}
