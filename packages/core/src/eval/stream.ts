/**
 * Exports a large value piece by piece. Each item of a long list or a wide struct is evaluated, turned into data and
 * forgotten, so that its nodes die young. Whatever refers to it later has it evaluated again.
 */

import { dataOfPlain } from "../compile/plain.js";
import { Presence } from "../compile/program.js";
import { type Data, DataStruct } from "../data/data.js";
import { Bottom } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { conjunctsOf } from "./constraints.js";
import { evaluate, settle } from "./evaluate.js";
import { orderWithin, toData } from "./export.js";
import { exportedList } from "./exported-list.js";
import type { Fields } from "./fields.js";
import { finalize, plainExpr, problemsOf } from "./finalize.js";
import { type Layout, Layouts } from "./layout.js";
import { machine } from "./machine.js";
import { Flag, type Node, State } from "./node.js";
import { forgetReaders } from "./selections.js";

/** How many children make a collection. */
const FEWEST_ITEMS = 12;
/** Further down, a shared struct is converted once for all that share it. */
const MOST_SHARED_DEPTH = 2;
/** Anything deeper is left to the ordinary walk, which watches the limit. */
const MOST_DEPTH = 32;

/** The data of each child. A definition or a hidden field has none. */
type Parts = (Data | undefined)[];

/** The same as `toData` in a single walk, except that of several errors it may give another. */
export function streamData(node: Node, order: number): Data | Bottom {
  return new Stream().dataOf(node, order, 0);
}

class Stream {
  private readonly layouts = new Layouts();

  dataOf(node: Node, outer: number, depth: number): Data | Bottom {
    if (node.state === State.Fresh) {
      const conjuncts = node.conjuncts ?? conjunctsOf(node);
      const plain = conjuncts.length === 1 ? plainExpr(node) : undefined;
      if (plain !== undefined) return dataOfPlain(plain);
      evaluate(node);
    }
    const { value } = node;
    if (node.fields === undefined && typeof value !== "object") return value;
    const holder = value === node.fields || depth > MOST_SHARED_DEPTH ? node : settle(node);
    const { fields } = holder;
    if (fields !== holder.value || !isStreamable(fields, node, depth)) return toData(node, outer);

    const order = holder === node ? outer : orderWithin(outer, node, holder);
    const children = fields.isList ? fields.elements : fields.arcs;
    const isCollection = children.length >= FEWEST_ITEMS && machine.operands === undefined;
    const parts = isCollection
      ? this.itemsData(children, order, depth + 1)
      : this.childrenData(children, order, depth + 1);
    if (!Array.isArray(parts)) return parts;
    const problem = fields.hasComputedPatterns ? problemsOf(fields)[0] : undefined;
    if (problem !== undefined) return problem;
    holder.state = State.Finalized;
    return fields.isList ? exportedList(parts as Data[], children) : structOf(this.layouts.of(fields, order), parts);
  }

  private childrenData(children: readonly Node[], order: number, depth: number): Parts | Bottom {
    const parts: Parts = new Array(children.length);
    for (let i = 0; i < parts.length; i++) {
      const child = children[i] as Node;
      const part = child.flags & Flag.Irregular ? finalize(child) : this.dataOf(child, order, depth);
      if (typeof part === "object" && part instanceof Bottom) return part;
      parts[i] = part;
    }
    return parts;
  }

  private itemsData(items: readonly Node[], order: number, depth: number): Parts | Bottom {
    const parts: Parts = new Array(items.length);
    let lastForgotten: Node | undefined;
    let readAgain = 0;
    for (let i = 0; i < parts.length; i++) {
      const item = items[i] as Node;
      const wasFresh = item.state === State.Fresh;
      const mark = machine.selections?.length ?? 0;
      const part = item.flags & Flag.Irregular ? finalize(item) : this.dataOf(item, order, depth);
      if (typeof part === "object" && part instanceof Bottom) return part;
      parts[i] = part;
      if (lastForgotten !== undefined && lastForgotten.state !== State.Fresh) readAgain++;
      lastForgotten = undefined;
      // Items that build on the one before would all be evaluated twice, so only a few of them may.
      const mayForget = wasFresh && readAgain * FEWEST_ITEMS <= i + FEWEST_ITEMS;
      if (!mayForget || part === undefined || item.fields === undefined || item.waitsOn !== undefined) continue;
      forgetReaders(mark, item);
      item.forget();
      lastForgotten = item;
    }
    return parts;
  }
}

/** A validator needs all the fields at once, and an error is best left to the ordinary walk. */
function isStreamable(fields: Fields, reader: Node, depth: number): boolean {
  const { node, arcs } = fields;
  if (node.state !== State.Evaluated || node.waitsOn !== undefined || depth > MOST_DEPTH) return false;
  if (fields.checks.length > 0 || (node !== reader && node.flags & Flag.Detached)) return false;
  if (fields.isList) return arcs.length === 0;
  for (let i = 0; i < arcs.length; i++) if ((arcs[i] as Node).presence !== Presence.Regular) return false;
  return disallowedFields(fields).length === 0;
}

function structOf({ keys, positions }: Layout, parts: Parts): DataStruct {
  if (positions === undefined) return new DataStruct(keys, parts as Data[]);
  const values = new Array<Data>(positions.length);
  for (let i = 0; i < values.length; i++) values[i] = parts[positions[i] as number] as Data;
  return new DataStruct(keys, values);
}
