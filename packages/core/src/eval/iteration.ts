/** The order in which `for` meets the fields of a struct: that of their first mention, which is not field order. */
import { isRegular, type Label } from "../compile/label.js";
import { Decl, type Expr, type Field, Op, Presence } from "../compile/program.js";
import { conjunctsOf, staticOffset } from "./constraints.js";
import type { Fields } from "./fields.js";
import type { Conjunct, Node } from "./node.js";

interface Rank {
  readonly arc: Node;
  sequence: number;
  offset: number;
}

const none: readonly never[] = [];

/** The regular and required fields. */
export function iterationOrder(fields: Fields): readonly Node[] {
  return arrivalOrder(
    fields,
    fields.arcs.filter((arc) => arc.presence !== Presence.Optional && isRegular(arc.label as Label)),
  );
}

export function arrivalOrder(fields: Fields, arcs: readonly Node[]): readonly Node[] {
  if (arcs.length < 2) return arcs;
  const ranks = arcs.map((arc): Rank => {
    const first = (
      fields.constraints.length > 0 && arc.unifier === undefined ? conjunctsOf(arc) : arc.declared
    )[0] as Conjunct;
    return { arc, sequence: first.sequence, offset: staticOffset(first) };
  });
  applyMentions(fields, ranks);
  return ranks.sort((a, b) => a.sequence - b.sequence || a.offset - b.offset).map(({ arc }) => arc);
}

/**
 * A comprehension holds the place of the fields in its body even if it yields nothing. It does so at any depth, so
 * fields that an outer struct's comprehension mentions come before all others.
 */
function applyMentions(fields: Fields, ranks: readonly Rank[]): void {
  const inherited = inheritedMentions(fields.node);
  if (inherited.length + fields.mentions.length === 0) return;
  const byLabel = new Map(ranks.map((rank) => [rank.arc.label, rank]));
  const mention = (label: Label, sequence: number, offset: number): void => {
    const rank = byLabel.get(label);
    if (rank !== undefined && (sequence - rank.sequence || offset - rank.offset) < 0)
      Object.assign(rank, { sequence, offset });
  };
  for (const [index, { label }] of inherited.entries()) mention(label, -1, index);
  for (const { comprehension, sequence } of fields.mentions) {
    for (const { label, offset } of fieldsIn(comprehension.body)) mention(label, sequence, offset);
  }
}

/** The fields that the comprehensions of the structs around a node give it, the outermost first. */
function inheritedMentions(node: Node): readonly Field[] {
  const { parent, label } = node;
  if (typeof label !== "string" || parent?.fields === undefined) return none;
  const inherited = inheritedMentions(parent);
  if (inherited.length + parent.fields.mentions.length === 0) return none;
  const own = parent.fields.mentions.flatMap(({ comprehension }) => fieldsIn(comprehension.body));
  return [...inherited, ...own].flatMap((field) => (field.label === label ? fieldsIn(field.value) : none));
}

/** Whether a struct has only comprehensions that have yielded nothing, and that spell out no field. */
export function isUnnamed({ literals, mentions }: Fields): boolean {
  const isSilent = mentions.every(({ comprehension }) => fieldsIn(comprehension.body).length === 0);
  return isSilent && mentions.length > 0 && literals.length <= mentions.length;
}

/** The fields that a literal spells out, also in what it embeds and in its comprehensions. */
export function fieldsIn(expr: Expr): readonly Field[] {
  if (expr.op !== Op.Struct) return none;
  return expr.declarations.flatMap((declaration) => {
    if (declaration.op === Decl.Field) return declaration;
    if (declaration.op === Decl.Embedding) return fieldsIn(declaration.value);
    return declaration.op === Decl.Comprehension ? fieldsIn(declaration.body) : none;
  });
}
