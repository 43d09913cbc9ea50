import { fail } from "../support/guards.js";
import { goQuote } from "../support/quote.js";
import { dateInYear, daysInMonth, MONTHS, type Moment, WEEKDAYS } from "./calendar.js";
import { isFraction, isOffset, partsOf } from "./layout.js";

const ZONE_NAME =
  /ChST|MeST|GMT(?:[+-]0*(?:1?\d|2[0-3])(?!\d))?|(?=[\s\S]{3})[+-]0*(?:1?\d|2[0-3])(?!\d)|(?:[A-Z]{3,4}T|WITA|[A-Z]{3})(?![A-Z])/y;

export function parseTime(layout: string, text: string): Moment {
  return new TimeReader(layout, text).read();
}

class TimeReader {
  private readonly layout: string;
  private readonly text: string;
  private position = 0;
  /** The part of the layout that is being read. */
  private part = "";
  private readonly moment: Moment = {
    year: 0,
    month: -1,
    day: -1,
    hour: 0,
    minute: 0,
    second: 0,
    nanosecond: 0,
    offset: 0,
  };
  private ordinal: number | undefined;
  private readonly halvesOfDay = new Set<string>();
  private isUtc = false;

  constructor(layout: string, text: string) {
    this.layout = layout;
    this.text = text;
  }

  read(): Moment {
    const { moment } = this;
    const parts = partsOf(this.layout);
    for (const [index, part] of parts.entries()) {
      this.part = part;
      if (index % 2 === 0) this.plainText(part);
      else this.element(part, parts[index + 2]);
    }
    if (this.position < this.text.length) this.refuse(`extra text: ${goQuote(this.text.slice(this.position))}`);
    if (this.halvesOfDay.has("pm") && moment.hour < 12) moment.hour += 12;
    else if (this.halvesOfDay.has("am") && moment.hour === 12) moment.hour = 0;
    if (this.isUtc) moment.offset = 0;
    this.settleDate();
    return moment;
  }

  private settleDate(): void {
    const { moment, ordinal } = this;
    const [month, day] = dateInYear(moment.year, ordinal ?? 1) ?? this.refuse("day-of-year out of range");
    if (moment.month < 0) moment.month = month;
    if (moment.day < 0) moment.day = day;
    if (ordinal !== undefined && (moment.month !== month || moment.day !== day))
      this.refuse("day-of-year does not match the date");
    if (moment.day < 1 || moment.day > daysInMonth(moment.year, moment.month)) this.refuse("day out of range");
  }

  private refuse(reason: string): never {
    return fail(`parsing time ${goQuote(this.text)}: ${reason}`);
  }

  private mismatch(): never {
    const [text, layout, rest, part] = [this.text, this.layout, this.text.slice(this.position), this.part].map((each) =>
      goQuote(each),
    );
    return fail(`parsing time ${text} as ${layout}: cannot parse ${rest} as ${part}`);
  }

  private accept(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  private expect(pattern: RegExp): string {
    return this.accept(pattern) ?? this.mismatch();
  }

  /** A run of spaces stands for any such run. */
  private plainText(part: string): void {
    for (const [piece] of part.matchAll(/ +|[^ ]+/g)) {
      if (piece[0] === " ") this.expect(/ +|$/y);
      else if (this.text.startsWith(piece, this.position)) this.position += piece.length;
      else this.mismatch();
    }
  }

  /** Two digits are needed if the element starts with a zero. */
  private amount(name: string, least: number, most: number): number {
    const value = Number(this.expect(this.part[0] === "0" ? /\d\d/y : /\d\d?/y));
    return value >= least && value <= most ? value : this.refuse(`${name} out of range`);
  }

  private name(names: readonly string[]): number {
    const candidates = names.map((name) => name.slice(0, this.part.length === 3 ? 3 : undefined).toLowerCase());
    const rest = this.text.slice(this.position).toLowerCase();
    const index = candidates.findIndex((name) => rest.startsWith(name));
    this.position += (candidates[index] ?? this.mismatch()).length;
    return index;
  }

  private element(element: string, next: string | undefined): void {
    const { moment } = this;
    switch (element) {
      case "2006":
        moment.year = Number(this.expect(/\d{4}/y));
        break;
      case "06": {
        const year = Number(this.expect(/[\d+-]\d/y));
        moment.year = year + (year >= 69 ? 1900 : 2000);
        break;
      }
      case "January":
      case "Jan":
        moment.month = this.name(MONTHS) + 1;
        break;
      case "1":
      case "01":
        moment.month = this.amount("month", 1, 12);
        break;
      case "Monday":
      case "Mon":
        this.name(WEEKDAYS);
        break;
      case "2":
      case "02":
      case "_2":
        if (element === "_2") this.accept(/ /y);
        moment.day = this.amount("day", 0, 99);
        break;
      case "002":
      case "__2":
        this.ordinal = Number(this.expect(element === "002" ? /\d{3}/y : / {0,2}\d{1,3}/y));
        break;
      default:
        this.clockElement(element, next);
    }
  }

  private clockElement(element: string, next: string | undefined): void {
    const { moment } = this;
    switch (element) {
      case "15":
      case "3":
      case "03":
        moment.hour = this.amount("hour", 0, element === "15" ? 23 : 12);
        break;
      case "4":
      case "04":
        moment.minute = this.amount("minute", 0, 59);
        break;
      case "5":
      case "05":
        moment.second = this.amount("second", 0, 59);
        if (!isFraction(next)) this.fraction(undefined);
        break;
      case "PM":
      case "pm":
        this.halvesOfDay.add(this.expect(element === "PM" ? /[AP]M/y : /[ap]m/y).toLowerCase());
        break;
      case "MST":
        // Any other name is taken for UTC too, but gives way to an offset.
        if (this.accept(/UTC/y) === undefined) this.expect(ZONE_NAME);
        else this.isUtc = true;
        break;
      default:
        if (isOffset(element)) this.offset(element);
        else this.fraction(element[1] === "0" ? element.length - 1 : undefined);
    }
  }

  private fraction(digitCount: number | undefined): void {
    const text =
      digitCount === undefined ? this.accept(/[.,]\d+/y) : this.expect(new RegExp(`[.,]\\d{${digitCount}}`, "y"));
    if (text !== undefined) this.moment.nanosecond = Number(text.slice(1, 10).padEnd(9, "0"));
  }

  private offset(element: string): void {
    if (element[0] === "Z" && this.accept(/Z/y) !== undefined) {
      this.isUtc = true;
      return;
    }
    const text = this.expect(new RegExp(`[+-]${element.slice(1).replace(/\d/g, "\\d")}`, "y"));
    const [hours = 0, minutes = 0, seconds = 0] = Array.from(text.matchAll(/\d\d/g), Number);
    if (hours > 24 || minutes > 60 || seconds > 60) this.refuse("time zone offset out of range");
    this.moment.offset = (text[0] === "-" ? -1 : 1) * (3600 * hours + 60 * minutes + seconds);
  }
}
