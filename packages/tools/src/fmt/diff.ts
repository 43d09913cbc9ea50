/** A run of lines that two texts share. */
interface Match {
  readonly before: number;
  readonly after: number;
  readonly length: number;
}

const context = 3;

/**
 * A unified diff with the hunks of `cue fmt --diff`. Those are anchored at the lines that occur once in each text, and
 * a library that finds the shortest diff would give others.
 */
export function unifiedDiff(name: string, beforeText: string, afterText: string): string {
  const before = linesOf(beforeText);
  const after = linesOf(afterText);
  const matches = findMatches(before, after);
  let text = `diff ${name}.orig ${name}\n--- ${name}.orig\n+++ ${name}\n`;
  for (let first = 0, last = 1; last < matches.length; last++) {
    if (last < matches.length - 1 && (matches[last] as Match).length < 2 * context) continue;
    text += hunk(before, after, matches.slice(first, last + 1));
    first = last;
  }
  return text;
}

function linesOf(text: string): string[] {
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  return lines.map((line) => (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`));
}

/** The changes between some matches. Of the first and the last, only the lines next to a change are shown. */
function hunk(before: readonly string[], after: readonly string[], matches: readonly Match[]): string {
  const lines: string[] = [];
  const add = (mark: string, from: readonly string[], start: number, end: number): void => {
    for (const line of from.slice(start, end)) lines.push(mark + line);
  };
  const [first, ...rest] = matches as [Match, ...Match[]];
  const hidden = Math.max(0, first.length - context);
  add(" ", before, first.before + hidden, first.before + first.length);
  let previous = first;
  for (const match of rest) {
    add("-", before, previous.before + previous.length, match.before);
    add("+", after, previous.after + previous.length, match.after);
    add(
      " ",
      before,
      match.before,
      match.before + (match === rest.at(-1) ? Math.min(match.length, context) : match.length),
    );
    previous = match;
  }
  const range = (start: number, absent: string): string => {
    const count = lines.filter((line) => line[0] !== absent).length;
    return `${count === 0 ? start : start + 1},${count}`;
  };
  return `@@ -${range(first.before + hidden, "+")} +${range(first.after + hidden, "-")} @@\n${lines.join("")}`;
}

/** Grows each anchor into a run. The first run starts both texts and the last ends them; either may be empty. */
function findMatches(before: readonly string[], after: readonly string[]): Match[] {
  const matches: Match[] = [];
  let [doneBefore, doneAfter] = [0, 0];
  for (let [left, right] of [[0, 0] as const, ...findAnchors(before, after), [before.length, after.length] as const]) {
    if (left < doneBefore || right < doneAfter) continue;
    while (left > doneBefore && right > doneAfter && before[left - 1] === after[right - 1])
      [left, right] = [left - 1, right - 1];
    let length = 0;
    while (left + length < before.length && before[left + length] === after[right + length]) length++;
    matches.push({ before: left, after: right, length });
    [doneBefore, doneAfter] = [left + length, right + length];
    if (doneBefore === before.length && doneAfter === after.length) break;
  }
  return matches;
}

interface Anchor {
  readonly pair: readonly [before: number, after: number];
  readonly previous: Anchor | undefined;
}

/** The longest sequence of lines that occur once in each text, and in the same order. */
function findAnchors(before: readonly string[], after: readonly string[]): Anchor["pair"][] {
  const inAfter = uniqueLines(after);
  // For each length, the sequence that ends earliest.
  const tails: Anchor[] = [];
  for (const [line, left] of uniqueLines(before)) {
    const right = inAfter.get(line) ?? -1;
    if (left < 0 || right < 0) continue;
    let length = tails.length;
    while (length > 0 && (tails[length - 1] as Anchor).pair[1] > right) length--;
    tails[length] = { pair: [left, right], previous: tails[length - 1] };
  }
  const pairs: Anchor["pair"][] = [];
  for (let anchor = tails.at(-1); anchor !== undefined; anchor = anchor.previous) pairs.push(anchor.pair);
  return pairs.reverse();
}

/** The index of each line, or -1 for one that is repeated. */
function uniqueLines(lines: readonly string[]): Map<string, number> {
  const indices = new Map<string, number>();
  for (const [index, line] of lines.entries()) indices.set(line, indices.has(line) ? -1 : index);
  return indices;
}
