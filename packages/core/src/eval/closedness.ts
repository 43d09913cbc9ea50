/** Which fields the closed groups of a struct allow. */

import { isRegular, type Label, labelName, labelText } from "../compile/label.js";
import { Decl, Op, Presence } from "../compile/program.js";
import { nearest } from "../diagnostic/suggest.js";
import { Bottom } from "./bottom.js";
import { conjunctsOf, constrains } from "./constraints.js";
import type { Env } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { type Group, GroupKind } from "./group.js";
import { machine } from "./machine.js";
import { type Conjunct, Flag, type Node, State } from "./node.js";

type Member = Group | undefined;

const none: readonly never[] = [];
let lastVisit = 0;

/** The closed groups of a struct have a bit each, by their position. This stands for the rest, and no literal has it. */
const OTHER_CLOSERS = 1 << 29;

function bitAt(position: number): number {
  return position < 29 ? 1 << position : OTHER_CLOSERS;
}

/** `undecided` gives the groups of the disjunctions that may yet declare a label. */
export function disallowedFields(fields: Fields, undecided?: (label: Label) => readonly Member[]): readonly Bottom[] {
  // A literal lies within all the groups that close it.
  if (fields.literals.length < 2) return none;
  const strict = closersOf(fields);
  const { arcs, closerBits } = fields;
  let errors: Bottom[] | undefined;
  for (let i = 0; closerBits !== 0 && i < arcs.length; i++) {
    const arc = arcs[i] as Node;
    if (arc.presence === Presence.Optional || arc.flags & Flag.Irregular) continue;
    const conjuncts = arc.conjuncts ?? conjunctsOf(arc);
    let lacking = closerBits;
    for (let j = 0; lacking !== 0 && j < conjuncts.length; j++) {
      const { env } = conjuncts[j] as Conjunct;
      lacking &= ~(env.literal === undefined ? (env.up as Env) : env).closerBits;
    }
    const closer =
      lacking !== 0
        ? refuserOf(
            arc,
            fields,
            strict.filter((_, at) => lacking & bitAt(at)),
            undecided,
          )
        : undefined;
    if (closer === undefined) continue;
    errors ??= [];
    errors.push(notAllowed(arc, closer, fields));
  }
  return errors ?? none;
}

/** The first closed group that does not allow a field. */
function refuserOf(
  arc: Node,
  { literals, excused }: Fields,
  doubtful: readonly Group[],
  undecided: ((label: Label) => readonly Member[]) | undefined,
): Group | undefined {
  const conjuncts = conjunctsOf(arc);
  const groups = conjuncts.map(groupOf);
  const refuses = (closer: Group): boolean =>
    !admits(closer, groups) && !(undecided !== undefined && admits(closer, undecided(arc.label as Label)));
  const refusesOwn = (closer: Group): boolean =>
    groups.every((group) => liesWithin(group, closer.parent as Group)) && refuses(closer);
  return doubtful.find(refuses) ?? (literals.length > 2 ? excused.find(refusesOwn) : undefined);
}

/** Whether a struct could be given a field that it does not have. */
export function allows(fields: Fields, label: string): boolean {
  if (!isRegular(label)) return true;
  const declaring = fields.constraints.filter((env) => constrains(env, label));
  if (fields.node.flags & Flag.InDefinition && declaring.length === 0 && !fields.literals.some(isOpen)) return false;
  return closersOf(fields).every((closer) => admits(closer, declaring.map(groupOf)));
}

export function isClosed(fields: Fields): boolean {
  return (
    closersOf(fields).length > 0 || ((fields.node.flags & Flag.InDefinition) !== 0 && !fields.literals.some(isOpen))
  );
}

function groupOf({ context }: Conjunct | Env): Member {
  return context.group;
}

function isOpen({ literal }: Env): boolean {
  return literal?.op === Op.Struct && literal.isOpen;
}

/** The closed groups that a struct must satisfy: those that its literals are in, less those with a `...`. */
function closersOf(fields: Fields): readonly Group[] {
  if (fields.node.state === State.Evaluating) return findClosers(fields);
  fields.closers ??= findClosers(fields);
  return fields.closers;
}

function findClosers(fields: Fields): readonly Group[] {
  const { node, literals } = fields;
  const visit = ++lastVisit;
  let closers: readonly Group[] = none;
  let bits = 0;
  let hasGroups = false;
  let hasEllipsis = false;
  for (let i = 0; i < literals.length; i++) {
    const env = literals[i] as Env;
    const { group } = env.context;
    const { literal } = env;
    if (literal?.op === Op.Struct && literal.isOpen) hasEllipsis = true;
    if (group !== undefined) hasGroups = true;
    const own = group === undefined ? none : group.closers;
    let ownBits = 0;
    for (let j = 0; j < own.length; j++) {
      const closer = own[j] as Group;
      if (closer.visit !== visit) {
        if (closer.kind === GroupKind.Close && closer.node !== node) continue;
        closer.visit = visit;
        closer.bit = bitAt(closers.length);
        closers = appended(closers, closer);
      }
      ownBits |= closer.bit;
    }
    env.closerBits = ownBits & ~OTHER_CLOSERS;
    bits |= ownBits;
  }
  fields.closerBits = bits;
  if (hasGroups || fields.isList) closers = withInherited(closers, fields);
  return closers.length > 0 && (hasEllipsis || machine.sawOpening) ? withoutOpened(closers, fields) : closers;
}

