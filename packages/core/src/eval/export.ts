/** Turns a node into concrete data. */

import { isRegular, type Label } from "../compile/label.js";
import { Presence } from "../compile/program.js";
import { type Data, type DataList, DataStruct } from "../data/data.js";
import { Bottom, referenceCycle } from "./bottom.js";
import type { Operand } from "./builtin.js";
import { ExportedList } from "./exported-list.js";
import type { Fields } from "./fields.js";
import { finalize, plainData, problemsOf } from "./finalize.js";
import { spend } from "./machine.js";
import { Flag, Node, State } from "./node.js";
import { concrete } from "./operand.js";
import { orderedFields, orderFlags } from "./order.js";
import { presenceOf } from "./required.js";
import { incompleteValue, missingRequired } from "./validate.js";

/** The data, or the first reason why there is none. */
export function toData(value: Operand): Data | Bottom {
  return value instanceof Node ? (finalize(value) ?? dataOf(value, 0, [])) : value;
}

/** `outer` holds the order flags of the struct around the node. */
function dataOf(node: Node, outer: number, enclosing: Fields[]): Data | Bottom {
  const plain = node.state === State.Fresh ? plainData(node) : undefined;
  if (plain !== undefined) return plain;
  const value = concrete(node);
  if (value === undefined) return incompleteValue(node);
  if (!(value instanceof Node)) return value;
  const fields = value.fields as Fields;
  const isFinal = value.state === State.Finalized;
  if (!isFinal) {
    // Something within the value is asking for all of it.
    if (enclosing.includes(fields)) return referenceCycle().of(node);
    const fault = finalize(value);
    if (fault !== undefined) return fault;
    value.unifier?.noteListed();
  }
  const problem = value.fault ?? problemsOf(fields)[0];
  if (problem !== undefined) return problem;
  const order = orderWithin(outer, node, value);
  const known = order === 0 ? fields.data : order & Flag.OrderedAsClosedCopy ? fields.dataOfCopy : undefined;
  if (known !== undefined) return known;
  enclosing.push(fields);
  const data = fields.isList ? listOf(fields, order, enclosing) : structOf(fields, order, enclosing);
  enclosing.pop();
  if (!isFinal || data instanceof Bottom) return data;
  if (order === 0) fields.data = data;
  else if (order & Flag.OrderedAsClosedCopy) fields.dataOfCopy = data;
  return data;
}

/** The order flags for the fields of `holder`, which has the value of `node`. */
export function orderWithin(outer: number, node: Node, holder: Node): number {
  const isShared = holder.origin !== node.origin;
  const isCopiedToo = outer & Flag.OrderedAsClosedCopy && !(holder.flags & Flag.InDefinition);
  return orderFlags(node) | (isShared && !isCopiedToo ? 0 : outer);
}

function listOf({ elements }: Fields, order: number, enclosing: Fields[]): DataList | Bottom {
  const items = new Array<Data>(elements.length);
  spend(elements.length);
  for (let i = 0; i < elements.length; i++) {
    const item = dataOf(elements[i] as Node, order, enclosing);
    if (item instanceof Bottom) return item;
    items[i] = item;
  }
  return new ExportedList(items, elements);
}

function structOf(fields: Fields, order: number, enclosing: Fields[]): DataStruct | Bottom {
  const keys: string[] = [];
  const values: Data[] = [];
  for (const arc of orderedFields(fields, order !== 0)) {
    if (arc.presence === Presence.Optional || !isRegular(arc.label as Label)) continue;
    const value = presenceOf(arc) === Presence.Required ? missingRequired(arc) : dataOf(arc, order, enclosing);
    if (value instanceof Bottom) return value;
    keys.push(arc.label as string);
    values.push(value);
  }
  return new DataStruct(keys, values);
}
