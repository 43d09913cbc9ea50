import { memoized } from "../data/memo.js";
import { NativeRegexp } from "./native.js";
import { Re2Regexp } from "./re2.js";
import type { Regexp } from "./regexp.js";

export { type Match, type Regexp, RegexpError } from "./regexp.js";

/** Throws a `RegexpError` if the pattern is not valid. */
export const compileRegexp: (pattern: string) => Regexp = memoized(
  1000,
  (pattern) => NativeRegexp.compile(pattern) ?? new Re2Regexp(pattern),
);
