import type { Location, Source } from "../diagnostic/source.js";
import type { Num } from "../number/index.js";
import type { Origin, Origins } from "./origins.js";

/** A value whose only instance is itself. A `number` or `bigint` is an int; a `Decimal` is a float. */
export type Atom = null | boolean | string | Uint8Array | Num;

/** Concrete data: what decoders read, what encoders write, and what an export yields. */
export type Data = Atom | DataStruct | DataList;

export class DataStruct {
  readonly keys: readonly string[];
  readonly values: readonly Data[];
  private readonly origins: Origins | undefined;
  private readonly originKey: number;

  /** Keys are distinct, unless the enclosing `Document` says otherwise. */
  constructor(keys: readonly string[], values: readonly Data[], origins?: Origins, originKey = 0) {
    this.keys = keys;
    this.values = values;
    this.origins = origins;
    this.originKey = originKey;
  }

  /** Where it was decoded from. It is unpacked on each use. */
  get origin(): Origin | undefined {
    return this.origins?.get(this.originKey, 2 * this.keys.length);
  }
}

export class DataList {
  readonly items: readonly Data[];
  private readonly origins: Origins | undefined;
  private readonly originKey: number;

  constructor(items: readonly Data[], origins?: Origins, originKey = 0) {
    this.items = items;
    this.origins = origins;
    this.originKey = originKey;
  }

  /** Where it was decoded from. It is unpacked on each use. */
  get origin(): Origin | undefined {
    return this.origins?.get(this.originKey, this.items.length);
  }

  /** Where an element is written, if that may be as a literal. YAML output keeps the spelling of those. */
  literalAt(index: number): Location | undefined {
    const { origins } = this;
    return origins && { source: origins.source, offset: origins.memberOffset(this.originKey, index) };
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