function withoutOpened(closers: readonly Group[], fields: Fields): readonly Group[] {
  const { node, literals } = fields;
  const openings = machine.sawOpening ? openingsAround(node) : none;
  const open = [...literals.filter(isOpen).map(groupOf), ...openings];
  if (openings.length === 0) fields.excused = closers.filter((closer) => isOnlyBeside(closer, open, node));
  const kept = closers.filter((closer) => !admits(closer, open));
  if (kept.length === closers.length) return closers;
  const bitsOf = (test: (closer: Group) => boolean): number =>
    kept.reduce((bits, closer, position) => (test(closer) ? bits | bitAt(position) : bits), 0);
  fields.closerBits = bitsOf(() => true) | (fields.excused.length > 0 ? OTHER_CLOSERS : 0);
  for (const env of literals) env.closerBits = bitsOf((closer) => admits(closer, [groupOf(env)])) & ~OTHER_CLOSERS;
  return kept;
}

/** In `{#A & {b: 1}, ...}` the ellipsis lets others add fields to `#A`, but not the embedding itself. */
function isOnlyBeside(closer: Group, open: readonly Member[], node: Node): boolean {
  const embedding = closer.parent;
  if (embedding?.kind !== GroupKind.Embedding || embedding.node !== node || closer.otherParents !== undefined)
    return false;
  return !open.some((group) => liesWithin(group, embedding)) && isBeside(embedding, open);
}

function openingsAround(node: Node): readonly Group[] {
  let openings: readonly Group[] = none;
  for (let at: Node | undefined = node; at?.fields !== undefined; at = at.label === undefined ? undefined : at.parent) {
    if (at.fields.openings.length > 0) openings = [...openings, ...at.fields.openings];
  }
  return openings;
}

/** A literal that embeds a definition is closed at every depth, also in the fields that the definition lacks. */
function withInherited(own: readonly Group[], fields: Fields): readonly Group[] {
  const { node } = fields;
  const around = node.label === undefined ? undefined : node.parent?.fields;
  const outer = around === undefined ? none : closersOf(around);
  let closers = own;
  for (let i = 0; i < outer.length; i++) {
    const closer = outer[i] as Group;
    if (!closer.liesInEmbedding || closer.kind !== GroupKind.Definition || own.includes(closer)) continue;
    if (inherits(fields, closer, bitAt(closers.length))) closers = [...closers, closer];
  }
  return closers;
}

/** If it does, the literals that stand beside the closed group get its bit. */
function inherits(fields: Fields, closer: Group, bit: number): boolean {
  const { node, literals, isList } = fields;
  const groups = (isList ? conjunctsOf(node) : literals).map(groupOf);
  if ((isList && isDeclaredWithin(groups, closer)) || !isWidened(closer, groups)) return false;
  fields.closerBits |= bit;
  for (const env of literals) if (isWidened(closer, [groupOf(env)])) env.closerBits |= bit & ~OTHER_CLOSERS;
  return true;
}

function isDeclaredWithin(declarations: readonly Member[], closer: Group): boolean {
  for (let i = 0; i < declarations.length; i++) if (declarations[i]?.closers.includes(closer)) return true;
  return false;
}

function admits(closer: Group, declarations: readonly Member[]): boolean {
  return isDeclaredWithin(declarations, closer) || (closer.liesInEmbedding && isWidened(closer, declarations));
}

/** Whether, by whichever way a group came, it is embedded in a literal that has one of the declarations beside it. */
function isWidened(start: Group, declarations: readonly Member[]): boolean {
  let group: Member = start;
  for (; group !== undefined && group.otherParents === undefined; group = group.parent) {
    if (isBeside(group, declarations)) return true;
  }
  if (group === undefined) return false;
  const known = new Map<Group, boolean>();
  const visit = (member: Member): boolean => {
    if (member === undefined) return false;
    if (!known.has(member)) {
      known.set(member, true);
      known.set(
        member,
        isBeside(member, declarations) || (visit(member.parent) && (member.otherParents ?? none).every(visit)),
      );
    }
    return known.get(member) === true;
  };
  return visit(group);
}

function isBeside(embedding: Group, declarations: readonly Member[]): boolean {
  if (embedding.kind !== GroupKind.Embedding) return false;
  for (let i = 0; i < declarations.length; i++) {
    const group = declarations[i];
    if (liesWithin(group, embedding.embedder as Group) && !liesWithin(group, embedding)) return true;
  }
  return false;
}

function liesWithin(group: Member, outer: Group): boolean {
  lastVisit++;
  return reaches(group, outer);
}

function reaches(start: Member, goal: Group): boolean {
  for (let group = start; group !== undefined && group.visit !== lastVisit; group = group.parent) {
    if (group === goal) return true;
    group.visit = lastVisit;
    if (group.otherParents?.some((other) => reaches(other, goal))) return true;
  }
  return false;
}

function notAllowed(arc: Node, closer: Group, fields: Fields): Bottom {
  const [{ declaration, expr }] = arc.declared as [Conjunct];
  const error = new Bottom("not-allowed", false, "field not allowed", declaration ?? expr).of(arc);
  error.hint = () => {
    const literals = fields.literals.filter((env) => admits(closer, [env.context.group])).map(({ literal }) => literal);
    const declarations = literals.flatMap((literal) => (literal?.op === Op.Struct ? literal.declarations : []));
    const labels = declarations.flatMap((field) =>
      field.op === Decl.Field && isRegular(field.label) ? [field.label] : [],
    );
    const guess = nearest(labelName(arc.label as string), labels);
    return guess === undefined ? undefined : `did you mean ${labelText(guess)}?`;
  };
  return error;
}
