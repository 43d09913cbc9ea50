import { spend } from "../../eval/library.js";
import { fail } from "../support/guards.js";
import { codeOf } from "../support/unicode.js";
import type { System } from "./system.js";

/** A star or a test of one character. As in Go, a malformed stretch is an error only if the match gets that far. */
type Term = "*" | "malformed" | ((character: string) => boolean);

function termsOf(pattern: string, { separator, isWindows }: System): Term[] {
  const rest = [...pattern].reverse();
  let isMalformed = false;
  const malformed = (): string => {
    isMalformed = true;
    return "?";
  };
  const accept = (mark: string): boolean => rest.at(-1) === mark && rest.pop() !== undefined;
  const literal = (): string => {
    if (!isWindows) accept("\\");
    return rest.pop() ?? malformed();
  };
  const bound = (): number => codeOf(accept("-") || accept("]") ? malformed() : literal());
  const characterClass = (): Term => {
    const isNegated = accept("^");
    const ranges: [number, number][] = [];
    do {
      const low = bound();
      ranges.push([low, accept("-") ? bound() : low]);
    } while (!isMalformed && !accept("]"));
    return (character) =>
      ranges.some(([low, high]) => codeOf(character) >= low && codeOf(character) <= high) !== isNegated;
  };

  const terms: Term[] = [];
  while (rest.length > 0 && !isMalformed) {
    if (accept("*")) terms.push(accept("*") ? fail("'**' is not supported in patterns as of yet") : "*");
    else if (accept("?")) terms.push((character) => character !== separator);
    else if (accept("[")) terms.push(characterClass());
    else {
      const wanted = literal();
      terms.push((character) => character === wanted);
    }
  }
  return isMalformed ? [...terms.slice(0, terms.lastIndexOf("*") + 1), "malformed"] : terms;
}

/** Only the latest star is ever given more to match, so the work is at most the product of the lengths. */
export function matches(pattern: string, name: string, system: System): boolean {
  const [terms, characters] = [termsOf(pattern, system), [...name]];
  let [inTerms, inName] = [0, 0];
  let [afterStar, starEnd] = [-1, 0];
  while (inTerms < terms.length || inName < characters.length) {
    spend(1);
    const [term, character] = [terms[inTerms++], characters[inName]];
    if (term === "malformed") fail("syntax error in pattern");
    if (term === "*") [afterStar, starEnd] = [inTerms, inName];
    else if (character !== undefined && term?.(character)) inName++;
    else if (afterStar < 0 || starEnd === characters.length || characters[starEnd] === system.separator) return false;
    else [inTerms, inName] = [afterStar, ++starEnd];
  }
  return true;
}
