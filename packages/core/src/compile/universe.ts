import { Kind, type Kinds } from "../data/kind.js";
import type { Source } from "../diagnostic/source.js";
import { type Num, negate, parseNumber } from "../number/index.js";
import { atomExpr, boundExpr, type Expr, Op, predeclaredFunctions, Shape, typeExpr, unifyExpr } from "./program.js";

const basicTypes = new Map<string, Kinds>([
  ["bool", Kind.Bool],
  ["int", Kind.Int],
  ["float", Kind.Float],
  ["number", Kind.Number],
  ["string", Kind.String],
  ["bytes", Kind.Bytes],
]);

type Range = readonly [kinds: Kinds, low: Num, high: Num | undefined];

/** The predeclared names for ranges of numbers. */
export const ranges = new Map<string, Range>([
  ["uint", [Kind.Int, 0, undefined]],
  ["rune", [Kind.Int, 0, 0x10ffff]],
  ["float32", floatRange("3.40282346638528859811704183484516925440e+38")],
  ["float64", floatRange("1.797693134862315708145274237317043567981e+308")],
]);
for (const bits of [8n, 16n, 32n, 64n, 128n]) {
  const half = 1n << (bits - 1n);
  ranges.set(`int${bits}`, [Kind.Int, negate(parseNumber(`${half}`)), parseNumber(`${half - 1n}`)]);
  ranges.set(`uint${bits}`, [Kind.Int, 0, parseNumber(`${2n * half - 1n}`)]);
}

function floatRange(largest: string): Range {
  const high = parseNumber(largest);
  return [Kind.Number, negate(high), high];
}

const onlyWithPrefix = new Set(["closeAll", "reclose"]);

export const predeclaredNames: readonly string[] = [...basicTypes.keys(), ...ranges.keys(), "len", "close"];

/** The meaning of a predeclared identifier, which may also be written with `__` before it. */
export function predeclared(written: string, source: Source, offset: number): Expr | undefined {
  const name = written.startsWith("__") ? written.slice(2) : written;
  // `cue` has this for its own tests. It is top.
  const kinds = written === "__no_sharing" ? Kind.Any : basicTypes.get(name);
  if (kinds !== undefined) return typeExpr(kinds, source, offset);

  const range = ranges.get(name);
  if (range !== undefined) {
    const [type, low, high] = range;
    const operands = [typeExpr(type, source, offset), boundExpr(">=", atomExpr(low, source, offset), source, offset)];
    if (high !== undefined) operands.push(boundExpr("<=", atomExpr(high, source, offset), source, offset));
    return unifyExpr(operands, source, offset);
  }

  const found = predeclaredFunctions.find((candidate) => candidate === name);
  if (found === undefined || (name === written && onlyWithPrefix.has(name))) return undefined;
  return { op: Op.Predeclared, shape: Shape.Unknown, source, offset, name: found };
}
