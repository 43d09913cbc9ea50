import { contains, isLinear } from "./ambiguity.js";
import { parsePattern, type Term } from "./parse.js";
import { Re2Regexp } from "./re2.js";
import type { Match, Regexp } from "./regexp.js";

/** The host's engine keeps its choices on a stack, which a longer text could fill. */
const LONGEST_TEXT = 2 ** 20;

/** A pattern on the host's own engine, which starts sooner and runs faster. */
export class NativeRegexp implements Regexp {
  readonly names: readonly string[];
  /** Whether its groups are those of RE2 too, and not only where it matches. */
  readonly hasExactGroups: boolean;
  private readonly pattern: string;
  private readonly compiled: RegExp;
  private fallback: Regexp | undefined;

  /** Undefined unless the pattern is sure to mean the same there, and to take linear time. */
  static compile(pattern: string): NativeRegexp | undefined {
    const parsed = parsePattern(pattern);
    return parsed && isLinear(parsed.term) ? new NativeRegexp(pattern, parsed.term, parsed.names) : undefined;
  }

  private constructor(pattern: string, term: Term, names: readonly string[]) {
    this.pattern = pattern;
    this.names = names;
    this.compiled = new RegExp(sourceOf(term), "gu");
    this.hasExactGroups = !contains(term, forgetsGroups);
  }

  test(text: string): boolean {
    if (text.length > LONGEST_TEXT) return this.re2().test(text);
    this.compiled.lastIndex = 0;
    return this.compiled.test(text);
  }

  find(text: string, from: number): Match | undefined {
    if (text.length > LONGEST_TEXT || !this.hasExactGroups) return this.re2().find(text, from);
    this.compiled.lastIndex = from;
    const found = this.compiled.exec(text);
    if (found === null) return undefined;
    return { start: found.index, end: this.compiled.lastIndex, groups: Array.from(found, (group) => group ?? "") };
  }

  private re2(): Regexp {
    this.fallback ??= new Re2Regexp(this.pattern);
    return this.fallback;
  }
}

/** JavaScript clears the groups within a loop each time round, and RE2 keeps them. */
function forgetsGroups(term: Term): boolean {
  if (term.kind !== "repeat" || term.max < 2) return false;
  return contains(term.body, (part) => part !== term.body && part.kind === "capture");
}

function sourceOf(term: Term): string {
  switch (term.kind) {
    case "character":
      return `[${term.set.map(([low, high]) => `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`).join("")}]`;
    case "assertion":
      return `(?:${term.symbol})`;
    case "sequence":
      return term.terms.map(sourceOf).join("");
    case "choice":
      return `(?:${term.terms.map(sourceOf).join("|")})`;
    case "capture":
      return `(${sourceOf(term.body)})`;
    case "repeat":
      return `${sourceOf(term.body)}{${term.min},${Number.isFinite(term.max) ? term.max : ""}}${term.isLazy ? "?" : ""}`;
  }
}
