/** Sets of code points. */

/** Inclusive ranges, which may overlap. */
export type Characters = readonly (readonly [low: number, high: number])[];

const LAST = 0x10ffff;

export const anyCharacter: Characters = [[0, LAST]];

/** `"09az"` is 0 to 9 and a to z. */
export function ranges(ends: string): Characters {
  return Array.from(
    { length: ends.length / 2 },
    (_, i) => [ends.charCodeAt(2 * i), ends.charCodeAt(2 * i + 1)] as const,
  );
}

export function complement(set: Characters): Characters {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [low, high] of set.toSorted((a, b) => a[0] - b[0])) {
    if (low > next) gaps.push([next, low - 1]);
    next = Math.max(next, high + 1);
  }
  return next > LAST ? gaps : [...gaps, [next, LAST]];
}

export function overlap(a: Characters, b: Characters): boolean {
  return a.some((x) => b.some((y) => x[0] <= y[1] && y[0] <= x[1]));
}

/** Adds the other cases of ASCII letters, among which are the Kelvin sign and the long s. */
export function foldAscii(set: Characters): Characters {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"].map(
    (letter) => letter + letter.toUpperCase() + ({ k: "\u212a", s: "\u017f" }[letter] ?? ""),
  );
  const orbits = letters.map((cases) => ranges(cases.replace(/./g, "$&$&")));
  return [...set, ...orbits.filter((orbit) => overlap(orbit, set)).flat()];
}
