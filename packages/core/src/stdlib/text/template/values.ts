/** What a template computes with. CUE data is used as it is, and named by the types that it would have in Go. */
import { type Data, DataList, DataStruct } from "../../../data/data.js";
import { compareStrings } from "../../../data/text.js";
import { Decimal, type Int, isInt, toJsNumber } from "../../../number/index.js";
import { fail, unsupported } from "../../support/guards.js";

/** An integer that does not come from the data, where all are `int64`. */
export class Integer {
  readonly value: Int;
  readonly type: "int" | "uint8";

  constructor(value: Int, type: "int" | "uint8" = "int") {
    this.value = value;
    this.type = type;
  }
}

export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export class Complex {
  readonly real: number;
  readonly imaginary: number;

  constructor(real: number, imaginary: number) {
    this.real = real;
    this.imaginary = imaginary;
  }
}

/** Null is a field or element that holds nil. Undefined is no value at all, which is what a missing field gives. */
export type Value = Data | Integer | Float | Complex | undefined;

export function isNil(value: Value): value is null | undefined {
  return value === undefined || value === null;
}

/** Whether an int is too large for `int64`. */
export function isBig(value: Value): value is bigint {
  return typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
}

export function integerOf(value: Value): Int | undefined {
  if (value instanceof Integer) return value.value;
  return isInt(value) && !isBig(value) ? value : undefined;
}

export function floatOf(value: Value): number | undefined {
  if (value instanceof Float) return value.value;
  if (!(value instanceof Decimal)) return undefined;
  if (value.isInteger) fail("cannot convert an int that has been rounded");
  const float = toJsNumber(value);
  const fits = Number.isFinite(float) && (float !== 0 || value.coefficient === 0n);
  return fits ? float : unsupported("a float beyond the range of 64 bits in a template");
}

export function typeOf(value: Value): string {
  if (isNil(value)) return "<nil>";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (isInt(value)) return isBig(value) ? "*big.Int" : "int64";
  if (value instanceof Integer) return value.type;
  if (value instanceof Uint8Array) return "[]uint8";
  if (value instanceof DataList) return "[]interface {}";
  if (value instanceof DataStruct) return "map[string]interface {}";
  return floatOf(value) === undefined ? "complex128" : "float64";
}

export function isTrue(value: Value): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (value instanceof DataList) return value.items.length > 0;
  if (value instanceof DataStruct) return value.keys.length > 0;
  if (value instanceof Uint8Array) return value.length > 0;
  if (value instanceof Complex) return value.real !== 0 || value.imaginary !== 0;
  return (integerOf(value) ?? floatOf(value)) !== 0;
}

/** Up to this many fields, a search is quicker than an index. */
const FEW_FIELDS = 32;
const indexes = new WeakMap<DataStruct, Map<string, number>>();

export function fieldOf(struct: DataStruct, name: string): Data | undefined {
  const { keys, values } = struct;
  if (keys.length <= FEW_FIELDS) {
    const position = keys.indexOf(name);
    return position < 0 ? undefined : values[position];
  }
  let index = indexes.get(struct);
  if (index === undefined) {
    index = new Map(keys.map((key, position) => [key, position]));
    indexes.set(struct, index);
  }
  return values[index.get(name) ?? keys.length];
}

export function sortedEntries({ keys, values }: DataStruct): [string, Data][] {
  return keys
    .map((key, index): [string, Data] => [key, values[index] as Data])
    .sort(([a], [b]) => compareStrings(a, b));
}
