/** Reads the everyday part of RE2's syntax. Whatever else it meets, valid or not, is left for RE2 to judge. */
import { anyCharacter, type Characters, complement, foldAscii, ranges } from "./characters.js";

export type Term =
  | { readonly kind: "character"; readonly set: Characters }
  | { readonly kind: "assertion"; readonly symbol: string }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "capture"; readonly body: Term }
  | Repeat;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Term;
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
}

export interface Pattern {
  readonly term: Term;
  readonly names: readonly string[];
}

const LONGEST_PATTERN = 1000;
const MOST_REPEATS = 1000;
const NEWLINE = 10;
const perlClasses: Readonly<Record<string, string>> = { d: "09", s: "\t\n\f\r  ", w: "09AZ__az" };
const posixClasses: Readonly<Record<string, string>> = {
  alnum: "09AZaz",
  alpha: "AZaz",
  digit: "09",
  lower: "az",
  space: "\t\r  ",
  upper: "AZ",
  word: "09AZ__az",
  xdigit: "09AFaf",
};
const controls: Readonly<Record<string, number>> = { a: 7, t: 9, n: NEWLINE, v: 11, f: 12, r: 13 };

class Unfamiliar {}

export function parsePattern(text: string): Pattern | undefined {
  if (text.length > LONGEST_PATTERN) return undefined;
  try {
    return new Parser(text).pattern();
  } catch (error) {
    if (error instanceof Unfamiliar) return undefined;
    throw error;
  }
}

export function partsOf(term: Term): readonly Term[] {
  if ("terms" in term) return term.terms;
  return "body" in term ? [term.body] : [];
}

/** RE2 refuses counts whose product is too large. */
function copiesIn(term: Term): number {
  const own = term.kind === "repeat" ? Math.max(1, Number.isFinite(term.max) ? term.max : term.min) : 1;
  return own * Math.max(1, ...partsOf(term).map(copiesIn));
}

class Parser {
  private rest: string;
  private readonly names = [""];
  private readonly flags: string;

  constructor(text: string) {
    this.rest = text;
    this.flags = this.take(/^\(\?([is]+)\)/)?.[1] ?? "";
  }

  pattern(): Pattern {
    const term = this.choice();
    if (this.rest !== "" || copiesIn(term) > MOST_REPEATS) throw new Unfamiliar();
    return { term, names: this.names };
  }

  private take(token: RegExp): RegExpExecArray | null {
    const found = token.exec(this.rest);
    if (found !== null) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  private skip(text: string): boolean {
    const isNext = this.rest.startsWith(text);
    if (isNext) this.rest = this.rest.slice(text.length);
    return isNext;
  }

  private choice(): Term {
    const terms = [this.sequence()];
    while (this.skip("|")) terms.push(this.sequence());
    return { kind: "choice", terms };
  }

  private sequence(): Term {
    const terms: Term[] = [];
    while (this.rest !== "" && this.rest[0] !== "|" && this.rest[0] !== ")") terms.push(this.repeated(this.atom()));
    return { kind: "sequence", terms };
  }

  private repeated(body: Term): Term {
    const found = this.take(/^(?:([*+?])|\{(0|[1-9]\d{0,3})(?:(,)(0|[1-9]\d{0,3})?)?\})/);
    if (found === null) return body;
    const [, sign, low, comma, high] = found;
    const min = Number(low ?? sign === "+");
    const max = sign === "?" ? 1 : Number(high ?? (sign || comma ? Number.POSITIVE_INFINITY : min));
    if (max < min || max === 0) throw new Unfamiliar();
    return { kind: "repeat", body, min, max, isLazy: this.skip("?") };
  }

  private atom(): Term {
    if (this.skip("(")) return this.group();
    if (this.skip("[")) return { kind: "character", set: this.characterClass() };
    if (this.skip("."))
      return { kind: "character", set: this.flags.includes("s") ? anyCharacter : complement([[NEWLINE, NEWLINE]]) };
    if (this.skip("^") || this.skip("\\A")) return { kind: "assertion", symbol: "^" };
    if (this.skip("$") || this.skip("\\z")) return { kind: "assertion", symbol: "$" };
    if (this.skip("\\b")) return { kind: "assertion", symbol: "\\b" };
    if (/^([*+?]|\{\d)/.test(this.rest)) throw new Unfamiliar();
    return { kind: "character", set: this.perlClass() ?? this.range(false) };
  }

  private group(): Term {
    const captures = !this.skip("?:");
    if (captures) {
      const name = this.take(/^\?P?<(\w+)>/)?.[1] ?? "";
      this.names.push(name);
    }
    const body = this.choice();
    if (!this.skip(")")) throw new Unfamiliar();
    return captures ? { kind: "capture", body } : body;
  }

  private characterClass(): Characters {
    const isNegated = this.skip("^");
    const members: Characters[] = [];
    do members.push(this.posixClass() ?? this.perlClass() ?? this.range(true));
    while (!this.skip("]"));
    return isNegated ? complement(members.flat()) : members.flat();
  }

  private posixClass(): Characters | undefined {
    if (!this.rest.startsWith("[:")) return undefined;
    const name = this.take(/^\[:([a-z]+):\]/)?.[1] ?? "";
    if (!Object.hasOwn(posixClasses, name)) throw new Unfamiliar();
    return this.folded(ranges(posixClasses[name] as string));
  }

  private perlClass(): Characters | undefined {
    const letter = this.take(/^\\([dswDSW])/)?.[1];
    if (letter === undefined) return undefined;
    const set = this.folded(ranges(perlClasses[letter.toLowerCase()] as string));
    return letter in perlClasses ? set : complement(set);
  }

  private range(isInClass: boolean): Characters {
    const low = this.codePoint();
    const high = isInClass && this.take(/^-(?!\])/) ? this.codePoint() : low;
    if (high < low || (high > 0x7f && this.flags.includes("i"))) throw new Unfamiliar();
    return this.folded([[low, high]]);
  }

  private codePoint(): number {
    const found = this.take(/^(?:([^\\])|\\([ -/:-@[-`{-~])|\\([atnvfr])|\\x([0-9a-fA-F]{2}))/u);
    if (found === null) throw new Unfamiliar();
    const [, plain, escaped, control = "", hexadecimal = ""] = found;
    return (plain ?? escaped)?.codePointAt(0) ?? controls[control] ?? Number.parseInt(hexadecimal, 16);
  }

  private folded(set: Characters): Characters {
    return this.flags.includes("i") ? foldAscii(set) : set;
  }
}
