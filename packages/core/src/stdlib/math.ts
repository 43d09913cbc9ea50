import { Kind } from "../data/kind.js";
import { type Builtin, fn, type LibraryPackage, param } from "../eval/library.js";
import { compare, Decimal, type Num, PRECISION, powerOfTen, rounded, subtract, toDecimal } from "../number/index.js";
import type { Load } from "./dependencies.js";
import {
  cbrt,
  exp,
  isMultiple,
  log,
  log2,
  log10,
  pow,
  type Rounding,
  realsFrom,
  roundings,
  roundToInt,
} from "./math/decimal.js";
import { besselJ, besselY, erf, erfc, erfinv, gamma } from "./math/special.js";
import { acos, asin, atan, atan2, cos, hypot, sin, tan } from "./math/trigonometry.js";
import { bitLength, compose, decompose, divideToEven } from "./support/binary-float.js";
import { checkDigits, fail } from "./support/guards.js";
import { bigInteger, float64, fromFloat64, int32 } from "./support/parameters.js";
import { intIfWhole } from "./support/whole.js";

const { number, int } = param;
const LEAST_INT32 = -(2 ** 31);

const source = `package math

MaxExp:  2147483647
MinExp:  -2147483648
MaxPrec: 4294967295
MaxBase: 62

ToNearestEven: 0
ToNearestAway: 1
ToZero:        2
AwayFromZero:  3
ToNegativeInf: 4
ToPositiveInf: 5

Below: -1
Exact: 0
Above: 1

E:       2.71828182845904523536028747135266249775724709369995957496696763
Pi:      3.14159265358979323846264338327950288419716939937510582097494459
Phi:     1.61803398874989484820458683436563811772030917980576286213544861
Sqrt2:   1.41421356237309504880168872420969807856967187537694807317667974
SqrtE:   1.64872127070012814684865078781416357165377610071014801157507931
SqrtPi:  1.77245385090551602729816748334114518279754945612238712821380779
SqrtPhi: 1.27201964951406896425242246173749149171560804184009624861664038
Ln2:     0.693147180559945309417232121458176568075500134360255254120680009
Log2E:   1.442695040888963407359924681001892137426645954152985934135449408
Ln10:    2.3025850929940456840179914546843642076011014886287729760333278
Log10E:  0.43429448190325182765112891891660508229439700580366656611445378
`;

function decimalFunction(compute: (x: Num) => Num): Builtin {
  return fn([number], Kind.Number, (x) => intIfWhole(compute(x)));
}

function decimalOperation(compute: (x: Num, y: Num) => Num): Builtin {
  return fn([number, number], Kind.Number, (x, y) => intIfWhole(compute(x, y)));
}

function floatFunction(compute: (x: number) => number): Builtin {
  return fn([float64], Kind.Number, (x) => fromFloat64(compute(x)));
}

function floatOperation(compute: (x: number, y: number) => number): Builtin {
  return fn([float64, float64], Kind.Number, (x, y) => fromFloat64(compute(x, y)));
}

function roundingFunction(rounding: Rounding): Builtin {
  return fn([number], Kind.Int, (x) => roundToInt(x, rounding));
}

/** In `cue`, a floor or a ceiling with more digits than arithmetic keeps is zero. */
function boundFunction(rounding: Rounding): Builtin {
  return fn([number], Kind.Int, (x) => {
    const bound = roundToInt(x, rounding);
    return bound < powerOfTen(PRECISION) && bound > -powerOfTen(PRECISION) ? bound : 0;
  });
}

function abs(x: Num): Num {
  const { coefficient, exponent } = toDecimal(x);
  return rounded(coefficient, exponent, false);
}

function copysign(x: Num, y: Num): Num {
  const { coefficient, exponent } = toDecimal(x);
  return new Decimal(coefficient, exponent, toDecimal(y).isNegative);
}

function binaryExponent(x: number): number {
  const [mantissa, exponent] = decompose(Math.abs(x));
  return x === 0 ? Number.NEGATIVE_INFINITY : bitLength(mantissa) - 1 + exponent;
}

function ldexp(x: number, power: number): number {
  const [mantissa, exponent] = decompose(Math.abs(x));
  return Math.sign(x) * compose(mantissa, exponent + power);
}

