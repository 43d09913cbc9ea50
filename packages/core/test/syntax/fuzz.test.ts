import { expect, test } from "vitest";
import { CueError } from "../../src/diagnostic/error.js";
import { Source } from "../../src/diagnostic/source.js";
import { formatSource } from "../../src/syntax/format/index.js";
import { parseFile } from "../../src/syntax/index.js";
import { mutants, rounds } from "../mutants.js";
import { samples } from "./samples.js";

const noise = [
  ..."{}[]()\"'#\\,:?!~@=|&*<-._0e\n\r\t\0é",
  '"""',
  "\\(",
  "...",
  "\ud800",
  "if ",
  "for ",
  "let ",
  "1e99",
];
const spacing = [" ", "\n", "\n\n", ",", " // c\n", "\n// d\n", "\n\n// e\n\n"];

const inputs = samples.map(({ input }) => input);

function tryParsing(text) {
  try {
    return parseFile(new Source("x.cue", text), { comments: true });
  } catch (error) {
    if (!(error instanceof CueError) || error.diagnostics[0].positions.length === 0) throw error;
    return undefined;
  }
}

/** What formatting must not change. */
function essence({ source, preamble, declarations, comments }) {
  const spelling = ["start", "end", "operatorStart", "open", "hasBraces", "keyword"];
  const tree = JSON.stringify([preamble, declarations], (key, value) => {
    if (value?.kind === "Parenthesized") {
      while (value.expression.kind === "Parenthesized") value = value.expression;
    }
    if (key === "value" && value?.constructor.name === "Decimal") return "float";
    return spelling.includes(key) ? undefined : typeof value === "bigint" ? `${value}n` : value;
  });
  const texts = comments.map(({ start, end }) => source.text.slice(start, end));
  return [tree, ...texts].map((text) => text.replace(/\r|\\r/g, ""));
}

test.each([
  ["noise", 1, noise, 3],
  ["spacing and comments", 2, spacing, 0],
])(
  "%s gives a diagnostic, or a file that formatting keeps whole",
  (_, seed, pieces, mostRemoved) => {
    const outcomes = { parsed: 0, refused: 0 };
    for (const text of mutants(inputs, seed, pieces, mostRemoved)) {
      const file = tryParsing(text);
      outcomes[file === undefined ? "refused" : "parsed"]++;
      if (file === undefined) continue;
      const formatted = formatSource(file.source);
      const again = tryParsing(formatted);
      expect(again && essence(again), text).toEqual(essence(file));
      expect(formatSource(again.source), text).toBe(formatted);
      expect(tryParsing(formatSource(file.source, { simplify: true }))?.comments, text).toHaveLength(
        file.comments.length,
      );
    }
    expect(Math.min(outcomes.parsed, outcomes.refused)).toBeGreaterThan(rounds / 20);
  },
  3_600_000,
);
