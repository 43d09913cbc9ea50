/** Which fields of a struct are exported, and in what order. The instances of a template are laid out once for all. */

import { Op, Presence } from "../compile/program.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { machine } from "./machine.js";
import { type Conjunct, Flag, type Node } from "./node.js";
import { orderedFields } from "./order.js";

export interface Layout {
  readonly keys: readonly string[];
  /** Where each is among the arcs. Absent if they are all the arcs, in the order of arrival. */
  readonly positions: readonly number[] | undefined;
  /** What it was worked out from. */
  readonly literals: readonly Env[];
  readonly conjuncts: readonly Conjunct[];
  readonly order: number;
}

/** A layout keeps its nodes alive. */
const MOST_KEPT = 100;
const MOST_LITERALS = 8;

export function layoutOf(fields: Fields, order: number): Layout {
  const { layouts } = machine;
  const first = fields.literals[0]?.literal as object;
  const known = layouts.get(first);
  if (known !== undefined && known.order === order && fits(known, fields)) return known;
  const layout = newLayout(fields, order);
  if (known === undefined && isRepeatable(fields)) {
    if (layouts.size === MOST_KEPT) layouts.clear();
    layouts.set(first, layout);
  }
  return layout;
}

function newLayout(fields: Fields, order: number): Layout {
  const { arcs } = fields;
  let ordered = orderedFields(fields, order);
  for (let i = 0; i < ordered.length; i++) if (!isExported(ordered[i] as Node)) ordered = ordered.filter(isExported);
  const keys = new Array<string>(ordered.length);
  const positions = ordered === arcs ? undefined : new Array<number>(ordered.length);
  for (let i = 0; i < keys.length; i++) {
    const arc = ordered[i] as Node;
    keys[i] = arc.label as string;
    if (positions !== undefined) positions[i] = arc === arcs[i] ? i : fields.positionOf(arc);
  }
  return { keys, positions, literals: fields.literals, conjuncts: conjunctsOf(fields.node), order };
}

function isExported({ presence, flags }: Node): boolean {
  return presence !== Presence.Optional && !(flags & Flag.Irregular);
}

/** Whether the layout follows from how the literals are written and where they stand, and nothing else. */
function isRepeatable({ literals, node }: Fields): boolean {
  if (literals.length > MOST_LITERALS || node.trial !== undefined) return false;
  for (let i = 0; i < literals.length; i++) {
    const { literal } = literals[i] as Env;
    if (literal?.op !== Op.Struct || !literal.isSimple) return false;
    for (let j = 0; j < i; j++) if ((literals[j] as Env).literal === literal) return false;
  }
  return true;
}

function fits(layout: Layout, { literals, node }: Fields): boolean {
  const { conjuncts } = node;
  if (literals.length !== layout.literals.length || conjuncts?.length !== layout.conjuncts.length) return false;
  for (let i = 0; i < literals.length; i++) {
    const own = literals[i] as Env;
    const other = layout.literals[i] as Env;
    if (own.literal !== other.literal || own.context.anchor !== other.context.anchor) return false;
  }
  for (let i = 0; i < conjuncts.length; i++) {
    if ((conjuncts[i] as Conjunct).expr !== (layout.conjuncts[i] as Conjunct).expr) return false;
  }
  return node.trial === undefined;
}
