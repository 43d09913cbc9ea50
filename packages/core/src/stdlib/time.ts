import { DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { CallError, fn, type LibraryPackage, param, parameter } from "../eval/library.js";
import { toInt } from "../number/index.js";
import { fail } from "./support/guards.js";
import { int64, stringValidator } from "./support/parameters.js";
import { goQuote } from "./support/quote.js";
import { fromUnix, MONTHS, type Moment, toUnix, WEEKDAYS } from "./time/calendar.js";
import { formatDuration, parseDuration, SECOND } from "./time/duration.js";
import { formatTime } from "./time/layout.js";
import { parseTime } from "./time/parse.js";

/** How CUE writes a time. */
const RFC3339_NANO = "2006-01-02T15:04:05.999999999Z07:00";
const PARTS = ["year", "month", "day", "hour", "minute", "second", "nanosecond"] as const;

function checkTime(text: string, layout: string): true {
  try {
    parseTime(layout, text);
    return true;
  } catch (error) {
    if (error instanceof CallError) fail(`invalid time ${goQuote(text)}`);
    throw error;
  }
}

function formatUnix(seconds: bigint, nanoseconds: bigint): string {
  const rest = ((nanoseconds % SECOND) + SECOND) % SECOND;
  return formatTime(RFC3339_NANO, fromUnix(BigInt.asIntN(64, seconds + (nanoseconds - rest) / SECOND), Number(rest)));
}

function split(moment: Moment): DataStruct {
  return new DataStruct(
    PARTS,
    PARTS.map((part) => moment[part]),
  );
}

export default function time(): LibraryPackage {
  const { string } = param;
  const moment = parameter(Kind.String, (text) => parseTime(RFC3339_NANO, text as string));
  return {
    members: {
      Nanosecond: 1,
      Microsecond: 1e3,
      Millisecond: 1e6,
      Second: 1e9,
      Minute: 60e9,
      Hour: 3600e9,
      ANSIC: "Mon Jan _2 15:04:05 2006",
      UnixDate: "Mon Jan _2 15:04:05 MST 2006",
      RubyDate: "Mon Jan 02 15:04:05 -0700 2006",
      RFC822: "02 Jan 06 15:04 MST",
      RFC822Z: "02 Jan 06 15:04 -0700",
      RFC850: "Monday, 02-Jan-06 15:04:05 MST",
      RFC1123: "Mon, 02 Jan 2006 15:04:05 MST",
      RFC1123Z: "Mon, 02 Jan 2006 15:04:05 -0700",
      RFC3339: "2006-01-02T15:04:05Z07:00",
      RFC3339Nano: RFC3339_NANO,
      RFC3339Date: "2006-01-02",
      Kitchen: "3:04PM",
      Kitchen24: "15:04",
      ...Object.fromEntries(MONTHS.map((name, index) => [name, index + 1])),
      ...Object.fromEntries(WEEKDAYS.map((name, index) => [name, index])),
      Duration: stringValidator(parseDuration),
      Format: fn([string, string], Kind.Bool, checkTime),
      FormatDuration: fn([int64], Kind.String, formatDuration),
      FormatString: fn([string, moment], Kind.String, formatTime),
      Parse: fn([string, string], Kind.String, (layout, text) => {
        const parsed = parseTime(layout, text);
        return formatUnix(toUnix(parsed), BigInt(parsed.nanosecond));
      }),
      ParseDuration: fn([string], Kind.Int, (text) => toInt(parseDuration(text))),
      Split: fn([moment], Kind.Struct, split),
      Time: stringValidator((text) => checkTime(text, RFC3339_NANO)),
      ToUnix: fn([moment], Kind.Int, (parsed) => toInt(toUnix(parsed))),
      ToUnixNano: fn([moment], Kind.Int, (parsed) =>
        toInt(BigInt.asIntN(64, toUnix(parsed) * SECOND + BigInt(parsed.nanosecond))),
      ),
      Unix: fn([int64, int64], Kind.String, formatUnix),
    },
  };
}
