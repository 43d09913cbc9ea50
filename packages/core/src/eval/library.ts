/** All that a library package needs of the evaluator: ways to declare builtins, and to read their arguments. */
import type { Data } from "../data/data.js";
import { describeKinds, Kind, type Kinds } from "../data/kind.js";
import { encodeUtf8 } from "../data/text.js";
import { type Int, type Num, truncate } from "../number/index.js";
import { Bottom } from "./bottom.js";
import { Builtin, CallError, type Operand, type Parameter, type Result } from "./builtin.js";
import { isClosed } from "./closedness.js";
import { describe } from "./describe.js";
import { toData } from "./export.js";
import type { Node } from "./node.js";
import { concrete, fieldsOf, kindsOf, nonConcrete, withDefault } from "./operand.js";
import { regularFields } from "./order.js";

export { Bottom } from "./bottom.js";
export {
  Builtin,
  CallError,
  type Library,
  type LibraryPackage,
  type Operand,
  type Parameter,
  type Result,
  Unsatisfied,
} from "./builtin.js";
export { sortComparator } from "./comparator.js";
export { describe } from "./describe.js";
/** `equal(a, b)` compares two nodes or atoms as data, with defaults taken; 1 equals 1.0. */
export { equal } from "./equal.js";
/** Whether a value is concrete throughout. */
export { isData } from "./export.js";
export { currentLocation, limitError, spend } from "./machine.js";
/** `mismatch(subject, schema, { concrete })` is why data (a node, an atom, Data or a Document) fails a schema. */
export { conflictOf, mismatch, unifies } from "./match.js";
export { Node } from "./node.js";
export { kindsOf, withDefault as defaultOf } from "./operand.js";
export { isAtom } from "./scalar.js";

type Arguments<P extends readonly Parameter<unknown>[]> = {
  [I in keyof P]: P[I] extends Parameter<infer T> ? T : never;
};

/** Declares a builtin: `fn([param.string], Kind.String, (text) => text.trim())`. */
export function fn<const P extends readonly Parameter<unknown>[]>(
  parameters: P,
  result: Kinds,
  run: (...args: Arguments<P>) => Result,
): Builtin {
  return new Builtin(parameters, result, run as unknown as Builtin["run"]);
}

export function parameter<T>(kinds: Kinds, convert: (argument: Operand) => T): Parameter<T> {
  return { kinds, isSchema: false, convert };
}

export const param = {
  bool: parameter(Kind.Bool, (argument) => argument as boolean),
  string: parameter(Kind.String, (argument) => argument as string),
  /** An int of any size. */
  integer: parameter(Kind.Int, (argument): Int => truncate(argument as Num)),
  /** An int that fits 64 bits, as a JavaScript number: a count or an index. */
  int: parameter(Kind.Int, (argument) => Number(toInt64(argument))),
  number: parameter(Kind.Number, (argument) => argument as Num),
  /** A string or bytes, as bytes. */
  bytes: parameter(Kind.String | Kind.Bytes, (argument) =>
    typeof argument === "string" ? encodeUtf8(argument) : (argument as Uint8Array),
  ),
  /** The elements, which need not be concrete. */
  list: parameter(Kind.List, (argument) => elementsOf(argument as Node)),
  struct: parameter(Kind.Struct, (argument) => argument as Node),
  /** Any value that is concrete at its top. */
  value: parameter(Kind.Any, (argument) => argument),
  /** Any value that is concrete throughout, in field order. */
  data: parameter(Kind.Any, dataOf),
  schema: { kinds: Kind.Any, isSchema: true, convert: (argument: Operand): Node => argument as Node },
} as const;

/** A list whose elements are all concrete and of one parameter type. */
export function listOf<T>(element: Parameter<T>): Parameter<T[]> {
  return parameter(Kind.List, (list) =>
    elementsOf(list as Node).map((node, index) => {
      const operand = withDefault(node);
      const kinds = kindsOf(operand);
      if (operand instanceof Bottom || (kinds & element.kinds) !== 0) return element.convert(operandOf(node));
      const [found, wanted] = [describeKinds(kinds), describeKinds(element.kinds)];
      throw new CallError(
        `invalid list element ${index}: cannot use value ${describe(operand)} (type ${found}) as ${wanted}`,
      );
    }),
  );
}

/** The concrete value of a field or element. The call fails if it has none. */
export function operandOf(node: Node): Operand {
  const value = concrete(node);
  if (value instanceof Bottom) throw new CallError(value);
  if (value === undefined) throw new CallError(nonConcrete(node));
  return value;
}

function dataOf(value: Operand): Data {
  const data = toData(value);
  if (data instanceof Bottom) throw new CallError(data);
  return data;
}

/** Whether a later unification could add a field to a struct. */
export function mayGainFields(struct: Node): boolean {
  const fields = fieldsOf(struct);
  return !isClosed(fields) || fields.constraints.length > 0;
}

export function elementsOf(list: Node): readonly Node[] {
  return fieldsOf(list).elements;
}

/** Whether more elements may follow, as in `[1, ...]`. */
export function isOpenList(list: Node): boolean {
  return fieldsOf(list).isOpenList;
}

/** The regular fields of a struct, in field order. Each node's `label` is its name. */
export function membersOf(struct: Node): readonly Node[] {
  return regularFields(fieldsOf(struct));
}

/** `cue` takes a magnitude of 64 bits, and holds it to the range of `int64`. */
export function toInt64(operand: Operand): Int {
  const value = truncate(operand as Num);
  if (typeof value === "number" || BigInt.asIntN(64, value) === value) return value;
  if ((value < 0n ? -value : value) >= 2n ** 64n) throw new CallError(`int ${value} overflows int64`);
  return value < 0n ? -(2n ** 63n) : 2n ** 63n - 1n;
}
