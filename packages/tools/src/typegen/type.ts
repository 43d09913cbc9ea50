/** TypeScript types, simplified as they are built, and their text. */

export type Type =
  /** A keyword, a name or a literal. `base` is the keyword that a literal is an instance of. */
  | { readonly kind: "word"; readonly text: string; readonly base?: string }
  | { readonly kind: "|" | "&"; readonly members: readonly Type[] }
  | { readonly kind: "list"; readonly elements: readonly Type[]; readonly rest: Type | undefined }
  | { readonly kind: "object"; readonly properties: readonly Property[]; readonly rest: Type | undefined };

export interface Property {
  readonly name: string;
  readonly isOptional: boolean;
  readonly type: Type;
  readonly docs: readonly string[];
}

export function word(text: string): Type {
  return { kind: "word", text };
}

export const unknown: Type = word("unknown");
export const never: Type = word("never");

export function arrayOf(rest: Type): Type {
  return { kind: "list", elements: [], rest };
}

export function literal(atom: unknown): Type {
  if (atom instanceof Uint8Array) return word("Uint8Array");
  if (atom === null) return word("null");
  if (typeof atom === "number" && !Number.isFinite(atom)) return word("number");
  return { kind: "word", text: typeof atom === "bigint" ? `${atom}n` : JSON.stringify(atom), base: typeof atom };
}

/** The type with each literal replaced by its keyword. */
export function widen(type: Type): Type {
  if (type.kind === "|") return union(type.members.map(widen));
  return type.kind === "word" && type.base !== undefined ? word(type.base) : type;
}

export function union(types: readonly Type[]): Type {
  const members = distinct("|", types);
  if (members.has("unknown")) return unknown;
  if (members.has("true") && members.has("false")) members.set("boolean", word("boolean"));
  members.delete("never");
  const isCovered = (type: Type): boolean => type.kind === "word" && members.has(type.base ?? "");
  return joined(
    "|",
    [...members.values()].filter((type) => !isCovered(type)),
  );
}

export function intersection(types: readonly Type[]): Type {
  const members = distinct("&", types);
  members.delete("unknown");
  return joined("&", [...members.values()]);
}

function distinct(kind: "|" | "&", types: readonly Type[]): Map<string, Type> {
  const flat = types.flatMap((type) => (type.kind === kind ? type.members : [type]));
  return new Map(flat.map((type) => [printType(type), type]));
}

function joined(kind: "|" | "&", members: readonly Type[]): Type {
  return members.length > 1 ? { kind, members } : (members[0] ?? (kind === "|" ? never : unknown));
}

/** Types are compared by their text, at each level of nesting. */
const texts = new WeakMap<Type, string>();

export function printType(type: Type): string {
  const text = texts.get(type) ?? textOf(type);
  texts.set(type, text);
  return text;
}

function textOf(type: Type): string {
  switch (type.kind) {
    case "word":
      return type.text;
    case "|":
    case "&":
      return type.members.map(printOperand).join(` ${type.kind} `);
    case "list": {
      const rest = type.rest === undefined ? undefined : `${printOperand(type.rest)}[]`;
      if (type.elements.length === 0) return rest ?? "[]";
      return `[${[...type.elements.map(printType), ...(rest === undefined ? [] : [`...${rest}`])].join(", ")}]`;
    }
    case "object": {
      const rest = type.rest === undefined ? [] : [`[key: string]: ${printType(type.rest)};`];
      const body = [...type.properties.map(printProperty), ...rest].join("\n");
      return body === "" ? "{}" : `{\n${indent(body)}\n}`;
    }
  }
}

function printOperand(type: Type): string {
  return "members" in type ? `(${printType(type)})` : printType(type);
}

function printProperty({ name, isOptional, type, docs }: Property): string {
  return `${printDocs(docs)}${printName(name)}${isOptional ? "?" : ""}: ${printType(type)};`;
}

/** The name of a property or an export, in quotes unless it is a plain word. */
export function printName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

/** A doc comment with its line end, or nothing. */
export function printDocs(docs: readonly string[]): string {
  if (docs.length === 0) return "";
  const lines = docs.join("\n\n").replaceAll("*/", "*\\/").split("\n");
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

export function indent(text: string): string {
  return `  ${text.replaceAll("\n", "\n  ")}`;
}
