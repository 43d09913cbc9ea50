import { type DataExpr, Op, type StructExpr } from "../compile/program.js";
import { compareStrings } from "../data/text.js";
import { type Ranks, ranksOf } from "./batches.js";
import { type Contribution, contributionsOf } from "./contributions.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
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
  const { arcs } = fields;
  const { length } = arcs;
  if (length < 2 || hasOneSource(fields.literals)) return arcs;
  const ranks = ranksOf(inPlaceOrder(contributionsOf(fields, order)));
  let inOrder = 0;
  for (let previous = -1; inOrder < length; inOrder++) {
    const rank = ranks.get((arcs[inOrder] as Node).label as string) ?? -1;
    if (rank <= previous) break;
    previous = rank;
  }
  return inOrder === length ? arcs : byRank(arcs, ranks);
}

/** Whether a single literal has labels, all of them fixed and none optional. The fields then arrive in order. */
function hasOneSource(literals: readonly Env[]): boolean {
  let sources = 0;
  for (let i = 0; i < literals.length && sources < 2; i++) {
    const literal = (literals[i] as Env).literal as StructExpr | DataExpr;
    if (literal.op === Op.Data) sources++;
    else if (literal.optionals !== undefined) return false;
    else if (literal.isSimple) sources += literal.active.length > 0 ? 1 : 0;
    else if (outlineOf(literal).hasComputedLabels) return false;
    else sources += outlineOf(literal).labels.length > 0 ? 1 : 0;
  }
  return sources === 1;
}

function byRank(arcs: readonly Node[], ranks: Ranks): Node[] {
  const places = new Array<Node | undefined>(ranks.size);
  for (let i = 0; i < arcs.length; i++) {
    const arc = arcs[i] as Node;
    const rank = ranks.get(arc.label as string);
    if (rank !== undefined) places[rank] = arc;
  }
  let count = 0;
  for (let rank = 0; rank < places.length; rank++) {
    const arc = places[rank];
    if (arc !== undefined) places[count++] = arc;
  }
  return (count < places.length ? places.slice(0, count) : places) as Node[];
}

/** Every label of a struct, those of optional fields too. */
export function orderedLabels(fields: Fields, order = 0): readonly string[] {
  return [...ranksOf(inPlaceOrder(contributionsOf(fields, order))).keys()];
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
  const byFile = a.source === b.source ? 0 : compareStrings(a.source.name, b.source.name);
  return byFile || a.offset - b.offset || Number(a.key === undefined) - Number(b.key === undefined);
}
