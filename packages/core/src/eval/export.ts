/** Turns a node into concrete data. */

import { dataOfPlain } from "../compile/plain.js";
import { Presence } from "../compile/program.js";
import { type Data, type DataList, DataStruct } from "../data/data.js";
import { Bottom, referenceCycle } from "./bottom.js";
import type { Operand } from "./builtin.js";
import { exportedList } from "./exported-list.js";
import type { Fields } from "./fields.js";
import { finalize, plainExpr, problemsOf } from "./finalize.js";
import { machine, spend } from "./machine.js";
import { Flag, isDataField, Node, State } from "./node.js";
import { concrete } from "./operand.js";
import { orderedFields, orderFlags } from "./order.js";
import { presenceOf } from "./required.js";
import { incompleteValue, missingRequired } from "./validate.js";

/** In place of order flags: the fields may come in any order. */
const UNORDERED = -1;

/** The data, or the first reason why there is none. */
export function toData(value: Operand, order = 0): Data | Bottom {
  return value instanceof Node ? (finalize(value) ?? dataOf(value, order, [])) : value;
}

/** Whether `toData` would succeed. */
export function isData(value: Operand): boolean {
  return !(value instanceof Node && (finalize(value) ?? dataOf(value, UNORDERED, [])) instanceof Bottom);
}

/** `outer` holds the order flags of the struct around the node. */
function dataOf(node: Node, outer: number, enclosing: Fields[]): Data | Bottom {
  const plain = node.state === State.Fresh ? plainExpr(node) : undefined;
  if (plain !== undefined) return dataOfPlain(plain);
  const isOwn = node.state === State.Finalized && node.value === node.fields;
  const value = isOwn ? node : concrete(node);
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
    enclosing.push(fields);
  }
  const order = isOwn || outer === UNORDERED ? outer : orderWithin(outer, node, value);
  const data = value.fault ?? problemsOf(fields)[0] ?? (isFinal ? keptData : freshData)(fields, order, enclosing);
  if (!isFinal) enclosing.pop();
  return data;
}

/** A struct may be shared very many times. It is converted once, but counts towards the limit each time. */
function keptData(fields: Fields, order: number, enclosing: Fields[]): Data | Bottom {
  if (fields.data !== undefined && (order === fields.dataOrder || order === UNORDERED)) {
    spend(fields.size, fields.node);
    return fields.data;
  }
  const { steps } = machine;
  const data = freshData(fields, order, enclosing);
  if (data instanceof Bottom) return data;
  fields.data = data;
  fields.dataOrder = order;
  fields.size = machine.steps - steps;
  return data;
}

function freshData(fields: Fields, order: number, enclosing: Fields[]): Data | Bottom {
  return fields.isList ? listOf(fields, order, enclosing) : structOf(fields, order, enclosing);
}

/** The order flags for the fields of `holder`, which has the value of `node`. */
export function orderWithin(outer: number, node: Node, holder: Node): number {
  const isShared = holder.origin !== node.origin;
  const isCopiedToo = outer & Flag.OrderedAsClosedCopy && !(holder.flags & Flag.InDefinition);
  return orderFlags(node) | (isShared && !isCopiedToo ? outer & Flag.OrderedForYaml : outer);
}

/** Most children are finished strings, numbers and booleans. */
function childData(child: Node, order: number, enclosing: Fields[]): Data | Bottom {
  const { value } = child;
  return typeof value !== "object" && child.waitsOn === undefined ? value : dataOf(child, order, enclosing);
}

function listOf({ elements, node }: Fields, order: number, enclosing: Fields[]): DataList | Bottom {
  const items = new Array<Data>(elements.length);
  spend(elements.length, node);
  for (let i = 0; i < elements.length; i++) {
    const item = childData(elements[i] as Node, order, enclosing);
    if (typeof item === "object" && item instanceof Bottom) return item;
    items[i] = item;
  }
  return exportedList(items, elements);
}

function structOf(fields: Fields, order: number, enclosing: Fields[]): DataStruct | Bottom {
  const arcs = order === UNORDERED ? fields.arcs : orderedFields(fields, order);
  const keys = new Array<string>(arcs.length);
  const values = new Array<Data>(arcs.length);
  let count = 0;
  spend(arcs.length, fields.node);
  for (let i = 0; i < arcs.length; i++) {
    const arc = arcs[i] as Node;
    if (!isDataField(arc)) continue;
    if (arc.presence === Presence.Required && presenceOf(arc) === Presence.Required) return missingRequired(arc);
    const value = childData(arc, order, enclosing);
    if (typeof value === "object" && value instanceof Bottom) return value;
    keys[count] = arc.label as string;
    values[count++] = value;
  }
  if (count < arcs.length) {
    keys.length = count;
    values.length = count;
  }
  return new DataStruct(keys, values);
}
