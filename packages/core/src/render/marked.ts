/** Finds the values of the fields that have an attribute, wherever they take part in an evaluation. */
import type { Atom } from "../data/data.js";
import { machine, run } from "../eval/machine.js";
import { type Node, State } from "../eval/node.js";
import { concrete } from "../eval/operand.js";
import { isAtom } from "../eval/scalar.js";
import { Value } from "../value/index.js";
import { fieldsWithin } from "../value/schema.js";

export interface Marked {
  /** The paths of the fields that have the attribute. */
  readonly paths: Value["path"][];
  /** The atoms at or beneath them, as far as they can be computed. */
  readonly atoms: Atom[];
}

/**
 * Searches the values that `start` gives, with their hidden fields and definitions, and passes over errors. A field may
 * exist only in an operand, as in `json.Marshal(#Login & {password: p})`, so the operands that are made from `start`
 * on are searched too.
 */
export function findMarked(attribute: string, start: () => readonly Value[]): Marked {
  const search = new Search(attribute);
  const operands: Node[] = [];
  let roots: readonly Value[];
  machine.operands = operands;
  try {
    roots = start();
    for (const root of roots) {
      root.diagnostics();
      search.visit(root, "all");
    }
  } finally {
    machine.operands = undefined;
  }
  const [first] = roots;
  if (first !== undefined) for (const node of operands) search.visit(new Value(node, first.world), "evaluated");
  return search;
}

/** What is left unevaluated in an operand has not taken part, and may have no end. */
type Reach = "all" | "evaluated" | "marked";

class Search implements Marked {
  readonly paths: Value["path"][] = [];
  readonly atoms: Atom[] = [];
  private readonly attribute: string;
  /** References share their targets, so a struct can be met by very many ways. */
  private readonly seen = { marked: new Set<unknown>(), unmarked: new Set<unknown>() };

  constructor(attribute: string) {
    this.attribute = attribute;
  }

  visit(value: Value, outer: Reach): void {
    const { node, world } = value;
    const hasMark = outer !== "marked" && value.attributes(this.attribute).length > 0;
    const reach = hasMark ? "marked" : outer;
    if (hasMark) this.paths.push(value.path);
    if (reach === "evaluated" && node.state === State.Fresh) return;

    const atom = reach === "marked" ? run(world, () => concrete(node)) : undefined;
    if (atom !== undefined && isAtom(atom)) this.atoms.push(atom);
    const fields = run(world, () => fieldsWithin(node));
    const seen = this.seen[reach === "marked" ? "marked" : "unmarked"];
    if (fields === undefined || seen.has(fields)) return;
    seen.add(fields);
    for (const field of value.fields({ hidden: true, definitions: true })) this.visit(field.value, reach);
    for (const element of value.elements()) this.visit(element, reach);
  }
}
