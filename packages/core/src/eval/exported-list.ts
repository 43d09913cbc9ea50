import { Op } from "../compile/program.js";
import { type Data, DataList } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { Node } from "./node.js";

class ListWithLiterals extends DataList {
  private readonly literals: readonly (Location | undefined)[];

  constructor(items: readonly Data[], literals: readonly (Location | undefined)[]) {
    super(items);
    this.literals = literals;
  }

  override literalAt(index: number): Location | undefined {
    return this.literals[index];
  }
}

/** The data of a list that was evaluated. It holds on to no node. */
export function exportedList(items: readonly Data[], elements: readonly Node[]): DataList {
  let literals: (Location | undefined)[] | undefined;
  for (let i = 0; i < items.length; i++) {
    const literal = literalOf(elements[i] as Node);
    if (literal === undefined) continue;
    literals ??= new Array(items.length);
    literals[i] = literal;
  }
  return literals === undefined ? new DataList(items) : new ListWithLiterals(items, literals);
}

/** As in `cue`, an element's literal is its first conjunct, or it has none. */
function literalOf(element: Node): Location | undefined {
  let first = element.declared[0]?.expr;
  // A function such as `list.Concat` links to the elements that it was given.
  while (first?.op === Op.Linked && first.value instanceof Node) first = first.value.declared[0]?.expr;
  return first?.op === Op.Atom ? first : undefined;
}
