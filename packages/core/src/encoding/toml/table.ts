import type { Atom, Data } from "../../data/data.js";
import type { Reader } from "../reader.js";

/** A key of a table, or an element of an array. */
export interface Entry {
  readonly keyOffset: number;
  readonly offset: number;
  readonly value: Atom | Table | Entry[];
  /** How the key itself was defined. One that has only been passed through on the way to another is `implied`. */
  definition: "implied" | "assignment" | "table" | "table array";
}

export type Table = Map<string, Entry>;

export function toData({ value, offset }: Entry, reader: Reader): Data {
  if (!Array.isArray(value) && !(value instanceof Map)) return value;
  const members: Data[] = [];
  for (const entry of value.values()) {
    if (value instanceof Map) reader.member(entry.keyOffset, members.length);
    reader.member(entry.offset, members.length);
    members.push(toData(entry, reader));
  }
  return value instanceof Map
    ? reader.finishStruct(offset, [...value.keys()], members)
    : reader.finishList(offset, members);
}
