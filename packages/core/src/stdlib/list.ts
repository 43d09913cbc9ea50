import { DataList } from "../data/data.js";
import { describeKinds, Kind } from "../data/kind.js";
import { compareStrings } from "../data/text.js";
import {
  Bottom,
  type Builtin,
  CallError,
  defaultOf,
  describe,
  elementsOf,
  equal,
  fn,
  isAtom,
  isData,
  isOpenList,
  kindsOf,
  type LibraryPackage,
  listOf,
  mayGainFields,
  membersOf,
  mismatch,
  Node,
  type Operand,
  operandOf,
  param,
  parameter,
  sortComparator,
  spend,
  Unsatisfied,
  unifies,
} from "../eval/library.js";
import { add, compare, divide, isNum, multiply, type Num, subtract, toJsNumber } from "../number/index.js";
import { checkListLength, checkRepeatCount, fail } from "./support/guards.js";
import { intIfWhole } from "./support/whole.js";

const { list, int, number, schema } = param;
const listNode = parameter(Kind.List, (argument) => argument as Node);

const source = `package list

Comparer: {T: _, x: T, y: T, less: bool}
Ascending: {T: number | string, x: T, y: T, less: x < y}
Descending: {T: number | string, x: T, y: T, less: x > y}
`;

function aggregate(compute: (values: readonly Num[]) => Num): Builtin {
  return fn([listOf(number)], Kind.Number, (values) => intIfWhole(compute(values)));
}

function nonEmpty(values: readonly Num[]): readonly Num[] {
  return values.length > 0 ? values : fail("empty list");
}

function sum(values: readonly Num[]): Num {
  return values.reduce((total, value) => add(total, value), 0);
}

function range(start: Num, limit: Num, step: Num): DataList {
  const direction = compare(step, 0);
  if (direction === 0) fail("step must be non zero");
  if (compare(start, limit) === direction) {
    fail(
      direction > 0
        ? "end must be greater than start when step is positive"
        : "end must be less than start when step is negative",
    );
  }
  checkListLength(toJsNumber(divide(subtract(limit, start), step)));
  const items: Num[] = [];
  // A step that is lost in rounding never gets there.
  for (let value = start; compare(limit, value) === direction; value = add(value, step))
    checkListLength(items.push(intIfWhole(value)));
  spend(items.length);
  return new DataList(items);
}

function index(position: number): number {
  return position < 0 ? fail("negative index") : position;
}

function slice(items: readonly Node[], start: number, end: number): Node[] {
  if (index(start) > end) fail(`invalid index: ${start} > ${end}`);
  return end > items.length ? fail("slice bounds out of range") : items.slice(start, end);
}

function itemsOf(value: Operand): readonly Node[] {
  const kinds = kindsOf(value);
  return kinds === Kind.List
    ? elementsOf(value as Node)
    : fail(`cannot use value ${describe(value)} (type ${describeKinds(kinds)}) as list`);
}

function concat(lists: readonly (readonly Node[])[]): Node[] {
  checkListLength(lists.reduce((length, items) => length + items.length, 0));
  return lists.flat();
}

function flatten(items: readonly Node[], depth: number, flat: Operand[]): Operand[] {
  spend(items.length);
  for (const item of items) {
    const value = defaultOf(item);
    if (depth !== 0 && value instanceof Node && kindsOf(value) === Kind.List)
      flatten(elementsOf(value), depth - 1, flat);
    else checkListLength(flat.push(value instanceof Node || isAtom(value) ? value : item));
  }
  return flat;
}

/** Unlike `==`, this tells 1 from 1.0. */
function same(a: Operand, b: Operand): boolean {
  return equal(a, b, true);
}

/** Values that are the same have the same summary, and most others do not. */
function summaryOf(node: Node): string {
  const value = defaultOf(node);
  if (!(value instanceof Node)) return isAtom(value) ? String(isNum(value) ? toJsNumber(value) : value) : "";
  if (!isData(value)) return "";
  const parts =
    kindsOf(value) === Kind.List ? elementsOf(value).map(summaryOf) : membersOf(value).map(summaryOf).sort();
  spend(parts.length);
  return `(${parts})`;
}

/** Whether a later unification could tell a value from its twin, as `cue` judges it. */
function mayChange(item: Node): boolean {
  const value = defaultOf(item);
  return !isData(item) || (value instanceof Node && (kindsOf(value) === Kind.List || mayGainFields(value)));
}

