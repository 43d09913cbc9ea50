// Packer's types, block specifications and values (the cty and hcldec libraries), in their wire forms.
import * as gob from "./gob.js";
import { type Fields, isFields } from "./rpc.js";

export type AttributeType = "string" | "bool" | "list";

export interface Attribute {
  /** A list is always one of strings. */
  readonly type: AttributeType;
  readonly required?: boolean;
}

const cty = "github.com/zclconf/go-cty/cty";

/** A cty type travels as a gob stream of its own, inside the stream that mentions it. */
const nestedType = gob.opaque("Type");
const typeStream = gob.struct("gobType", { Impl: gob.boxed });
const primitiveType = gob.struct("primitiveType", { Kind: gob.uint });
const listType = gob.struct("typeList", { ElementTypeT: nestedType });
const objectType = gob.struct("typeObject", { AttrTypes: gob.map("AttrTypes", nestedType) });
const attributeSpec = gob.struct("AttrSpec", { Name: gob.string, Type: nestedType, Required: gob.bool });
const valueStream = gob.struct("gobValue", { Ty: nestedType, V: gob.boxed });

function encodeType(type: AttributeType): Uint8Array {
  const Impl =
    type === "list"
      ? gob.box(`${cty}.typeList`, listType, { ElementTypeT: encodeType("string") })
      : gob.box(`${cty}.primitiveType`, primitiveType, { Kind: (type === "bool" ? "B" : "S").charCodeAt(0) });
  return gob.encode(typeStream, { Impl });
}

/** The attributes that a block takes, or that a data source gives. */
export function encodeSpec(attributes: Readonly<Record<string, Attribute>>): Uint8Array {
  const specs = mapValues(attributes, ({ type, required = false }, Name) =>
    gob.box("*hcldec.AttrSpec", attributeSpec, { Name, Type: encodeType(type), Required: required }),
  );
  return gob.encode(gob.map("ObjectSpec", gob.boxed), specs);
}

/** An object whose attributes are all strings. */
export function encodeObject(attributes: Readonly<Record<string, string>>): Uint8Array {
  const AttrTypes = mapValues(attributes, () => encodeType("string"));
  const Ty = gob.encode(typeStream, { Impl: gob.box(`${cty}.typeObject`, objectType, { AttrTypes }) });
  const values = mapValues(attributes, (text) => gob.box("string", gob.string, text));
  const V = gob.box("map[string]interface {}", gob.map("Attributes", gob.boxed), values);
  return gob.encode(gob.opaque("Value"), gob.encode(valueStream, { Ty, V }));
}

/** An HCL block, which arrives as JSON beside its type. Attributes that are not set are null. */
export function decodeBlock(bytes: Uint8Array): Fields {
  const typed = parseJson(new TextDecoder().decode(bytes));
  if (isFields(typed) && isFields(typed.value)) return typed.value;
  throw new Error("Packer sent a malformed block");
}

/** Drops the parser's message, which would quote the user's values. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function mapValues<T, U>(record: Readonly<Record<string, T>>, change: (value: T, key: string) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}
