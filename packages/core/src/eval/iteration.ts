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

/** A comprehension holds the place of the fields in its body even if it yields nothing, at any depth. */
function applyMentions(fields: Fields, ranks: readonly Rank[]): void {
  let byLabel: Map<Label | undefined, Rank> | undefined;
  const mention = ({ label, offset }: Field, sequence: number): void => {
    byLabel ??= new Map(ranks.map((rank) => [rank.arc.label, rank]));
    const rank = byLabel.get(label);
    if (rank !== undefined && (sequence - rank.sequence || offset - rank.offset) < 0)
      Object.assign(rank, { sequence, offset });
  };
  for (const { comprehension, sequence } of fields.mentions) {
    for (const field of fieldsIn(comprehension.body)) mention(field, sequence);
  }
  const { node } = fields;
  for (const { field: outer, sequence } of mentionsOf(node)) {
    // The conjuncts of a node arrive one by one, so this goes just before the first that comes after it.
    const place = conjunctsOf(node).findIndex(
      (each) => (sequence - each.sequence || outer.offset - staticOffset(each)) <= 0,
    );
    for (const field of place < 0 ? [] : fieldsIn(outer.value)) mention(field, place + 0.5);
  }
}

/** The declarations of a node in the comprehensions of its parent, and of structs further up. */
function mentionsOf(node: Node): { readonly field: Field; readonly sequence: number }[] {
  const { parent, label } = node;
  if (typeof label !== "string" || parent?.fields === undefined) return [];
  const bodies = parent.fields.mentions.map(({ comprehension, sequence }) => ({ body: comprehension.body, sequence }));
  for (const { field, sequence } of mentionsOf(parent)) {
    const place = conjunctsOf(parent).findIndex(
      (each) => (sequence - each.sequence || field.offset - staticOffset(each)) <= 0,
    );
    if (place >= 0) bodies.push({ body: field.value, sequence: place + 0.5 });
  }
  return bodies.flatMap(({ body, sequence }) =>
    fieldsIn(body)
      .filter((field) => field.label === label)
      .map((field) => ({ field, sequence })),
  );
}

function fieldsIn(expr: Expr): Field[] {
  if (expr.op !== Op.Struct) return [];
  return expr.declarations.flatMap((declaration) => {
    if (declaration.op === Decl.Field) return [declaration];
    return declaration.op === Decl.Comprehension ? fieldsIn(declaration.body) : [];
  });
}
