/** The order in which `for` meets the fields of a struct: that of their first mention, which is not field order. */
import type { Label } from "../compile/label.js";
import type { Field } from "../compile/program.js";
import { compareArrival, conjunctsOf, staticOffset } from "./constraints.js";
import type { Fields } from "./fields.js";
import { type Conjunct, isDataField, type Node, State } from "./node.js";
import { fieldsIn } from "./outline.js";

interface Rank {
  readonly arc: Node;
  sequence: number;
  offset: number;
}

const none: readonly never[] = [];

/** The regular and required fields. */
export function iterationOrder(fields: Fields): readonly Node[] {
  return arrivalOrder(fields, fields.arcs.filter(isDataField));
}

export function arrivalOrder(fields: Fields, arcs: readonly Node[]): readonly Node[] {
  if (arcs.length < 2) return arcs;
  const inherited = inheritedMentions(fields);
  const hasMentions =
    inherited.length > 0 || fields.mentions.some(({ comprehension }) => fieldsIn(comprehension.body).length > 0);
  if (!hasMentions && areInOrder(fields, arcs)) return arcs;
  const ranks = arcs.map((arc): Rank => {
    const first = firstConjunct(fields, arc);
    return { arc, sequence: first.sequence, offset: staticOffset(first) };
  });
  if (hasMentions) applyMentions(fields, inherited, ranks);
  return ranks.sort((a, b) => a.sequence - b.sequence || a.offset - b.offset).map(({ arc }) => arc);
}

function firstConjunct({ constraints }: Fields, arc: Node): Conjunct {
  return (constraints.length > 0 && arc.unifier === undefined ? conjunctsOf(arc) : arc.declared)[0] as Conjunct;
}

function areInOrder(fields: Fields, arcs: readonly Node[]): boolean {
  let previous = firstConjunct(fields, arcs[0] as Node);
  for (let i = 1; i < arcs.length; i++) {
    const next = firstConjunct(fields, arcs[i] as Node);
    if (previous.sequence >= next.sequence && compareArrival(previous, next) > 0) return false;
    previous = next;
  }
  return true;
}

/**
 * A comprehension holds the place of the fields in its body even if it yields nothing. It does so at any depth, so
 * fields that an outer struct's comprehension mentions come before all others.
 */
function applyMentions(fields: Fields, inherited: readonly Field[], ranks: readonly Rank[]): void {
  const byLabel = new Map<Label | undefined, Rank>();
  for (const rank of ranks) byLabel.set(rank.arc.label, rank);
  const mention = (label: Label, sequence: number, offset: number): void => {
    const rank = byLabel.get(label);
    if (rank === undefined || (sequence - rank.sequence || offset - rank.offset) >= 0) return;
    rank.sequence = sequence;
    rank.offset = offset;
  };
  for (let i = 0; i < inherited.length; i++) mention((inherited[i] as Field).label, -1, i);
  for (const { comprehension, sequence } of fields.mentions) {
    for (const { label, offset } of fieldsIn(comprehension.body)) mention(label, sequence, offset);
  }
}

/** The fields that the comprehensions of the structs around a struct give it, the outermost first. */
function inheritedMentions(fields: Fields): readonly Field[] {
  if (fields.inherited !== undefined) return fields.inherited;
  const { parent, label } = fields.node;
  if (typeof label !== "string" || parent?.fields === undefined) return none;
  let found: readonly Field[] = none;
  const collect = (outer: readonly Field[]): void => {
    for (const field of outer) if (field.label === label) found = [...found, ...fieldsIn(field.value)];
  };
  collect(inheritedMentions(parent.fields));
  for (const { comprehension } of parent.fields.mentions) collect(fieldsIn(comprehension.body));
  if (parent.state !== State.Evaluating) fields.inherited = found;
  return found;
}

/** Whether a struct has only comprehensions that have yielded nothing, and that spell out no field. */
export function isUnnamed({ literals, mentions }: Fields): boolean {
  const isSilent = mentions.every(({ comprehension }) => fieldsIn(comprehension.body).length === 0);
  return isSilent && mentions.length > 0 && literals.length <= mentions.length;
}
