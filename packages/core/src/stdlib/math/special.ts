/** The error, gamma and Bessel functions, summed from their series with digits to spare and then rounded. */
import type { Decimal as Real } from "decimal.js";
import { fail } from "../support/guards.js";
import type { Reals } from "./decimal.js";

const SPARE_DIGITS = 40;
const EULER = "0.5772156649015328606065120900824024310422";
/** Beyond these, the results are 0, 1 or infinite as doubles. */
const ERFC_VANISHES = 27.3;
const GAMMA_OVERFLOWS = 172;
const LARGEST_BESSEL_SERIES = 1000;

/** Adds terms, each made from the one before, until that changes nothing. */
function series(first: Real, next: (term: Real, index: number) => Real): Real {
  let [sum, term] = [first, first];
  for (let index = 1; ; index++) {
    term = next(term, index);
    if (sum.plus(term).eq(sum)) return sum;
    sum = sum.plus(term);
  }
}

/** All of a double's digits, where its usual text has only enough to tell it from its neighbours. */
function exactly(reals: Reals, x: number, precision: number): Real {
  const Working = reals(Math.ceil(precision));
  return new Working(x.toPrecision(100));
}

function pi(like: Real): Real {
  return like.times(0).minus(1).acos();
}

function complementaryError(reals: Reals, x: number): Real {
  const size = Math.min(Math.abs(x), ERFC_VANISHES);
  // The result is a difference from 1, and so is the error function that is taken from it.
  const cancelled = size < 1 ? -Math.log10(size || 1) : 0.45 * size * size;
  const z = exactly(reals, size, SPARE_DIGITS + cancelled);
  const square = z.times(z);
  const sum = series(z.times(2), (term, index) => term.times(square).div(index + 0.5));
  return sum
    .div(square.exp().times(pi(z).sqrt()))
    .times(-Math.sign(x))
    .plus(1);
}

export function erfc(reals: Reals, x: number): number {
  return complementaryError(reals, x).toNumber();
}

export function erf(reals: Reals, x: number): number {
  return x === 0 ? x : complementaryError(reals, x).neg().plus(1).toNumber();
}

/** Newton's method, which from zero approaches the root from one side. */
export function erfinv(reals: Reals, y: number): number {
  if (Math.abs(y) >= 1) return Math.abs(y) > 1 ? Number.NaN : y / 0;
  const target = exactly(reals, y, SPARE_DIGITS);
  for (let x = 0; ; ) {
    const excess = complementaryError(reals, x).minus(1).plus(target).toNumber();
    const next = x + (excess * Math.exp(x * x) * Math.sqrt(Math.PI)) / 2;
    if (Math.abs(next - x) <= Math.abs(x) * Number.EPSILON) return next;
    x = next;
  }
}

export function gamma(reals: Reals, x: number): number {
  if (x > GAMMA_OVERFLOWS || x === 0) return Number.POSITIVE_INFINITY;
  if (x < 0 && Number.isInteger(x)) return Number.NaN;
  if (x < -2 * GAMMA_OVERFLOWS) return Math.floor(x) % 2 === 0 ? 0 : -0;
  // The integral up to `end`, beyond which nothing of weight remains.
  const end = 500;
  const z = exactly(reals, x, SPARE_DIGITS);
  const sum = series(z.pow(-1), (term, index) => term.times(end).div(z.plus(index)));
  return sum
    .times(
      z
        .times(exactly(reals, end, SPARE_DIGITS).ln())
        .minus(end)
        .exp(),
    )
    .toNumber();
}

export function besselJ(reals: Reals, order: number, x: number): number {
  if (order < 0 || x < 0)
    return (order % 2 !== 0 && order < 0 !== x < 0 ? -1 : 1) * besselJ(reals, Math.abs(order), Math.abs(x));
  if (x === 0) return order === 0 ? 1 : 0;
  return isFar(order, x) ? hankel(order, x)[0] : ascending(reals, order, x).j.toNumber();
}

export function besselY(reals: Reals, order: number, x: number): number {
  if (order < 0) return (order % 2 === 0 ? 1 : -1) * besselY(reals, -order, x);
  if (x <= 0) return x < 0 ? Number.NaN : Number.NEGATIVE_INFINITY;
  if (isFar(order, x)) return hankel(order, x)[1];
  const { half, first, j, weighted } = ascending(reals, order, x);
  let finite = half.times(0);
  for (let k = 0, term = first.times(order).pow(-1); k < order; k++) {
    finite = finite.plus(term);
    term = term
      .times(half)
      .times(half)
      .div((k + 1) * (order - k - 1));
  }
  const logarithm = exactly(reals, x, SPARE_DIGITS).div(2).ln().plus(EULER);
  return j.times(logarithm).times(2).minus(finite).minus(weighted).div(pi(logarithm)).toNumber();
}

function isFar(order: number, x: number): boolean {
  if (x > 50 + order * order) return true;
  return Math.max(order, x) > LARGEST_BESSEL_SERIES ? fail("the order is too large") : false;
}

/** The series of J, and the same with each term weighted by harmonic numbers, as Y needs it. */
function ascending(reals: Reals, order: number, x: number): { half: Real; first: Real; j: Real; weighted: Real } {
  const half = exactly(reals, x, SPARE_DIGITS + 0.45 * x).div(2);
  const one = half.pow(0);
  let [first, harmonic] = [one, half.times(0)];
  for (let k = 1; k <= order; k++) [first, harmonic] = [first.times(half).div(k), harmonic.plus(one.div(k))];
  let weighted = first.times(harmonic);
  const j = series(first, (previous, k) => {
    const term = previous
      .times(half)
      .times(half)
      .div(-k * (k + order));
    harmonic = harmonic.plus(one.div(k)).plus(one.div(k + order));
    weighted = weighted.plus(term.times(harmonic));
    return term;
  });
  return { half, first, j, weighted };
}

/** J and Y by Hankel's expansion for large arguments. */
function hankel(order: number, x: number): [j: number, y: number] {
  let [p, q] = [0, 0];
  for (let k = 0, term = 1; Math.abs(term) > 1e-20; k++) {
    if (k % 2 === 0) p += k % 4 === 0 ? term : -term;
    else q += k % 4 === 1 ? term : -term;
    term *= (4 * order * order - (2 * k + 1) ** 2) / (8 * (k + 1) * x);
  }
  let [cosine, sine] = [Math.cos(x) + Math.sin(x), Math.sin(x) - Math.cos(x)];
  for (let turn = 0; turn < order % 4; turn++) [cosine, sine] = [sine, -cosine];
  const scale = 1 / Math.sqrt(Math.PI) / Math.sqrt(x);
  return [scale * (p * cosine - q * sine), scale * (p * sine + q * cosine)];
}
