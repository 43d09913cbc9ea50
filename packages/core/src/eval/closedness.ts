/** Which fields the closed groups of a struct allow. */

import { isRegular, type Label, labelName, labelText } from "../compile/label.js";
import { Decl, Op } from "../compile/program.js";
import { nearest } from "../diagnostic/suggest.js";
import { Bottom } from "./bottom.js";
import { bitAt, closersOf, isOpen } from "./closers.js";
import { conjunctsOf, constrains } from "./constraints.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import type { Group } from "./group.js";
import { counters } from "./machine.js";
import { admits, groupOf, liesWithin, type Member } from "./membership.js";
import { type Conjunct, Flag, isDataField, type Node } from "./node.js";

const none: readonly never[] = [];

/** Gives the groups of the disjunctions that may yet declare a label. */
type Undecided = (label: Label) => readonly Member[];

export function disallowedFields(fields: Fields, undecided?: Undecided): readonly Bottom[] {
  // A literal lies within all the groups that close it.
  if (fields.literals.length < 2 || closersOf(fields).length + fields.excused.length === 0) return none;
  const { arcs, closerBits } = fields;
  let errors: Bottom[] | undefined;
  for (let i = 0; i < arcs.length; i++) {
    const arc = arcs[i] as Node;
    if (!isDataField(arc)) continue;
    const conjuncts = arc.conjuncts ?? conjunctsOf(arc);
    let lacking = closerBits;
    for (let j = 0; lacking !== 0 && j < conjuncts.length; j++) {
      const { env } = conjuncts[j] as Conjunct;
      lacking &= ~(env.literal === undefined ? (env.up as Env) : env).closerBits;
    }
    const closer = lacking === 0 ? undefined : refuserOf(arc, fields, lacking, undecided);
    if (closer === undefined) continue;
    errors ??= [];
    errors.push(notAllowed(arc, closer, fields));
  }
  return errors ?? none;
}

/** The first closed group that does not allow a field, of those whose bits it lacks. */
function refuserOf(arc: Node, fields: Fields, lacking: number, undecided: Undecided | undefined): Group | undefined {
  counters.doubtfulFields++;
  const groups = conjunctsOf(arc).map(groupOf);
  const refuses = (closer: Group): boolean =>
    !admits(closer, groups) && !(undecided !== undefined && admits(closer, undecided(arc.label as Label)));
  const refusesOwn = (closer: Group): boolean =>
    groups.every((group) => liesWithin(group, closer.parent as Group)) && refuses(closer);
  const refuser = closersOf(fields).find((closer, position) => lacking & bitAt(position) && refuses(closer));
  return refuser ?? (fields.literals.length > 2 ? fields.excused.find(refusesOwn) : undefined);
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
