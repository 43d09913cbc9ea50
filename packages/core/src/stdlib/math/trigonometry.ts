/** Go computes these with the approximations of Moshier's Cephes library, whose last bit often differs from the host's. */

/** A quarter of π in three parts, each of which can be multiplied without loss. */
const QUARTER_PI = [0.7853981256484985, 3.774894707930798e-8, 2.6951514290790595e-15] as const;
/** From here on those parts are not enough. */
const LARGE_ANGLE = 2 ** 29;
/** What a double leaves out of half of π. */
const HALF_PI_REST = 6.123233995736766e-17;
const TAN_THREE_EIGHTHS_PI = 2.414213562373095;

const SINE = [
  1.5896230157654656e-10, -2.5050747762857807e-8, 2.7557313621385722e-6, -0.0001984126982958954, 0.008333333333322118,
  -0.1666666666666663,
];
const COSINE = [
  -1.1358536521387682e-11, 2.087570084197473e-9, -2.755731417929674e-7, 2.4801587288851704e-5, -0.0013888888888873056,
  0.041666666666666595,
];
const TANGENT_ABOVE = [-13093.693918138379, 1153516.6483858742, -17956525.197648488];
const TANGENT_BELOW = [1, 13681.296347069296, -1320892.3444021097, 25008380.18233579, -53869575.592945464];
const ARCTANGENT_ABOVE = [
  -0.8750608600031904, -16.157537187333652, -75.00855792314705, -122.88666844901361, -64.85021904942025,
];
const ARCTANGENT_BELOW = [
  1, 24.858464901423062, 165.02700983169885, 432.88106049129027, 485.3903996359137, 194.5506571482614,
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
