/** Gives a struct's fields their conjuncts. Whatever has read the struct too early is told. */

import { dataExpr } from "../compile/data.js";
import type { Label } from "../compile/label.js";
import { type DataExpr, type Field, Presence, type StructExpr } from "../compile/program.js";
import type { Data, DataList, DataStruct } from "../data/data.js";
import { placeOf } from "./constraints.js";
import type { Context } from "./context.js";
import { type Env, emptyEnv } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { spend } from "./machine.js";
import { Conjunct, Node } from "./node.js";

/** `env` is the scope of a simple literal. */
export function declareFields(fields: Fields, literal: StructExpr, env: Env): void {
  const { node, context, sequence } = env;
  const { active } = literal;
  const { length } = active;
  if (length === 0) return;
  // The first fields have none to meet.
  const isFirst = fields.arcs.length === 0 && literal.hasDistinctFields && node.unifier?.wasRead !== true;
  const arcs = isFirst ? new Array<Node>(length) : undefined;
  for (let i = 0; i < length; i++) {
    const field = active[i] as Field;
    const conjunct = new Conjunct(field.value, env, context, field, sequence);
    if (arcs === undefined) declare(fields, field.label, field.presence, conjunct);
    else arcs[i] = new Node(node, field.label, [conjunct], field.presence);
  }
  if (arcs !== undefined) fields.arcs = arcs;
}

/** Decoded data can be large enough to fill the heap, so each member counts as a step before it is given a node. */
export function declareData(fields: Fields, { data, repeatsKeys, source, offset }: DataExpr, env: Env): void {
  const { node, context, sequence } = env;
  const { keys, values, origin } = data as DataStruct;
  for (let i = 0; i < keys.length; i++) {
    spend(1, node);
    const value = dataExpr(
      values[i] as Data,
      origin?.source ?? source,
      origin?.offsets[2 * i + 1] ?? offset,
      repeatsKeys,
    );
    declare(fields, keys[i] as string, Presence.Regular, new Conjunct(value, env, context, undefined, sequence));
  }
}

export function declareItems(fields: Fields, { data, repeatsKeys, source, offset }: DataExpr, context: Context): void {
  const { items, origin } = data as DataList;
  for (let i = 0; i < items.length; i++) {
    const item = dataExpr(items[i] as Data, origin?.source ?? source, origin?.offsets[i] ?? offset, repeatsKeys);
    declareElement(fields, i, new Conjunct(item, emptyEnv, context));
  }
}

export function declare(fields: Fields, label: Label, presence: Presence, conjunct: Conjunct): void {
  const arc = fields.find(label);
  if (arc === undefined) {
    const { node } = fields;
    fields.add(new Node(node, label, [conjunct], presence));
    if (node.unifier?.wasRead) node.unifier.noteAppearance(label);
    return;
  }
  if (presence < arc.presence) {
    arc.presence = presence;
    fields.node.unifier?.noteAppearance(label);
  }
  addConjunct(arc, conjunct);
}

export function declareElement(fields: Fields, index: number, conjunct: Conjunct): void {
  const { elements, node } = fields;
  spend(1, node);
  if (index < elements.length) {
    addConjunct(elements[index] as Node, conjunct);
  } else {
    fields.elements = appended(elements, new Node(node, index, [conjunct]));
    if (node.unifier?.wasRead) node.unifier.noteAppearance(index);
  }
}

function addConjunct(arc: Node, conjunct: Conjunct): void {
  const { declared } = arc;
  const { length } = declared;
  const last = declared[length - 1] as Conjunct;
  const place = last.sequence < conjunct.sequence ? length : placeOf(declared, conjunct);
  if (place < length) declared.splice(place, 0, conjunct);
  else arc.declared = length === 1 ? [last, conjunct] : appended(declared, conjunct);
  if (arc.conjuncts !== undefined) arc.parent?.unifier?.reopen(arc);
}
