/**
 * The type of exported data. It has exactly the fields that are there. A scalar has the type that its schema allows, or
 * that of its kind as in JSON, so the type stays the same when a value is edited or a tag changes it.
 */
import type { Value } from "@cuekit/core/value/index.js";
import type { NamedTypes } from "./named-types.js";
import { conjunctsOf, SchemaTyper } from "./schema.js";
import { arrayOf, intersection, literal, never, type Type, union, widen, word } from "./type.js";

/** References that are followed in search of a schema. */
const MOST_HOPS = 10;

export class DataTyper {
  private readonly named: NamedTypes;
  private readonly schemas: SchemaTyper;
  private bigIntegers = 0;

  constructor(named: NamedTypes) {
    this.named = named;
    this.schemas = new SchemaTyper(named);
  }

  /** `data` is the value decoded, if it is concrete throughout. To decode each scalar by itself is slow. */
  typeOf(written: Value, data: unknown): Type {
    const value = written.default() ?? written;
    const [kind, other] = value.kinds;
    if (other === undefined && kind === "struct") return this.structType(value, written, data);
    if (other === undefined && kind === "list" && value.isConcrete) return this.listType(value, written, data);
    if (!value.isConcrete) return this.schemas.typeOf(written);
    const type = widen(literal(data === undefined ? value.decode() : data));
    if (type.kind !== "word" || type.text !== "bigint") return this.choicesOf(written) ?? type;
    this.bigIntegers++;
    return type;
  }

  /** The type of a scalar whose schema is a choice, such as `"dev" | "prod"`. */
  private choicesOf(value: Value, hops = 0): Type | undefined {
    const target = value.dereference();
    if (target?.isConcrete) return hops < MOST_HOPS ? this.choicesOf(target, hops + 1) : undefined;
    const choice = conjunctsOf(value).find((part) => part.operands()?.operator === "|" && part.kinds.length > 0);
    if (choice === undefined) return undefined;
    const kinds = new Set(choice.kinds.map((kind) => (kind === "float" ? "int" : kind)));
    return kinds.size === 1 && value.attributes("secret").length === 0 ? this.schemas.typeOf(choice) : undefined;
  }

  /** It is joined with its definitions, so that it can be passed wherever they are wanted. */
  private structType(value: Value, written: Value, data: unknown): Type {
    const before = this.bigIntegers;
    const properties = value.fields().map(({ name, value: field }) => {
      return { name, isOptional: false, type: this.typeOf(field, partOf(data, name)), docs: field.docs() };
    });
    const shape: Type = { kind: "object", properties, rest: undefined };
    // A definition says `number` where this has a `bigint`.
    if (this.bigIntegers > before) return shape;
    const names = conjunctsOf(written).flatMap((part) => this.named.referredToBy(part) ?? []);
    if (properties.length > 0) return intersection([...names.map(word), shape]);
    return names.length > 0 || value.patterns().length > 0 ? this.schemas.typeOf(written) : shape;
  }

  private listType(value: Value, written: Value, data: unknown): Type {
    const elements = value.elements();
    if (elements.length > 0)
      return arrayOf(union(elements.map((element, index) => this.typeOf(element, partOf(data, index)))));
    const parts = conjunctsOf(written).flatMap((part) => part.operands()?.values ?? [part]);
    const tail = parts.map((part) => part.elementType()).find((each) => each !== undefined);
    return arrayOf(tail === undefined ? never : this.schemas.typeOf(tail));
  }
}

function partOf(data: unknown, key: string | number): unknown {
  return (data as Record<string | number, unknown> | undefined)?.[key];
}
