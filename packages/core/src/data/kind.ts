import type { Atom } from "./data.js";

/** A set of basic types, one bit each. */
export type Kinds = number;

export enum Kind {
  None = 0,
  Null = 1,
  Bool = 2,
  Int = 4,
  Float = 8,
  Number = 12,
  String = 16,
  Bytes = 32,
  List = 64,
  Struct = 128,
  Any = 255,
}

export type KindName = "null" | "bool" | "int" | "float" | "string" | "bytes" | "list" | "struct";

const namesByBit: readonly KindName[] = ["null", "bool", "int", "float", "string", "bytes", "list", "struct"];

export function kindNames(kinds: Kinds): KindName[] {
  return namesByBit.filter((_, bit) => (kinds & (1 << bit)) !== 0);
}

/** A set of kinds as error messages name it. */
export function describeKinds(kinds: Kinds): string {
  if (kinds === Kind.Any) return "_";
  if (kinds === Kind.None) return "_|_";
  const text = kindNames(kinds).join("|").replace("int|float", "number");
  return text.includes("|") ? `(${text})` : text;
}

export function kindOfAtom(atom: Atom): Kinds {
  switch (typeof atom) {
    case "string":
      return Kind.String;
    case "number":
    case "bigint":
      return Kind.Int;
    case "boolean":
      return Kind.Bool;
    default:
      if (atom === null) return Kind.Null;
      if (atom instanceof Uint8Array) return Kind.Bytes;
      return atom.isInteger ? Kind.Int : Kind.Float;
  }
}
