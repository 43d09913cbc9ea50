/** Parameters and signatures that several packages share. */
import { Kind } from "../../data/kind.js";
import { type Builtin, fn, type Parameter, param, parameter, toInt64 } from "../../eval/library.js";
import { Decimal, formatNumber, type Num, parseNumber, toJsNumber } from "../../number/index.js";
import { fail } from "./guards.js";
import { hasStrays, textWithStrays, withoutStrays } from "./stray-bytes.js";

export const bigInteger: Parameter<bigint> = parameter(Kind.Int, (argument) => BigInt(param.integer.convert(argument)));

export const int64: Parameter<bigint> = parameter(Kind.Int, (argument) => BigInt(toInt64(argument)));
export const int32: Parameter<number> = sized("int32", -(2n ** 31n), 2n ** 31n);
export const unsigned: Parameter<number> = sized("uint64", 0n, 2n ** 64n);

export const float64: Parameter<number> = parameter(Kind.Number, (argument) => {
  const value = toJsNumber(argument as Num);
  return Number.isFinite(value)
    ? value
    : fail(`cannot use ${formatNumber(argument as Num)} as float64: it is too large`);
});

/** A string or bytes, as a string. What is not UTF-8 becomes U+FFFD. */
export const anyText: Parameter<string> = textParameter(withoutStrays);
export const validText: Parameter<string> = textParameter((text) =>
  hasStrays(text) ? fail("illegal UTF-8 encoding") : text,
);

function textParameter(settle: (text: string) => string): Parameter<string> {
  return parameter(Kind.String | Kind.Bytes, (argument) =>
    typeof argument === "string" ? argument : settle(textWithStrays(argument as Uint8Array)),
  );
}

function sized(type: string, low: bigint, end: bigint): Parameter<number> {
  return parameter(Kind.Int, (argument) => {
    const value = bigInteger.convert(argument);
    return value >= low && value < end ? Number(value) : fail(`int ${value} overflows ${type}`);
  });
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
