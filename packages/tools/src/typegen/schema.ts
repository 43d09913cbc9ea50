/** The type of all that a constraint allows. Where TypeScript cannot say it exactly, the type is wider. */
import type { Field, Value } from "@cuekit/core/value/index.js";
import { isDefinition, type NamedTypes, placeOf } from "./named-types.js";
import {
  arrayOf,
  intersection,
  literal,
  never,
  type Property,
  printType,
  type Type,
  union,
  unknown,
  widen,
  word,
} from "./type.js";

/** Structs and lists that are written out in one type. Definitions that refine each other could make it endless. */
const MOST_COMPOSITES = 2000;
const DEEPEST = 100;

const typesOfKinds = {
  null: word("null"),
  bool: word("boolean"),
  int: word("number"),
  float: word("number"),
  string: word("string"),
  bytes: word("Uint8Array"),
  list: arrayOf(unknown),
  struct: { kind: "object", properties: [], rest: unknown },
} satisfies Record<string, Type>;

function typeOfKinds({ kinds }: Value): Type {
  return kinds.length === Object.keys(typesOfKinds).length ? unknown : union(kinds.map((kind) => typesOfKinds[kind]));
}

/** The operands of `&`, at any depth. */
export function conjunctsOf(value: Value): Value[] {
  const operands = value.operands();
  return operands?.operator === "&" ? operands.values.flatMap(conjunctsOf) : [value];
}

/** The value of a tag differs from build to build, and may be a secret. */
function isTagged(value: Value): boolean {
  return value.attributes("tag").length > 0;
}

function compositeKind(value: Value): "struct" | "list" | undefined {
  const [kind, other] = value.kinds;
  return other === undefined && (kind === "struct" || kind === "list") ? kind : undefined;
}

export class SchemaTyper {
  private readonly named: NamedTypes;
  /** The namespace of the named types, if these are the types of data before CUE has filled it in. */
  private readonly inputs: string | undefined;
  /** The places of the structs and lists being typed. */
  private readonly enclosing = new Set<string>();
  private depth = 0;
  private composites = 0;
  /** Whether a comprehension further out may add fields to the struct being typed. */
  private isLoose = false;

  constructor(named: NamedTypes, inputs?: string) {
    this.named = named;
    this.inputs = inputs;
  }

  typeOf(value: Value): Type {
    if (this.depth === 0) this.composites = 0;
    if (this.depth > DEEPEST) return unknown;
    this.depth++;
    const type = this.nameOf(value) ?? this.writtenType(value);
    this.depth--;
    return type;
  }

  private nameOf(value: Value): Type | undefined {
    const name = this.named.referredToBy(value);
    return name === undefined ? undefined : word(this.inputs === undefined ? name : `${this.inputs}.${name}`);
  }

  private writtenType(value: Value): Type {
    const parts = conjunctsOf(value);
    const isTag = isTagged(value);
    const firm = parts.filter((part) => !part.isConditional && !(isTag && part.isConcrete));
    if (firm.length < parts.length) return this.meet(firm);
    const kind = compositeKind(value);
    // Alternatives that the default or a recursion has ruled out here may be right for other data.
    const isChoice = parts.some((part) => part.operands()?.operator === "|");
    if (kind !== undefined && value.isConcrete && !isChoice) return this.compositeType(value, parts);
    if (parts.length > 1) return this.meet(parts);

    const target = value.dereference();
    if (target !== undefined && !value.isComputed) return this.typeOf(target);
    const alternatives = value.operands()?.values;
    if (alternatives === undefined) return kind === undefined ? scalarType(value) : this.compositeType(value, parts);
    const type = union(alternatives.map((each) => this.typeOf(each)));
    return value.isComputed ? widen(type) : type;
  }

  /** A part that says only which kinds it allows is left out if another part is at least as narrow. */
  private meet(parts: readonly Value[]): Type {
    const typed = parts.map((part) => {
      const type = this.typeOf(part);
      const ofKinds = typeOfKinds(part);
      return { type, ofKinds, isPlain: printType(type) === printType(ofKinds) };
    });
    const needed = typed.filter(
      (part) =>
        !part.isPlain ||
        !typed.some(
          (other) =>
            printType(other.type) !== printType(part.type) &&
            printType(union([part.type, other.ofKinds])) === printType(part.type),
        ),
    );
    return intersection(needed.map(({ type }) => type));
  }

  private compositeType(value: Value, parts: readonly Value[]): Type {
    const place = placeOf(value);
    const names = (): Type[] => parts.flatMap((part) => this.nameOf(part) ?? []);
    if (this.enclosing.has(place) || this.composites++ > MOST_COMPOSITES) {
      return names().length > 0 ? intersection(names()) : typeOfKinds(value);
    }
    const { isComputed } = value;
    const isList = compositeKind(value) === "list";
    if (isList && isComputed) return parts.length > 1 ? this.meet(parts) : arrayOf(unknown);
    const { isLoose } = this;
    this.isLoose ||= isComputed;
    this.enclosing.add(place);
    const type = isList ? this.listType(value) : this.structType(value);
    this.enclosing.delete(place);
    this.isLoose = isLoose;
    return type;
  }

  private listType(value: Value): Type {
    const tail = value.elementType();
    return {
      kind: "list",
      elements: value.elements().map((each) => this.typeOf(each)),
      rest: tail && this.typeOf(tail),
    };
  }

  private structType(value: Value): Type {
    const properties = value.fields({ optional: true }).map((field) => this.property(field));
    const patterns = value.patterns();
    if (this.isLoose || !value.isClosed) return { kind: "object", properties, rest: unknown };
    if (patterns.length === 0) return { kind: "object", properties, rest: properties.length === 0 ? never : undefined };
    // TypeScript holds the named properties to the index signature too.
    const matched = patterns.map((pattern) => this.typeOf(pattern.value));
    const own = properties.flatMap(({ type, isOptional }) => (isOptional ? [type, word("undefined")] : [type]));
    return { kind: "object", properties, rest: union([...matched, ...own]) };
  }

  private property({ name, type, value }: Field): Property {
    const isFilledIn = this.inputs !== undefined && type === "regular" && (this.isLoose || !needsData(value));
    const isOptional = type === "optional" || value.isConditional || isFilledIn;
    return { name, isOptional, type: this.typeOf(value), docs: this.inputs === undefined ? value.docs() : [] };
  }
}

function scalarType(value: Value): Type {
  if (value.isConcrete && !value.isComputed) return literal(value.decode());
  // A recursion is an error only until data ends it.
  const isRecursive = value.kinds.length === 0 && value.diagnostics().some(({ code }) => code === "cycle");
  return isRecursive ? unknown : typeOfKinds(value);
}

/** Whether the data is sure to have to give a regular field, since CUE cannot fill it in. */
function needsData(value: Value, depth = 0): boolean {
  if (depth > DEEPEST || value.isComputed || value.default() !== undefined || isTagged(value)) return false;
  if (refersToField(value)) return false;
  if (!value.isConcrete) return true;
  return (
    value.fields().some((field) => field.type === "required" || needsData(field.value, depth + 1)) ||
    value.elements().some((element) => needsData(element, depth + 1))
  );
}

function refersToField(value: Value): boolean {
  const target = value.dereference();
  return target === undefined ? (value.operands()?.values.some(refersToField) ?? false) : !isDefinition(target);
}
