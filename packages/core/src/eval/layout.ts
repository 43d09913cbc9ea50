/** Which fields of a struct are exported, and in what order. The instances of a template are laid out once for all. */

import { type Expr, Op } from "../compile/program.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { counters } from "./machine.js";
import { type Conjunct, isDataField, type Node } from "./node.js";
import { orderedFields } from "./order.js";

export interface Layout {
  readonly keys: readonly string[];
  /** Where each is among the arcs. Absent if they are all the arcs, in the order of arrival. */
  readonly positions: readonly number[] | undefined;
}

/** A layout and all that it follows from. It holds on to no node. */
interface Precedent {
  readonly layout: Layout;
  readonly order: number;
  /** Each literal, then the reference that brought it. */
  readonly literals: readonly (Expr | undefined)[];
  readonly conjuncts: readonly Expr[];
}

const MOST_PRECEDENTS = 1000;
const MOST_LITERALS = 8;

export class Layouts {
  /** By the first literal. It is null once that has been met, for most are never met again. */
  private readonly precedents = new Map<Env["literal"], Precedent | null>();

  /** `order` holds the order flags that apply. */
  of(fields: Fields, order: number): Layout {
    const { precedents } = this;
    const first = fields.literals[0]?.literal;
    const known = precedents.get(first);
    if (known && known.order === order && fits(known, fields)) return known.layout;
    const layout = layoutOf(fields, order);
    if (known === undefined) {
      if (precedents.size === MOST_PRECEDENTS) precedents.clear();
      precedents.set(first, null);
    } else if (known === null && isRepeatable(fields)) {
      const literals = fields.literals.flatMap(({ literal, context }) => [literal, context.anchor]);
      precedents.set(first, { layout, order, literals, conjuncts: conjunctsOf(fields.node).map(({ expr }) => expr) });
    }
    return layout;
  }
}

function layoutOf(fields: Fields, order: number): Layout {
  counters.layouts++;
  const { arcs } = fields;
  const all = orderedFields(fields, order);
  const ordered = all.every(isDataField) ? all : all.filter(isDataField);
  const keys = new Array<string>(ordered.length);
  const positions = ordered === arcs ? undefined : new Array<number>(ordered.length);
  for (let i = 0; i < keys.length; i++) {
    const arc = ordered[i] as Node;
    keys[i] = arc.label as string;
    if (positions !== undefined) positions[i] = arc === arcs[i] ? i : fields.positionOf(arc);
  }
  return { keys, positions };
}

/** Whether the layout follows from how the literals are written and where they stand, and from nothing else. */
function isRepeatable({ literals, node }: Fields): boolean {
  if (literals.length > MOST_LITERALS || node.trial !== undefined) return false;
  return literals.every(
    ({ literal }, index) =>
      literal?.op === Op.Struct && literal.isSimple && literals.findIndex((env) => env.literal === literal) === index,
  );
}

function fits({ literals, conjuncts }: Precedent, fields: Fields): boolean {
  const own = fields.literals;
  const { conjuncts: ownConjuncts, trial } = fields.node;
  const { length } = conjuncts;
  if (2 * own.length !== literals.length || ownConjuncts?.length !== length || trial !== undefined) return false;
  for (let i = 0; i < own.length; i++) {
    const { literal, context } = own[i] as Env;
    if (literal !== literals[2 * i] || context.anchor !== literals[2 * i + 1]) return false;
  }
  for (let i = 0; i < length; i++) if ((ownConjuncts[i] as Conjunct).expr !== conjuncts[i]) return false;
  return true;
}
