import { type Atom, type Data, DataList, DataStruct } from "../../data/data.js";
import type { Source } from "../../diagnostic/source.js";

/** A key of a table, or an element of an array. */
export interface Entry {
  readonly keyOffset: number;
  readonly offset: number;
  readonly value: Atom | Table | Entry[];
  /** How the key itself was defined. One that has only been passed through on the way to another is `implied`. */
  definition: "implied" | "assignment" | "table" | "table array";
}

export type Table = Map<string, Entry>;

export function toData({ value, offset }: Entry, source: Source): Data {
  if (Array.isArray(value)) {
    const items = value.map((entry) => toData(entry, source));
    return new DataList(items, { source, offset, offsets: value.map((entry) => entry.offset) });
  }
  if (!(value instanceof Map)) return value;
  const values: Data[] = [];
  const offsets: number[] = [];
  for (const entry of value.values()) {
    values.push(toData(entry, source));
    offsets.push(entry.keyOffset, entry.offset);
  }
  return new DataStruct([...value.keys()], values, { source, offset, offsets });
}
