/** How declarations stand to a closed group: within it, or beside the embedding that holds it. */
import type { Env } from "./env.js";
import { type Group, GroupKind, newVisit } from "./group.js";
import type { Conjunct } from "./node.js";

/** The group of a declaration, if it is in any. */
export type Member = Group | undefined;

export function groupOf({ context }: Conjunct | Env): Member {
  return context.group;
}

export function isDeclaredWithin(declarations: readonly Member[], closer: Group): boolean {
  for (let i = 0; i < declarations.length; i++) if (declarations[i]?.closers.includes(closer)) return true;
  return false;
}

export function admits(closer: Group, declarations: readonly Member[]): boolean {
  return isDeclaredWithin(declarations, closer) || (closer.liesInEmbedding && isWidened(closer, declarations));
}

/** Whether, by whichever way a group came, it is embedded in a literal that has one of the declarations beside it. */
export function isWidened(start: Group, declarations: readonly Member[]): boolean {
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
        isBeside(member, declarations) || (visit(member.parent) && (member.otherParents ?? []).every(visit)),
      );
    }
    return known.get(member) === true;
  };
  return visit(group);
}

export function isBeside(embedding: Group, declarations: readonly Member[]): boolean {
  if (embedding.kind !== GroupKind.Embedding) return false;
  for (let i = 0; i < declarations.length; i++) {
    const group = declarations[i];
    if (liesWithin(group, embedding.embedder as Group) && !liesWithin(group, embedding)) return true;
  }
  return false;
}

export function liesWithin(group: Member, outer: Group): boolean {
  return reaches(group, outer, newVisit());
}

function reaches(start: Member, goal: Group, visit: number): boolean {
  for (let group = start; group !== undefined && group.visit !== visit; group = group.parent) {
    if (group === goal) return true;
    group.visit = visit;
    if (group.otherParents?.some((other) => reaches(other, goal, visit))) return true;
  }
  return false;
}
