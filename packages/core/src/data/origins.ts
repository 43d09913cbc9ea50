import type { Location, Source } from "../diagnostic/source.js";

/** Where a struct or list starts, and where its members do. */
export interface Origin extends Location {
  /** For a list, the offset of each element. For a struct, that of each key and then its value. */
  readonly offsets: readonly number[];
}

/** The origins of all the structs and lists of one text. As objects they would outweigh the data, so they are packed. */
export class Origins {
  readonly source: Source;
  /** For each, its own offset and then those of its members. */
  private packed: Int32Array = new Int32Array(16);
  private size = 0;
  /** The offsets of the members of those that are still being read. */
  private pending: Int32Array = new Int32Array(16);
  private pendingSize = 0;

  constructor(source: Source) {
    this.source = source;
  }

  addMember(offset: number): void {
    if (this.pendingSize === this.pending.length) this.pending = grown(this.pending, this.pendingSize);
    this.pending[this.pendingSize++] = offset;
  }

  /** Makes an origin of the last `count` member offsets, and returns its key. */
  close(offset: number, count: number): number {
    const key = this.size;
    this.size += 1 + count;
    this.pendingSize -= count;
    if (this.size > this.packed.length) this.packed = grown(this.packed, this.size);
    const { packed, pending, pendingSize } = this;
    packed[key] = offset;
    for (let index = 0; index < count; index++) packed[key + 1 + index] = pending[pendingSize + index] as number;
    return key;
  }

  /** Makes an origin in one step, and returns its key. */
  add(offset: number, offsets: readonly number[]): number {
    for (const member of offsets) this.addMember(member);
    return this.close(offset, offsets.length);
  }

  memberOffset(key: number, index: number): number {
    return this.packed[key + 1 + index] as number;
  }

  get(key: number, count: number): Origin {
    const offsets: number[] = [];
    for (let index = 0; index < count; index++) offsets.push(this.memberOffset(key, index));
    return { source: this.source, offset: this.packed[key] as number, offsets };
  }
}

function grown(array: Int32Array, size: number): Int32Array {
  const larger = new Int32Array(2 * size);
  larger.set(array);
  return larger;
}
