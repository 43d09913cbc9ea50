/** Parameters and signatures that several packages share. */
import { Kind } from "../../data/kind.js";
import { type Builtin, fn, type Parameter, param, parameter } from "../../eval/library.js";
import { Decimal, formatNumber, type Num, parseNumber, toJsNumber } from "../../number/index.js";
import { fail } from "./guards.js";

export const bigInteger: Parameter<bigint> = parameter(Kind.Int, (argument) => BigInt(param.integer.convert(argument)));

export const int64: Parameter<bigint> = sized("int64", -(2n ** 63n), 2n ** 63n);
export const int32: Parameter<number> = asNumber(sized("int32", -(2n ** 31n), 2n ** 31n));
export const unsigned: Parameter<number> = asNumber(sized("uint64", 0n, 2n ** 64n));

export const float64: Parameter<number> = parameter(Kind.Number, (argument) => {
  const value = toJsNumber(argument as Num);
  return Number.isFinite(value)
    ? value
    : fail(`cannot use ${formatNumber(argument as Num)} as float64: it is too large`);
});

function sized(type: string, low: bigint, end: bigint): Parameter<bigint> {
  return parameter(Kind.Int, (argument) => {
    const value = bigInteger.convert(argument);
    return value >= low && value < end ? value : fail(`int ${value} overflows ${type}`);
  });
}

function asNumber({ kinds, convert }: Parameter<bigint>): Parameter<number> {
  return parameter(kinds, (argument) => Number(convert(argument)));
}

/** A float with the fewest digits that tell it from its binary neighbours. */
export function fromFloat64(value: number): Decimal {
  if (!Number.isFinite(value)) fail(Number.isNaN(value) ? "the result is not a number" : "the result is infinite");
  const { coefficient, exponent } = parseNumber(value.toExponential()) as Decimal;
  return new Decimal(coefficient, exponent, value < 0 || Object.is(value, -0));
}

export function stringFunction(run: (text: string) => string): Builtin {
  return fn([param.string], Kind.String, run);
}

/** A validator that says what is wrong by failing. */
export function stringValidator(check: (text: string) => unknown): Builtin {
  return fn([param.string], Kind.Bool, (text) => {
    check(text);
    return true;
  });
}
