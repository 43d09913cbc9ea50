/** Takes the place of the core's `regexp/index.ts` for `=~`, so that only a schema that needs RE2 ships it. */
import { memoized } from "@cuekit/core/data/memo.js";
import { parsePattern } from "@cuekit/core/regexp/parse.js";
import { type Regexp, RegexpError } from "@cuekit/core/regexp/regexp.js";
import { Automaton } from "./automaton.js";

export { RegexpError };

let compileWithRe2 = (pattern: string): Regexp => {
  throw new RegexpError(`${pattern} needs RE2, which this validator does not have`);
};

export function provideRe2(compile: (pattern: string) => Regexp): void {
  compileWithRe2 = compile;
}

export const compileRegexp: (pattern: string) => Pick<Regexp, "test"> = memoized(1000, (pattern) => {
  const parsed = parsePattern(pattern);
  return parsed === undefined ? compileWithRe2(pattern) : new Automaton(parsed.term);
});
