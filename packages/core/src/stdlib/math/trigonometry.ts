/** Go computes these with the approximations of Moshier's Cephes library, whose last bit often differs from the host's. */

/** A quarter of π in three parts, each of which can be multiplied without loss. */
const QUARTER_PI = [7.85398125648498535156e-1, 3.77489470793079817668e-8, 2.69515142907905952645e-15] as const;
/** From here on those parts are not enough. */
const LARGE_ANGLE = 2 ** 29;
/** What a double leaves out of half of π. */
const HALF_PI_REST = 6.12323399573676588613e-17;
const TAN_THREE_EIGHTHS_PI = 2.414213562373095;

const SINE = [
  1.5896230157654656806e-10, -2.50507477628578072866e-8, 2.75573136213857245213e-6, -1.98412698295895385996e-4,
  8.33333333332211858878e-3, -1.66666666666666307295e-1,
];
const COSINE = [
  -1.135853652138768173e-11, 2.08757008419747316778e-9, -2.75573141792967388112e-7, 2.48015872888517045348e-5,
  -1.38888888888730564116e-3, 4.16666666666665929218e-2,
];
const TANGENT_ABOVE = [-1.30936939181383777646e4, 1.1535166483858741614e6, -1.79565251976484877988e7];
const TANGENT_BELOW = [
  1, 1.36812963470692954678e4, -1.32089234440210967447e6, 2.50083801823357915839e7, -5.38695755929454629881e7,
];
const ARCTANGENT_ABOVE = [
  -8.750608600031904122785e-1, -1.615753718733365076637e1, -7.50085579231470466734e1, -1.22886668449013617341e2,
  -6.485021904942025371773e1,
];
const ARCTANGENT_BELOW = [
  1, 2.485846490142306297962e1, 1.650270098316988542046e2, 4.328810604912902668951e2, 4.853903996359136964868e2,
  1.945506571482613964425e2,
];

function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduce((sum, coefficient) => sum * x + coefficient);
}

/** An angle as a number of quarter turns, and what remains. */
function reduce(angle: number): [quarters: number, rest: number] {
  const eighths = 2 * Math.ceil(Math.floor(angle * (4 / Math.PI)) / 2);
  return [(eighths / 2) % 4, QUARTER_PI.reduce((rest, part) => rest - eighths * part, angle)];
}

function sineAfter(quarters: number, z: number): number {
  const square = z * z;
  const value =
    quarters % 2 === 0
      ? z + z * square * polynomial(SINE, square)
      : 1 - 0.5 * square + square * square * polynomial(COSINE, square);
  return quarters % 4 < 2 ? value : -value;
}

export function sin(x: number): number {
  if (Math.abs(x) >= LARGE_ANGLE) return Math.sin(x);
  return Math.sign(x) * sineAfter(...reduce(Math.abs(x)));
}

export function cos(x: number): number {
  if (Math.abs(x) >= LARGE_ANGLE) return Math.cos(x);
  const [quarters, rest] = reduce(Math.abs(x));
  return sineAfter(quarters + 1, rest);
}

export function tan(x: number): number {
  if (Math.abs(x) >= LARGE_ANGLE) return Math.tan(x);
  const [quarters, z] = reduce(Math.abs(x));
  const square = z * z;
  const value =
    square > 1e-14 ? z + z * ((square * polynomial(TANGENT_ABOVE, square)) / polynomial(TANGENT_BELOW, square)) : z;
  return Math.sign(x) * (quarters % 2 === 0 ? value : -1 / value);
}

function smallArctangent(x: number): number {
  const square = x * x;
  return x * ((square * polynomial(ARCTANGENT_ABOVE, square)) / polynomial(ARCTANGENT_BELOW, square)) + x;
}

export function atan(x: number): number {
  if (x < 0) return -atan(-x);
  if (x <= 0.66) return smallArctangent(x);
  if (x > TAN_THREE_EIGHTHS_PI) return Math.PI / 2 - smallArctangent(1 / x) + HALF_PI_REST;
  return Math.PI / 4 + smallArctangent((x - 1) / (x + 1)) + 0.5 * HALF_PI_REST;
}

export function atan2(y: number, x: number): number {
  if (x === 0 || y === 0) return Math.atan2(y, x);
  const angle = atan(y / x);
  return x > 0 ? angle : angle + (angle <= 0 ? Math.PI : -Math.PI);
}

export function asin(x: number): number {
  if (x < 0) return -asin(-x);
  const other = Math.sqrt(1 - x * x);
  return x > 0.7 ? Math.PI / 2 - atan(other / x) : atan(x / other);
}

export function acos(x: number): number {
  return Math.PI / 2 - asin(x);
}

export function hypot(a: number, b: number): number {
  const [long, short] = [Math.max(Math.abs(a), Math.abs(b)), Math.min(Math.abs(a), Math.abs(b))];
  const ratio = short / long;
  return long === 0 ? 0 : long * Math.sqrt(1 + ratio * ratio);
}
