/** The Gregorian calendar, for any year. */
import { unsupported } from "../support/guards.js";

/** What a clock and a calendar show somewhere. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  nanosecond: number;
  /** Seconds east of UTC. */
  offset: number;
}

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

const DAY = 86_400;
/** The calendar repeats after 400 years, which brings any year within the reach of `Date`. */
const CYCLE = 146_097n * 86_400n;
/** Go's calendar wraps round soon before this. */
const EARLIEST = -9_223_372_028_000_000_000n;

function midnight(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

export function daysInMonth(year: number, month: number): number {
  return midnight(year, month + 1, 0).getUTCDate();
}

export function weekdayOf({ year, month, day }: Moment): number {
  return midnight(year % 400, month, day).getUTCDay();
}

export function dayOfYear({ year, month, day }: Moment): number {
  return (midnight(year % 400, month, day).getTime() - midnight(year % 400, 1, 0).getTime()) / (1000 * DAY);
}

/** Undefined if the year has no such day. */
export function dateInYear(year: number, ordinal: number): [month: number, day: number] | undefined {
  const date = midnight(year, 1, ordinal);
  return date.getUTCFullYear() === year ? [date.getUTCMonth() + 1, date.getUTCDate()] : undefined;
}

export function toUnix({ year, month, day, hour, minute, second, offset }: Moment): bigint {
  return BigInt(midnight(year, month, day).getTime() / 1000 + 3600 * hour + 60 * minute + second - offset);
}

/** In UTC. */
export function fromUnix(seconds: bigint, nanosecond: number): Moment {
  if (seconds < EARLIEST) unsupported("a time this early");
  const date = new Date(1000 * Number(seconds % CYCLE));
  return {
    year: date.getUTCFullYear() + 400 * Number(seconds / CYCLE),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    nanosecond,
    offset: 0,
  };
}
