import { Op } from "../compile/program.js";
import { compareStrings } from "../data/text.js";
import type { Location } from "../diagnostic/source.js";
import { type Batch, labelsInOrder } from "./batches.js";
import { type Contribution, contributionsOf } from "./contributions.js";
import type { Env } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { Flag, Node, type Value } from "./node.js";
import { outlineOf } from "./outline.js";
import { isRegularField } from "./required.js";
import { Disjunction } from "./scalar.js";

export function regularFields(fields: Fields): readonly Node[] {
  const ordered = orderedFields(fields);
  return ordered.every(isRegularField) ? ordered : ordered.filter(isRegularField);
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

/** `order` holds the order flags that apply. */
export function orderedFields(fields: Fields, order = 0): readonly Node[] {
  const { arcs, literals } = fields;
  if (arcs.length < 2) return arcs;
  const only = literals.length === 1 ? (literals[0] as Env).literal : undefined;
  if (
    only !== undefined &&
    (only.op === Op.Data || (only.optionals === undefined && !outlineOf(only).hasComputedLabels))
  )
    return arcs;
  const labels = orderedLabels(fields, order);
  const ordered = new Array<Node>(arcs.length);
  let count = 0;
  for (let i = 0; i < labels.length && count < arcs.length; i++) {
    const arc = fields.find(labels[i] as string);
    if (arc !== undefined) ordered[count++] = arc;
  }
  return count < arcs.length ? ordered.slice(0, count) : ordered;
}

/** Every label of a struct, those of optional fields too. */
export function orderedLabels(fields: Fields, order = 0): readonly string[] {
  return labelsInOrder(batchesOf(inPlaceOrder(contributionsOf(fields, order))));
}

/** The built-in sort costs more to set up than a few contributions take to sort. */
const FEW = 12;

function inPlaceOrder(contributions: Contribution[]): Contribution[] {
  if (contributions.length > FEW) return contributions.sort(byPosition);
  for (let i = 1; i < contributions.length; i++) {
    const next = contributions[i] as Contribution;
    let place = i;
    for (; place > 0 && byPosition(contributions[place - 1] as Contribution, next) > 0; place--) {
      contributions[place] = contributions[place - 1] as Contribution;
    }
    contributions[place] = next;
  }
  return contributions;
}

function byPosition(a: Contribution, b: Contribution): number {
  const byFile = a.at.source === b.at.source ? 0 : compareStrings(a.at.source.name, b.at.source.name);
  return byFile || a.at.offset - b.at.offset || Number(a.key === undefined) - Number(b.key === undefined);
}

function batchesOf(contributions: readonly Contribution[]): readonly Batch[] {
  let batches: readonly Batch[] = [];
  let last: Batch | undefined;
  for (let start = 0, end = 1; start < contributions.length; start = end++) {
    const { at, isOperand } = contributions[start] as Contribution;
    while (end < contributions.length && joins(contributions[end] as Contribution, at)) end++;
    const isParallel = isOperand || end - start > 1;
    const startsFile = start === 0 || (contributions[start - 1] as Contribution).at.source !== at.source;
    if (last === undefined || !(last.isParallel && isParallel) || startsFile) {
      last = { members: [], isParallel, startsFile };
      batches = appended(batches, last);
    }
    for (let i = start; i < end; i++) last.members = appended(last.members, contributions[i] as Contribution);
  }
  return batches;
}

/** A literal with computed labels always starts a batch. */
function joins({ at, key }: Contribution, place: Location): boolean {
  return at.source === place.source && at.offset === place.offset && key !== undefined;
}
