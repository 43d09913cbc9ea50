/** The functions that a template can call. */
import { DataList, DataStruct } from "../../../data/data.js";
import { fail } from "../../support/guards.js";
import { escapeQuery } from "../../support/percent.js";
import { bytesWithStrays, textWithStrays } from "../../support/stray-bytes.js";
import { isEqual, isLess } from "./compare.js";
import { escapeHtml, escapeJavaScript } from "./escape.js";
import { print, printf, println } from "./print.js";
import { fieldOf, Integer, integerOf, isNil, isTrue, typeOf, type Value } from "./values.js";

export interface TemplateFunction {
  readonly arity: number;
  readonly isVariadic: boolean;
  /** The first argument with this truth is the result, and the rest are not evaluated. */
  readonly stopsAt: boolean | undefined;
  readonly run: (args: readonly Value[]) => Value;
}

function fixed(arity: number, run: (a: Value, b: Value) => Value): TemplateFunction {
  return { arity, isVariadic: false, stopsAt: undefined, run: (args) => run(args[0], args[1]) };
}

function variadic(arity: number, run: TemplateFunction["run"], stopsAt?: boolean): TemplateFunction {
  return { arity, isVariadic: true, stopsAt, run };
}

function escaper(escapeText: (text: string) => string): TemplateFunction {
  return variadic(0, (args) => escapeText(print(args.map((value) => value ?? "<no value>"))));
}

/** What can be indexed by position. */
function elementsOf(value: Value, action: string): Uint8Array | readonly Value[] {
  if (value instanceof DataList) return value.items;
  if (value instanceof Uint8Array) return value;
  if (typeof value === "string") return bytesWithStrays(value);
  return fail(isNil(value) ? `${action} of untyped nil` : `can't take ${action} of type ${typeOf(value)}`);
}

function positionOf(value: Value, last: number): number {
  const position = integerOf(value) ?? fail(`cannot index slice/array with type ${typeOf(value)}`);
  return position >= 0 && position <= last ? Number(position) : fail(`index out of range: ${position}`);
}

function indexOnce(item: Value, key: Value): Value {
  if (item instanceof DataStruct)
    return typeof key === "string"
      ? (fieldOf(item, key) ?? null)
      : fail(`value has type ${typeOf(key)}; should be string`);
  const elements = elementsOf(item, "index");
  const element = elements[positionOf(key, elements.length - 1)];
  return elements instanceof Uint8Array ? new Integer(element as number, "uint8") : element;
}

function index([item, ...keys]: readonly Value[]): Value {
  return isNil(item) ? fail("index of untyped nil") : keys.reduce(indexOnce, item);
}

function slice([item, ...bounds]: readonly Value[]): Value {
  const elements = elementsOf(item, "slice");
  if (bounds.length > (typeof item === "string" ? 2 : 3)) fail(`too many slice indexes: ${bounds.length}`);
  const [start = 0, end = elements.length, capacity = end] = bounds.map((bound) => positionOf(bound, elements.length));
  if (start > end) fail(`invalid slice index: ${start} > ${end}`);
  if (end > capacity) fail(`invalid slice index: ${end} > ${capacity}`);
  if (item instanceof DataList) return new DataList(item.items.slice(start, end));
  const bytes = (elements as Uint8Array).subarray(start, end);
  return typeof item === "string" ? textWithStrays(bytes) : bytes;
}

function isAtMost(a: Value, b: Value): boolean {
  return isLess(a, b) || isEqual(a, b);
}

function equalsAny([value, ...others]: readonly Value[]): boolean {
  return others.length === 0 ? fail("missing argument for comparison") : others.some((other) => isEqual(value, other));
}

export const functions: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries({
    and: variadic(1, (args) => args.at(-1), false),
    call: variadic(1, ([callee]) => fail(`non-function of type ${typeOf(callee)}`)),
    eq: variadic(1, equalsAny),
    ge: fixed(2, (a, b) => !isLess(a, b)),
    gt: fixed(2, (a, b) => !isAtMost(a, b)),
    html: escaper(escapeHtml),
    index: variadic(1, index),
    js: escaper(escapeJavaScript),
    le: fixed(2, isAtMost),
    len: fixed(1, (item) => new Integer((item instanceof DataStruct ? item.keys : elementsOf(item, "len")).length)),
    lt: fixed(2, isLess),
    ne: fixed(2, (a, b) => !isEqual(a, b)),
    not: fixed(1, (value) => !isTrue(value)),
    or: variadic(1, (args) => args.at(-1), true),
    print: variadic(0, print),
    printf: variadic(1, ([format, ...args]) =>
      typeof format === "string"
        ? printf(format, args)
        : fail(`wrong type for value; expected string; got ${typeOf(format)}`),
    ),
    println: variadic(0, println),
    slice: variadic(1, slice),
    urlquery: escaper(escapeQuery),
  }),
);
