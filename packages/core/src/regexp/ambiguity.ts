/**
 * Proves that backtracking takes linear time. The pattern becomes an automaton with a state for each character in it.
 * If no text leads to one state along two paths, backtracking is in each state at most once at each offset.
 */
import { anyCharacter, type Characters, overlap } from "./characters.js";
import { partsOf, type Repeat, type Term } from "./parse.js";

interface State {
  readonly id: number;
  readonly set: Characters;
  /** A state is here twice if there are two ways to it. */
  next: State[];
}

interface Fragment {
  readonly first: readonly State[];
  readonly last: readonly State[];
  readonly matchesEmpty: boolean;
}

/** These keep the proof itself quick. */
const MOST_STATES = 400;
const MOST_COPIES = 12;

const empty: Fragment = { first: [], last: [], matchesEmpty: true };

export function isLinear(term: Term): boolean {
  const automaton = new Automaton();
  const { first, last } = automaton.add(term);
  const start = automaton.state(anyCharacter);
  start.next = [...first];
  if (automaton.isDoubtful || hasTwoPaths(start)) return false;
  if (isAnchored(term) || !contains(term, (part) => part.kind === "repeat" && !Number.isFinite(part.max))) return true;

  // A search starts again at each offset, but not once it has reached a state in which it is sure to match.
  const sure = new Set(contains(term, (part) => part.kind === "assertion") ? [] : last);
  for (const state of automaton.states) state.next = state.next.filter((next) => !sure.has(next));
  start.next.push(start);
  return !contains(term, isApproximated) && !hasTwoPaths(start);
}

export function contains(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || partsOf(term).some((part) => contains(part, test));
}

function isApproximated(term: Term): boolean {
  return term.kind === "repeat" && term.min > MOST_COPIES;
}

function isAnchored(term: Term): boolean {
  if (term.kind === "assertion") return term.symbol === "^";
  if (term.kind === "choice") return term.terms.every(isAnchored);
  const [head] = partsOf(term);
  return term.kind !== "repeat" && head !== undefined && isAnchored(head);
}

/** Follows every pair of paths that read the same text, to see whether two that have parted meet again. */
function hasTwoPaths(start: State): boolean {
  const seen = new Set<number>();
  const pairs: [State, State][] = [[start, start]];
  for (const [a, b] of pairs) {
    for (const [i, x] of a.next.entries()) {
      for (const [j, y] of b.next.entries()) {
        if (x === y && (a !== b || i !== j)) return true;
        const key = Math.min(x.id, y.id) * 2 * MOST_STATES + Math.max(x.id, y.id);
        if (!seen.has(key) && overlap(x.set, y.set)) pairs.push([x, y]);
        seen.add(key);
      }
    }
  }
  return false;
}

/** It may have paths that the pattern lacks, which only makes the proof harder. */
class Automaton {
  readonly states: State[] = [];
  /** It is too large, or something in it matches the empty text in two ways. */
  isDoubtful = false;

  state(set: Characters): State {
    const state = { id: this.states.length, set, next: [] };
    this.isDoubtful ||= this.states.push(state) > MOST_STATES;
    return state;
  }

  add(term: Term): Fragment {
    if (this.isDoubtful) return empty;
    switch (term.kind) {
      case "character": {
        const only = [this.state(term.set)];
        return { first: only, last: only, matchesEmpty: false };
      }
      case "assertion":
        return empty;
      case "capture":
        return this.add(term.body);
      case "sequence":
        return term.terms.reduce((before, part) => joined(before, this.add(part)), empty);
      case "choice":
        return this.either(term.terms.map((part) => this.add(part)));
      case "repeat":
        return this.repeat(term);
    }
  }

  private either(parts: readonly Fragment[]): Fragment {
    const ways = parts.filter((part) => part.matchesEmpty).length;
    this.isDoubtful ||= ways > 1;
    return {
      first: parts.flatMap((part) => part.first),
      last: parts.flatMap((part) => part.last),
      matchesEmpty: ways > 0,
    };
  }

  private repeat({ body, min, max }: Repeat): Fragment {
    const copies = Math.min(min, MOST_COPIES);
    let result = empty;
    for (let count = 0; count < copies; count++) result = joined(result, this.add(body));
    if (max === copies) return result;
    const more = this.add(body);
    if (max > copies + 1) joined(more, more);
    return joined(result, this.either([more, empty]));
  }
}

function joined(a: Fragment, b: Fragment): Fragment {
  for (const state of a.last) state.next.push(...b.first);
  return {
    first: a.matchesEmpty ? [...a.first, ...b.first] : a.first,
    last: b.matchesEmpty ? [...a.last, ...b.last] : b.last,
    matchesEmpty: a.matchesEmpty && b.matchesEmpty,
  };
}