/** What is left after taking the nearest multiple of `y`, or the even one of two. */
function remainder(x: number, y: number): number {
  if (y === 0) return Number.NaN;
  const [[a, p], [b, q]] = [decompose(Math.abs(x)), decompose(Math.abs(y))];
  const least = Math.min(p, q);
  const [dividend, divisor] = [a << BigInt(p - least), b << BigInt(q - least)];
  const rest = dividend - divisor * divideToEven(dividend, divisor);
  return Math.sign(x) * (rest < 0n ? -compose(-rest, least) : compose(rest, least));
}

function jacobi(x: bigint, y: bigint): number {
  if (y % 2n === 0n) fail(`invalid second argument: need odd integer but got ${y}`);
  let sign = x < 0n && y < 0n ? -1 : 1;
  let b = y < 0n ? -y : y;
  for (let a = ((x % b) + b) % b; a !== 0n; [a, b] = [b % a, a]) {
    for (; a % 2n === 0n; a /= 2n) if (b % 8n === 3n || b % 8n === 5n) sign = -sign;
    if (a % 4n === 3n && b % 4n === 3n) sign = -sign;
  }
  return b === 1n ? sign : 0;
}

export default function math(load: Load): LibraryPackage {
  const reals = realsFrom(load);
  return {
    source,
    members: {
      Abs: decimalFunction(abs),
      Acos: floatFunction(acos),
      Acosh: floatFunction(Math.acosh),
      Asin: floatFunction(asin),
      Asinh: floatFunction(Math.asinh),
      Atan: floatFunction(atan),
      Atan2: floatOperation(atan2),
      Atanh: floatFunction(Math.atanh),
      Cbrt: decimalFunction((x) => cbrt(reals, x)),
      Ceil: boundFunction(roundings.up),
      Copysign: decimalOperation(copysign),
      Cos: floatFunction(cos),
      Cosh: floatFunction(Math.cosh),
      Dim: decimalOperation((x, y) => (compare(x, y) > 0 ? subtract(x, y) : 0)),
      Erf: floatFunction((x) => erf(reals, x)),
      Erfc: floatFunction((x) => erfc(reals, x)),
      Erfcinv: floatFunction((x) => erfinv(reals, 1 - x)),
      Erfinv: floatFunction((x) => erfinv(reals, x)),
      Exp: decimalFunction((x) => exp(reals, x)),
      Exp2: decimalFunction((x) => pow(reals, 2, x)),
      Expm1: floatFunction(Math.expm1),
      Floor: boundFunction(roundings.down),
      Gamma: floatFunction((x) => gamma(reals, x)),
      Hypot: floatOperation(hypot),
      Ilogb: fn([float64], Kind.Int, (x) => Math.max(binaryExponent(x), LEAST_INT32)),
      J0: floatFunction((x) => besselJ(reals, 0, x)),
      J1: floatFunction((x) => besselJ(reals, 1, x)),
      Jacobi: fn([bigInteger, bigInteger], Kind.Int, jacobi),
      Jn: fn([int, float64], Kind.Number, (order, x) => fromFloat64(besselJ(reals, order, x))),
      Ldexp: fn([float64, int], Kind.Number, (x, power) => fromFloat64(ldexp(x, power))),
      Log: decimalFunction((x) => log(reals, x)),
      Log10: decimalFunction((x) => log10(reals, x)),
      Log1p: floatFunction(Math.log1p),
      Log2: decimalFunction((x) => log2(reals, x)),
      Logb: floatFunction(binaryExponent),
      Mod: floatOperation((x, y) => x % y),
      MultipleOf: fn([number, number], Kind.Bool, isMultiple),
      Pow: decimalOperation((x, y) => pow(reals, x, y)),
      Pow10: fn([int32], Kind.Number, (power) => {
        checkDigits(Math.abs(power));
        return intIfWhole(new Decimal(1n, power, false));
      }),
      Remainder: floatOperation(remainder),
      Round: roundingFunction(roundings.halfAway),
      RoundToEven: roundingFunction(roundings.halfEven),
      Signbit: fn([number], Kind.Bool, (x) => toDecimal(x).isNegative),
      Sin: floatFunction(sin),
      Sinh: floatFunction(Math.sinh),
      Sqrt: floatFunction(Math.sqrt),
      Tan: floatFunction(tan),
      Tanh: floatFunction(Math.tanh),
      Trunc: roundingFunction(roundings.toZero),
      Y0: floatFunction((x) => besselY(reals, 0, x)),
      Y1: floatFunction((x) => besselY(reals, 1, x)),
      Yn: fn([int, float64], Kind.Number, (order, x) => fromFloat64(besselY(reals, order, x))),
    },
  };
}
