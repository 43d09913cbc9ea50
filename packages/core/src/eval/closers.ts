/**
 * Which closed groups a struct must satisfy. Each has a bit, by its position, and each literal has the bits of those
 * that allow its fields, so that most fields are checked without a look at any group.
 */
import { Op } from "../compile/program.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { type Group, GroupKind, newVisit } from "./group.js";
import { machine } from "./machine.js";
import { admits, groupOf, isBeside, isDeclaredWithin, isWidened, liesWithin, type Member } from "./membership.js";
import { type Node, State } from "./node.js";

const none: readonly never[] = [];

/** As many as fit a small integer. One more bit stands for all the rest, and no literal has that. */
const OWN_BITS = 29;
const OTHER_CLOSERS = 1 << OWN_BITS;

export function bitAt(position: number): number {
  return position < OWN_BITS ? 1 << position : OTHER_CLOSERS;
}

export function isOpen({ literal }: Env): boolean {
  return literal?.op === Op.Struct && literal.isOpen;
}

/** The closed groups that a struct must satisfy: those that its literals are in, less those with a `...`. */
export function closersOf(fields: Fields): readonly Group[] {
  if (fields.node.state === State.Evaluating) return findClosers(fields);
  fields.closers ??= findClosers(fields);
  return fields.closers;
}

function findClosers(fields: Fields): readonly Group[] {
  const { node, literals } = fields;
  const visit = newVisit();
  let closers: readonly Group[] = none;
  let bits = 0;
  let hasGroups = false;
  let hasEllipsis = false;
  for (let i = 0; i < literals.length; i++) {
    const env = literals[i] as Env;
    const { group } = env.context;
    hasEllipsis ||= isOpen(env);
    hasGroups ||= group !== undefined;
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
