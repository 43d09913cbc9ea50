import type { Location, Source } from "../diagnostic/source.js";
import type { Num } from "../number/index.js";

/** A value whose only instance is itself. A `number` or `bigint` is an int; a `Decimal` is a float. */
export type Atom = null | boolean | string | Uint8Array | Num;

/** Concrete data: what decoders read, what encoders write, and what an export yields. */
export type Data = Atom | DataStruct | DataList;

/** Where decoded data came from. */
export interface Origin {
  readonly source: Source;
  /** Where the struct or list starts. */
  readonly offset: number;
  /** For a list, the offset of each element. For a struct, that of each key and then its value. */
  readonly offsets: readonly number[];
}

export class DataStruct {
  readonly keys: readonly string[];
  readonly values: readonly Data[];
  readonly origin: Origin | undefined;

  /** Keys are distinct, unless the enclosing `Document` says otherwise. */
  constructor(keys: readonly string[], values: readonly Data[], origin?: Origin) {
    this.keys = keys;
    this.values = values;
    this.origin = origin;
  }
}

export class DataList {
  readonly items: readonly Data[];
  readonly origin: Origin | undefined;

  constructor(items: readonly Data[], origin?: Origin) {
    this.items = items;
    this.origin = origin;
  }

  /** Where an element is written, if that may be as a literal. YAML output keeps the spelling of those. */
  literalAt(index: number): Location | undefined {
    return this.origin && { source: this.origin.source, offset: this.origin.offsets[index] ?? -1 };
  }
}

/** One top-level value of a data file. */
export interface Document {
  readonly data: Data;
  readonly source: Source;
  readonly offset: number;
  /** Whether some struct in it has a key twice. CUE unifies the values of such keys. */
  readonly repeatsKeys: boolean;
  /** True for a YAML file without any document. That means `*null | _`: it constrains nothing. */
  readonly isAbsent?: boolean;
}
