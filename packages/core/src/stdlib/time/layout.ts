/** A layout of Go shows how `Mon Jan 2 15:04:05 -0700 MST 2006` is written. */
import { memoized } from "../../data/memo.js";
import { join } from "../support/guards.js";
import { dayOfYear, MONTHS, type Moment, WEEKDAYS, weekdayOf } from "./calendar.js";

const ELEMENT =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|0[1-6]|002|15|2006|__2|_2(?!006)|[1-5]|PM|pm|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0+|9+)(?!\d))/;

/** Plain text at the even positions, and elements at the odd ones. */
export const partsOf: (layout: string) => readonly string[] = memoized(100, (layout) => layout.split(ELEMENT));

export function isFraction(element: string | undefined): boolean {
  return element?.[0] === "." || element?.[0] === ",";
}

export function isOffset(element: string): boolean {
  return element[0] === "-" || element[0] === "Z";
}

export function formatTime(layout: string, moment: Moment): string {
  return join(
    partsOf(layout).map((part, index) => (index % 2 === 0 ? part : formatElement(part, moment))),
    "",
  );
}

function padded(value: number, width: number): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, "0");
}

function formatElement(element: string, moment: Moment): string {
  const { year, month, day, hour, minute, second, nanosecond, offset } = moment;
  if (isFraction(element)) return formatFraction(element, nanosecond);
  if (isOffset(element)) return formatOffset(element, offset);
  const { length } = element;
  switch (element) {
    case "January":
    case "Jan":
      return (MONTHS[month - 1] as string).slice(0, length === 3 ? 3 : undefined);
    case "Monday":
    case "Mon":
      return (WEEKDAYS[weekdayOf(moment)] as string).slice(0, length === 3 ? 3 : undefined);
    case "2006":
      return padded(year, length);
    case "06":
      return padded(year % 100, length);
    case "_2":
      return String(day).padStart(length);
    case "002":
    case "__2":
      return String(dayOfYear(moment)).padStart(length, element === "002" ? "0" : " ");
    case "15":
      return padded(hour, length);
    case "PM":
      return hour < 12 ? "AM" : "PM";
    case "pm":
      return hour < 12 ? "am" : "pm";
    case "MST":
      return offset === 0 ? "UTC" : formatOffset("-0700", offset);
    default:
      return padded([month, day, hour % 12 || 12, minute, second][Number(element) - 1] as number, length);
  }
}

function formatFraction(element: string, nanosecond: number): string {
  const all = padded(nanosecond, 9).slice(0, element.length - 1);
  const digits = element[1] === "9" ? all.replace(/0+$/, "") : all;
  return digits && element[0] + digits;
}

function formatOffset(element: string, offset: number): string {
  if (offset === 0 && element[0] === "Z") return "Z";
  const seconds = Math.abs(offset);
  const amounts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (offset < 0 ? "-" : "+") + element.slice(1).replace(/\d\d/g, () => padded(amounts.shift() as number, 2));
}
