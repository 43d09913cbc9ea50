/**
 * Exports a large value piece by piece. Each item of a long list or a wide struct is evaluated, turned into data and
 * forgotten, so that its nodes die young. Whatever refers to it later has it evaluated again.
 */
import { Presence } from "../compile/program.js";
import { type Data, DataStruct } from "../data/data.js";
import { Bottom } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { settle } from "./evaluate.js";
import { orderWithin, toData } from "./export.js";
import { exportedList } from "./exported-list.js";
import type { Fields } from "./fields.js";
import { finalize, isPlainData, problemsOf } from "./finalize.js";
import { machine } from "./machine.js";
import { Flag, type Node, State } from "./node.js";
import { orderedFields } from "./order.js";
import { forgetReaders } from "./selections.js";

/** How many children make a collection, and how far down one is looked for. */
const FEWEST_ITEMS = 12;
const MOST_LEVELS = 4;

/** The same as `toData`, except that of several errors it may give another. */
export function streamData(node: Node, outer = 0, level = 0): Data | Bottom {
  const holder = level > MOST_LEVELS || (node.state === State.Fresh && isPlainData(node)) ? undefined : settle(node);
  const fields = holder?.state === State.Evaluated && holder.waitsOn === undefined ? holder.fields : undefined;
  if (fields === undefined || fields !== holder?.value || !isStreamable(fields, node)) return toData(node, outer);

  const order = orderWithin(outer, node, holder);
  const parts = childrenData(fields, order, level);
  if (parts instanceof Bottom) return parts;
  const problem = problemsOf(fields)[0];
  if (problem !== undefined) return problem;
  holder.state = State.Finalized;
  return fields.isList ? exportedList(parts as Data[], fields.elements) : structOf(fields, parts, order);
}

/** A validator needs all the fields at once, and an error is best left to the ordinary walk. */
function isStreamable(fields: Fields, node: Node): boolean {
  if (fields.checks.length > 0 || (fields.node !== node && fields.node.flags & Flag.Detached)) return false;
  if (fields.isList) return fields.arcs.length === 0;
  return fields.arcs.every(({ presence }) => presence === Presence.Regular) && disallowedFields(fields).length === 0;
}

function childrenData(fields: Fields, order: number, level: number): (Data | undefined)[] | Bottom {
  const children = fields.isList ? fields.elements : fields.arcs;
  const isCollection = children.length >= FEWEST_ITEMS && machine.operands === undefined;
  const parts = new Array<Data | undefined>(children.length);
  let lastForgotten: Node | undefined;
  let areIndependent = isCollection;
  for (let i = 0; i < children.length; i++) {
    const child = children[i] as Node;
    const wasFresh = child.state === State.Fresh;
    const mark = machine.selections?.length ?? 0;
    const part =
      child.flags & Flag.Irregular ? finalize(child) : streamData(child, order, isCollection ? level + 3 : level + 1);
    if (part instanceof Bottom) return part;
    parts[i] = part;
    // Items that build on the one before would all be evaluated twice.
    areIndependent &&= lastForgotten === undefined || lastForgotten.state === State.Fresh;
    if (!areIndependent || !wasFresh || part === undefined || child.fields === undefined || child.waitsOn !== undefined)
      continue;
    forgetReaders(mark, child);
    child.forget();
    lastForgotten = child;
  }
  return parts;
}

function structOf(fields: Fields, parts: readonly (Data | undefined)[], order: number): DataStruct {
  const arcs = orderedFields(fields, order);
  const keys: string[] = [];
  const values: Data[] = [];
  for (let i = 0; i < arcs.length; i++) {
    const arc = arcs[i] as Node;
    if (arc.flags & Flag.Irregular) continue;
    keys.push(arc.label as string);
    values.push(parts[arc === fields.arcs[i] ? i : fields.positionOf(arc)] as Data);
  }
  return new DataStruct(keys.slice(), values.slice());
}