function uniqueItems(items: readonly Node[]): true {
  const groups = new Map<string, number[]>();
  for (const [position, item] of items.entries()) {
    const key = summaryOf(item);
    const group = groups.get(key) ?? [];
    spend(group.length);
    const earlier = group.find((other) => same(items[other] as Node, item));
    if (earlier !== undefined) {
      throw new Unsatisfied(`equal value (${describe(item)}) at position ${earlier} and ${position}`, mayChange(item));
    }
    group.push(position);
    groups.set(key, group);
  }
  return true;
}

function matchN(items: readonly Node[], wanted: Node, pattern: Node): true {
  const count = items.filter((item) => unifies(item, pattern)).length;
  if (mismatch(count, wanted, { concrete: true }) === undefined) return true;
  throw new Unsatisfied(`number of matched elements is ${count}: does not satisfy ${describe(wanted)}`);
}

function sort(items: readonly Node[], comparer: Node): Node[] {
  return mergeSort(items, sortComparator(comparer));
}

/** Stable, and it asks `less` once for each comparison, where the host's sort would have to ask twice. */
function mergeSort(items: readonly Node[], less: (a: Node, b: Node) => boolean): Node[] {
  if (items.length < 2) return [...items];
  const left = mergeSort(items.slice(0, items.length >> 1), less);
  const right = mergeSort(items.slice(items.length >> 1), less);
  const merged: Node[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    merged.push((less(right[j] as Node, left[i] as Node) ? right[j++] : left[i++]) as Node);
  }
  return merged.concat(left.slice(i), right.slice(j));
}

function isSorted<T>(items: readonly T[], less: (a: T, b: T) => boolean): boolean {
  return items.every((item, position) => position === 0 || !less(item, items[position - 1] as T));
}

function isSortedBy(items: readonly Node[], comparer: Node): boolean {
  try {
    return isSorted(items, sortComparator(comparer));
  } catch (error) {
    if (error instanceof CallError && error.reason instanceof Bottom && !error.reason.isAbsence) return false;
    throw error;
  }
}

export default function lists(): LibraryPackage {
  return {
    source,
    members: {
      Avg: aggregate((values) => divide(sum(nonEmpty(values)), values.length)),
      Concat: fn([list], Kind.List, (parts) => concat(parts.map((part) => itemsOf(operandOf(part))))),
      Contains: fn([list, param.value], Kind.Bool, (items, value) => items.some((item) => same(item, value))),
      Drop: fn([list, int], Kind.List, (items, count) => items.slice(index(count))),
      FlattenN: fn([param.value, int], Kind.List, (value, depth) => flatten(itemsOf(value), depth, [])),
      IsSorted: fn([list, schema], Kind.Bool, isSortedBy),
      IsSortedStrings: fn([listOf(param.string)], Kind.Bool, (items) =>
        isSorted(items, (a, b) => compareStrings(a, b) < 0),
      ),
      MatchN: fn([list, schema, schema], Kind.Bool, matchN),
      Max: aggregate((values) => nonEmpty(values).reduce((best, value) => (compare(value, best) > 0 ? value : best))),
      MaxItems: fn([list, int], Kind.Bool, ({ length }, most) => {
        if (length <= most) return true;
        throw new Unsatisfied(`len(list) > MaxItems(${most}) (${length} > ${most})`);
      }),
      Min: aggregate((values) => nonEmpty(values).reduce((best, value) => (compare(value, best) < 0 ? value : best))),
      MinItems: fn([listNode, int], Kind.Bool, (node, least) => {
        const { length } = elementsOf(node);
        if (length >= least) return true;
        throw new Unsatisfied(`len(list) < MinItems(${least}) (${length} < ${least})`, isOpenList(node));
      }),
      Product: aggregate((values) => values.reduce((total, value) => multiply(total, value), 1)),
      Range: fn([number, number, number], Kind.List, range),
      Repeat: fn([list, int], Kind.List, (items, count) => {
        checkRepeatCount(count);
        checkListLength(items.length * count);
        return concat(Array.from({ length: count }, () => items));
      }),
      Reverse: fn([list], Kind.List, (items) => items.toReversed()),
      Slice: fn([list, int, int], Kind.List, slice),
      Sort: fn([list, schema], Kind.List, sort),
      SortStable: fn([list, schema], Kind.List, sort),
      SortStrings: fn([listOf(param.string)], Kind.List, (items) => new DataList(items.sort(compareStrings))),
      Sum: aggregate(sum),
      Take: fn([list, int], Kind.List, (items, count) => items.slice(0, index(count))),
      UniqueItems: fn([list], Kind.Bool, uniqueItems),
    },
  };
}
