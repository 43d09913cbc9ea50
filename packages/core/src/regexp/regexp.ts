export class RegexpError extends Error {}

/** Offsets count UTF-16 units. */
export interface Match {
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group. One that took no part is empty. */
  readonly groups: readonly string[];
}

/** A regular expression with the syntax and the meaning of RE2. */
export interface Regexp {
  /** A name for each of a match's groups, empty where it has none. */
  readonly names: readonly string[];
  test(text: string): boolean;
  /** The leftmost match that starts at `from` or later. */
  find(text: string, from: number): Match | undefined;
}
