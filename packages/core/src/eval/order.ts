/** Field order: a topological sort of the orders that the contributing literals give. It never affects a value. */

import { isRegular, type Label, labelName } from "../compile/label.js";
import { Decl, Op, Presence, type StructExpr } from "../compile/program.js";
import { compareStrings } from "../data/text.js";
import type { Location } from "../diagnostic/source.js";
import { type Contribution, contributionsOf } from "./contributions.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { LabelGraph } from "./label-graph.js";
import { Flag, Node, State, type Value } from "./node.js";
import { presenceOf } from "./required.js";
import { Disjunction } from "./scalar.js";

export function regularFields(fields: Fields): readonly Node[] {
  const ordered = orderedFields(fields);
  return ordered.every(isRegularField) ? ordered : ordered.filter(isRegularField);
}

function isRegularField(arc: Node): boolean {
  return presenceOf(arc) === Presence.Regular && isRegular(arc.label as Label);
}

/** How the nodes through which `node` shares its value want that ordered. */
export function orderFlags(node: Node): number {
  let flags = 0;
  for (let at: Value | undefined = node; at instanceof Node || at instanceof Disjunction; ) {
    if (at instanceof Node) flags |= at.flags;
    at = at instanceof Node ? at.value : at.preferred[0]?.value;
  }
  return flags & (Flag.OrderedAsCopy | Flag.OrderedAsClosedCopy);
}

/** In a copy, all the literals stand at the one reference that brought them. */
export function orderedFields(fields: Fields, isCopy = false): readonly Node[] {
  if (fields.ordered !== undefined && !isCopy) return fields.ordered;
  const { arcs, literals } = fields;
  const only = literals.length === 1 ? (literals[0] as Env).literal : undefined;
  if (arcs.length < 2 || (only !== undefined && (only.op === Op.Data || isInOrder(only)))) return arcs;
  const ordered: Node[] = [];
  for (const label of orderedLabels(fields, isCopy)) {
    const arc = fields.find(label);
    if (arc !== undefined) ordered.push(arc);
  }
  if (fields.node.state !== State.Evaluating && !isCopy) fields.ordered = ordered;
  return ordered;
}

function isInOrder(literal: StructExpr): boolean {
  return literal.optionals === undefined && literal.declarations.every(({ op }) => op !== Decl.Dynamic);
}

/** Every label of a struct, those of optional fields too. */
export function orderedLabels(fields: Fields, isCopy = false): readonly string[] {
  const contributions = contributionsOf(fields, isCopy).sort(byPosition);
  const graph = new LabelGraph();
  const placedIn = new Map<string, Location["source"]>();
  let frontier: readonly string[] = [];
  let source: Location["source"] | undefined;
  for (const { members, isParallel } of batchesOf(contributions)) {
    const file = (members[0] as Contribution).at.source;
    if (file !== source) frontier = [];
    source = file;
    const ends = new Set<string>();
    for (const { labels } of members) {
      let before = frontier;
      for (const label of labels) {
        if (!isParallel && placedIn.get(label) === file) continue;
        placedIn.set(label, file);
        graph.add(label, before);
        before = [label];
      }
      for (const label of before) ends.add(label);
    }
    frontier = [...ends];
  }
  return graph.sorted((a, b) => compareStrings(labelName(a), labelName(b)));
}

function byPosition(a: Contribution, b: Contribution): number {
  const byFile = a.at.source === b.at.source ? 0 : compareStrings(a.at.source.name, b.at.source.name);
  return byFile || a.at.offset - b.at.offset || Number(a.isComputed) - Number(b.isComputed);
}

interface Batch {
  readonly members: Contribution[];
  isParallel: boolean;
}

function batchesOf(contributions: readonly Contribution[]): Batch[] {
  const batches: Batch[] = [];
  for (const contribution of contributions) {
    const batch = batches.at(-1);
    const { source, offset } = batch?.members[0]?.at ?? {};
    if (
      batch !== undefined &&
      source === contribution.at.source &&
      offset === contribution.at.offset &&
      !contribution.isComputed
    ) {
      batch.members.push(contribution);
      batch.isParallel = true;
    } else {
      batches.push({ members: [contribution], isParallel: contribution.isOperand });
    }
  }
  const merged: Batch[] = [];
  for (const batch of batches) {
    const last = merged.at(-1);
    if (last?.isParallel && batch.isParallel && last.members[0]?.at.source === batch.members[0]?.at.source) {
      for (const member of batch.members) last.members.push(member);
    } else {
      merged.push(batch);
    }
  }
  return merged;
}
