import type { Characters } from "@cuekit/core/regexp/characters.js";
import type { Term } from "@cuekit/core/regexp/parse.js";

/** A state takes a character of its set, or goes on at once if its assertion holds or it has none. */
interface State {
  readonly set: Characters | undefined;
  readonly assertion: string | undefined;
  readonly next: State[];
  /** The step at which it was last entered. */
  step: number;
}

function state(next: State[], set?: Characters, assertion?: string): State {
  return { set, assertion, next, step: 0 };
}

/** The state that matches `term` and then goes to `next`. */
function build(term: Term, next: State): State {
  switch (term.kind) {
    case "character":
      return state([next], term.set);
    case "assertion":
      return state([next], undefined, term.symbol);
    case "sequence":
      return term.terms.reduceRight((rest, each) => build(each, rest), next);
    case "choice":
      return state(term.terms.map((each) => build(each, next)));
    case "capture":
      return build(term.body, next);
    case "repeat": {
      let first = state([next]);
      if (!Number.isFinite(term.max)) first.next.push(build(term.body, first));
      else for (let count = term.min; count < term.max; count++) first = state([build(term.body, first), next]);
      for (let count = 0; count < term.min; count++) first = build(term.body, first);
      return first;
    }
  }
}

function holds(assertion: string | undefined, text: string, at: number): boolean {
  if (assertion === "\\b") return /\w/.test(text[at - 1] ?? "") !== /\w/.test(text[at] ?? "");
  return assertion === undefined || at === (assertion === "^" ? 0 : text.length);
}

/** Tells whether a pattern matches, in linear time, by following every way through it at once. */
export class Automaton {
  private readonly end = state([]);
  private readonly start: State;
  private step = 0;

  constructor(term: Term) {
    this.start = build(term, this.end);
  }

  test(text: string): boolean {
    let pending: State[] = [];
    for (let at = 0; at <= text.length; ) {
      const code = text.codePointAt(at) ?? -1;
      const step = ++this.step;
      const following: State[] = [];
      for (let here: State | undefined = this.start; here !== undefined; here = pending.pop()) {
        if (here === this.end) return true;
        if (here.step === step) continue;
        here.step = step;
        if (here.set?.some(([low, high]) => low <= code && code <= high)) following.push(...here.next);
        else if (here.set === undefined && holds(here.assertion, text, at)) pending.push(...here.next);
      }
      pending = following;
      at += code > 0xffff ? 2 : 1;
    }
    return false;
  }
}
