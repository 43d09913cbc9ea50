import { type Data, DataList, DataStruct } from "../../data/data.js";
import { limitError, limits } from "../../diagnostic/limits.js";
import { Cursor, isBlank } from "./cursor.js";
import { keyOfScalar, Scalar, tagOf, valueOfScalar } from "./resolve.js";

export type Node = Scalar | DataStruct | DataList;

/** The anchor and the tag before a node. */
export interface Properties {
  readonly offset: number;
  anchor: Anchor | undefined;
  tag: string | undefined;
}

interface Anchor {
  readonly name: string;
  /** Absent until the node has been read to its end. */
  node: Node | undefined;
  /** The values in the node and its levels of nesting. Until it ends, these hold the counters as they were before it. */
  size: number;
  height: number;
}

const standardPrefix = "tag:yaml.org,2002:";
export const uriPattern = /[-\w;/?:@&=+$,.!~*'()[\]%]*/y;

/** Turns nodes into data: anchors and aliases, tags, keys and merges. */
export class Composer extends Cursor {
  /** The prefixes that `%TAG` has given to handles in this document. */
  readonly handles = new Map<string, string>();
  /** The values that aliases have added to this document. */
  expansion = 0;
  /** As in `cue`, an anchor lasts beyond its document. */
  private readonly anchors = new Map<string, Anchor>();
  private valueCount = 0;
  private deepest = 0;
  private anchorRepeatsKeys = false;

  override descend(): void {
    super.descend();
    if (this.depth > this.deepest) this.deepest = this.depth;
  }

  value(node: Node): Data {
    this.valueCount++;
    return node instanceof Scalar ? valueOfScalar(this, node) : node;
  }

  /** Reads an anchor or a tag, and adds it to those of the same node. */
  property(before: Properties | undefined, isAnchor: boolean): Properties {
    const properties = before ?? { offset: this.offset, anchor: undefined, tag: undefined };
    if (properties[isAnchor ? "anchor" : "tag"] !== undefined) this.repeatedProperty(this.offset);
    if (isAnchor) {
      properties.anchor = { name: this.name(), node: undefined, size: this.valueCount, height: this.deepest };
      this.anchors.set(properties.anchor.name, properties.anchor);
      this.deepest = this.depth;
    } else {
      properties.tag = this.tag();
    }
    this.canStartBlock = false;
    return properties;
  }

  repeatedProperty(offset: number): never {
    this.offset = offset;
    return this.misfit("did not find expected key", 0, "a node has at most one anchor and one tag");
  }

  /** Gives a finished node its properties. The tag of a collection means nothing. */
  apply(properties: Properties | undefined, plain: Node): Node {
    if (properties === undefined) return plain;
    const { anchor, tag } = properties;
    const isTagged = plain instanceof Scalar && tag !== undefined && tag !== "!";
    const node = isTagged ? new Scalar(plain.text, plain.isPlain, plain.offset, tag) : plain;
    if (anchor !== undefined) {
      const outerDeepest = anchor.height;
      Object.assign(anchor, { node, size: this.valueCount - anchor.size, height: this.deepest - this.depth });
      this.deepest = Math.max(this.deepest, outerDeepest);
      this.anchorRepeatsKeys ||= this.repeatsKeys;
    }
    return node;
  }

  alias(): Node {
    const start = this.offset;
    const name = this.name();
    const anchor = this.anchors.get(name) ?? this.fail(`unknown anchor '${name}' referenced`, start);
    if (anchor.node === undefined) this.fail(`anchor "${name}" value contains itself`, start);
    this.valueCount += anchor.size;
    this.expansion += anchor.size;
    if (this.expansion > limits.aliasExpansion) {
      throw limitError(
        `aliases expand to more than the limit of ${limits.aliasExpansion} values`,
        "aliasExpansion",
        this,
      );
    }
    this.deepest = Math.max(this.deepest, this.depth + anchor.height);
    if (this.deepest > limits.nestingDepth) throw this.tooDeep(this.deepest);
    this.repeatsKeys ||= this.anchorRepeatsKeys;
    this.canStartBlock = false;
    return anchor.node;
  }

  private name(): string {
    this.offset++;
    const name = this.take(/[\w-]*/y);
    const isEnded = isBlank(this.codeAt(this.offset)) || "?:,]}%@`".includes(this.text.charAt(this.offset));
    if (name === "" || !isEnded) this.fail("did not find expected alphabetic or numeric character");
    return name;
  }

  private tag(): string {
    const start = this.offset;
    const handle = this.take(/!<|![\w-]*!|!/y);
    const suffix = this.take(uriPattern);
    if (suffix === "" && handle !== "!") this.fail("did not find expected tag URI");
    if (handle === "!<" && this.take(/>/y) === "") this.fail("did not find the expected '>'");
    if (!isBlank(this.codeAt(this.offset))) this.fail("did not find expected whitespace or line break");
    if (suffix === "") return "!";

    const usual = handle === "!<" ? "" : handle === "!!" ? standardPrefix : handle === "!" ? handle : undefined;
    const prefix = this.handles.get(handle) ?? usual ?? this.misfit("found undefined tag handle", start);
    const tag = (prefix + suffix).replace(/%([\da-fA-F]{2})/g, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    return tag.startsWith(standardPrefix) ? `!!${tag.slice(standardPrefix.length)}` : tag;
  }
}

/** The entries of one mapping. */
export class Mapping {
  private readonly composer: Composer;
  private readonly offset: number;
  private readonly keys: string[] = [];
  private readonly values: Data[] = [];
  private readonly offsets: number[] = [];
  /** Where each key is, from the first merge on. As in `cue`, an entry then replaces an earlier one. */
  private indices: Map<string, number> | undefined = undefined;

  constructor(composer: Composer, offset: number) {
    this.composer = composer;
    this.offset = offset;
  }

  add(key: Node, keyOffset: number, value: Node, valueOffset: number): void {
    const { composer } = this;
    if (!(key instanceof Scalar)) {
      composer.fail(
        `invalid map key: ${key instanceof DataList ? "!!seq" : "!!map"}`,
        keyOffset,
        "a key must be a scalar",
      );
    } else if (key.text === "<<" && tagOf(key) === "!!merge") {
      const sources = value instanceof DataList ? value.items.toReversed() : [value];
      this.indices ??= new Map(this.keys.map((name, index) => [name, index] as const).reverse());
      for (const source of sources) this.merge(source, valueOffset);
    } else {
      this.set(keyOfScalar(composer, key), keyOffset, composer.value(value), valueOffset);
    }
  }

  finish(): DataStruct {
    const { composer } = this;
    for (const offset of this.offsets) composer.member(offset, 0);
    return composer.finishStruct(this.offset, this.keys, this.values);
  }

  private merge(source: Node | Data, offset: number): void {
    if (!(source instanceof DataStruct)) {
      this.composer.fail("map merge requires map or sequence of maps as the value", offset);
    }
    const offsets = source.origin?.offsets ?? [];
    for (const [index, key] of source.keys.entries()) {
      this.set(key, offsets[2 * index] ?? offset, source.values[index] as Data, offsets[2 * index + 1] ?? offset);
    }
  }

  private set(key: string, keyOffset: number, value: Data, valueOffset: number): void {
    const index = this.indices?.get(key) ?? this.keys.length;
    this.indices?.set(key, index);
    this.composer.spend(index);
    this.keys[index] = key;
    this.values[index] = value;
    this.offsets[2 * index] = keyOffset;
    this.offsets[2 * index + 1] = valueOffset;
  }
}
