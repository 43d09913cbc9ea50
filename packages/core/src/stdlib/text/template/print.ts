/** `print`, `println` and `printf`. Like Go's `fmt`, they write their complaints into the result. */
import { join, TextBuilder } from "../../support/guards.js";
import { formatArgument, show } from "./format-value.js";
import { integerOf, isNil, typeOf, type Value } from "./values.js";

/** The largest width or precision. */
const MOST = 1_000_000;

/** A space stands between two arguments unless one is a string. */
export function print(args: readonly Value[]): string {
  const isSpaced = (index: number): boolean =>
    index > 0 && typeof args[index] !== "string" && typeof args[index - 1] !== "string";
  return join(
    args.map((value, index) => (isSpaced(index) ? " " : "") + show(value)),
    "",
  );
}

export function println(args: readonly Value[]): string {
  return `${join(args.map(show), " ")}\n`;
}

export function printf(format: string, args: readonly Value[]): string {
  return new Printer(format, args).print();
}

class Printer {
  private readonly format: string;
  private readonly args: readonly Value[];
  private readonly output = new TextBuilder();
  private offset = 0;
  private nextArgument = 0;
  /** Whether the latest directive names an argument, as in `%[2]d`, and whether it does so wrongly. */
  private hasIndex = false;
  private hasBadIndex = false;

  constructor(format: string, args: readonly Value[]) {
    this.format = format;
    this.args = args;
  }

  print(): string {
    for (;;) {
      this.output.add(this.take(/[^%]*/y));
      if (this.take(/%/y) === "") break;
      this.directive();
    }
    const extra = this.hasIndex ? [] : this.args.slice(this.nextArgument);
    const described = extra.map((value) => (isNil(value) ? "<nil>" : `${typeOf(value)}=${show(value)}`));
    if (extra.length > 0) this.output.add(`%!(EXTRA ${join(described, ", ")})`);
    return this.output.text;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.format)?.[0] ?? "";
    this.offset += text.length;
    return text;
  }

  private directive(): void {
    let flags = this.take(/[#0+ -]*/y);
    this.hasBadIndex = false;
    let followsIndex = this.index();
    let width = 0;
    if (this.take(/\*/y) === "") {
      const written = this.number();
      this.hasBadIndex ||= followsIndex && written !== undefined;
      width = written ?? 0;
    } else {
      width = this.sizeArgument(-MOST, "%!(BADWIDTH)") ?? 0;
      if (width < 0) flags += "-";
      followsIndex = false;
    }
    let precision: number | undefined;
    if (this.take(/\.(?=[\s\S])/y) !== "") {
      this.hasBadIndex ||= followsIndex;
      followsIndex = this.index();
      const isStar = this.take(/\*/y) !== "";
      precision = isStar ? this.sizeArgument(0, "%!(BADPREC)") : (this.number() ?? 0);
      followsIndex &&= !isStar;
    }
    if (!followsIndex) this.index();
    this.output.add(this.apply(this.take(/./suy), flags, Math.abs(width), precision));
  }

  private apply(verb: string, flags: string, width: number, precision: number | undefined): string {
    if (verb === "") return "%!(NOVERB)";
    if (verb === "%") return verb;
    if (this.hasBadIndex) return `%!${verb}(BADINDEX)`;
    if (this.nextArgument >= this.args.length) return `%!${verb}(MISSING)`;
    const isGeneral = verb === "v";
    return formatArgument(this.args[this.nextArgument++], {
      verb,
      flags: isGeneral ? flags.replace(/[#+]/g, "") : flags,
      width,
      precision,
      generalFlags: isGeneral ? flags : "",
    });
  }

  /** Reads an index such as `[2]`, and tells whether there was a well-formed one. */
  private index(): boolean {
    const text = this.take(/\[(?=[\s\S]{2})[^\]]*\]|\[/y);
    if (text === "") return false;
    this.hasIndex = true;
    const isNumber = /^\[\d{1,7}\]$/.test(text);
    const position = isNumber ? Number(text.slice(1, -1)) : 0;
    if (position >= 1 && position <= this.args.length) this.nextArgument = position - 1;
    else this.hasBadIndex = true;
    return isNumber;
  }

  private number(): number | undefined {
    const digits = this.take(/\d*/y);
    if (Number(digits.slice(0, -1)) <= MOST) return digits === "" ? undefined : Number(digits);
    this.offset = this.format.length;
    return undefined;
  }

  private sizeArgument(least: number, complaint: string): number | undefined {
    const size = this.nextArgument < this.args.length ? integerOf(this.args[this.nextArgument++]) : undefined;
    if (size !== undefined && size >= least && size <= MOST) return Number(size);
    this.output.add(complaint);
    return undefined;
  }
}
