import { fail } from "../support/guards.js";
import { goQuote } from "../support/quote.js";

export const SECOND = 1_000_000_000n;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;
/** The magnitude of the least `int64`. */
const LONGEST = 2n ** 63n;

const units = new Map([
  ["ns", 1n],
  ["us", 1000n],
  ["\u00b5s", 1000n],
  ["\u03bcs", 1000n],
  ["ms", 1_000_000n],
  ["s", SECOND],
  ["m", MINUTE],
  ["h", HOUR],
]);

/** Go keeps the digits that fit 63 bits, and multiplies them as floats. */
function fractionOf(digits: string, unit: bigint): bigint {
  let [value, scale] = [0n, 1];
  for (const digit of digits) {
    const next = 10n * value + BigInt(digit);
    if (next > LONGEST) break;
    [value, scale] = [next, 10 * scale];
  }
  return BigInt(Math.trunc(Number(value) * (Number(unit) / scale)));
}

/** In nanoseconds. */
export function parseDuration(text: string): bigint {
  const refuse = (reason: string): never => fail(`time: ${reason} ${goQuote(text)}`);
  const body = text.replace(/^[+-]/, "");
  if (body === "0") return 0n;
  let total = 0n;
  for (const [term, whole = "", fraction = "", name = ""] of body.matchAll(/(\d*)(?:\.(\d*))?([^\d.]*)/g)) {
    if (term === "" && body !== "") break;
    if (whole + fraction === "" || Number(whole) > LONGEST) refuse("invalid duration");
    const unit =
      units.get(name) ?? refuse(name === "" ? "missing unit in duration" : `unknown unit ${goQuote(name)} in duration`);
    total += BigInt(whole) * unit + fractionOf(fraction, unit);
  }
  const signed = text[0] === "-" ? -total : total;
  return signed >= -LONGEST && signed < LONGEST ? signed : refuse("invalid duration");
}

function inUnits(amount: bigint, unit: bigint): string {
  const fraction = String(unit + (amount % unit))
    .slice(1)
    .replace(/0+$/, "");
  return `${amount / unit}${fraction && `.${fraction}`}`;
}

export function formatDuration(duration: bigint): string {
  if (duration < 0n) return `-${formatDuration(-duration)}`;
  if (duration === 0n) return "0s";
  if (duration < 1000n) return `${duration}ns`;
  if (duration < 1_000_000n) return `${inUnits(duration, 1000n)}\u00b5s`;
  if (duration < SECOND) return `${inUnits(duration, 1_000_000n)}ms`;
  const hours = duration < HOUR ? "" : `${duration / HOUR}h`;
  const minutes = duration < MINUTE ? "" : `${(duration % HOUR) / MINUTE}m`;
  return `${hours}${minutes}${inUnits(duration % MINUTE, SECOND)}s`;
}
