import { Op } from "../compile/program.js";
import { type Data, DataList } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { Node } from "./node.js";

/** The data of a list that was evaluated. As in `cue`, an element's literal is its first conjunct, or it has none. */
export class ExportedList extends DataList {
  private readonly elements: readonly Node[];

  constructor(items: readonly Data[], elements: readonly Node[]) {
    super(items);
    this.elements = elements;
  }

  override literalAt(index: number): Location | undefined {
    let first = this.elements[index]?.declared[0]?.expr;
    // A function such as `list.Concat` links to the elements that it was given.
    while (first?.op === Op.Linked && first.value instanceof Node) first = first.value.declared[0]?.expr;
    return first?.op === Op.Atom ? first : undefined;
  }
}
