import type { Atom } from "../data/data.js";
import { run } from "../eval/machine.js";
import { concrete } from "../eval/operand.js";
import { isAtom } from "../eval/scalar.js";
import type { Value } from "../value/index.js";

export interface Marked {
  /** The paths of the fields that have the attribute. */
  readonly paths: Value["path"][];
  /** The atoms at or beneath them, as far as they can be computed. */
  readonly atoms: Atom[];
}

/** Looks for an attribute in all of a value, hidden fields and definitions included, and passes over errors. */
export function findMarked(root: Value, attribute: string): Marked {
  const marked: Marked = { paths: [], atoms: [] };
  const visit = (value: Value, isBeneathMark: boolean): void => {
    const hasMark = !isBeneathMark && value.attributes(attribute).length > 0;
    if (hasMark) marked.paths.push(value.path);
    const atom = hasMark || isBeneathMark ? run(value.world, () => concrete(value.node)) : undefined;
    if (atom !== undefined && isAtom(atom)) marked.atoms.push(atom);
    const fields = value.fields({ hidden: true, definitions: true }).map((field) => field.value);
    for (const child of [...fields, ...value.elements()]) visit(child, hasMark || isBeneathMark);
  };
  visit(root, false);
  return marked;
}
