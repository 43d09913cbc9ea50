// Damaged data files, through the decoders, the encoders and `import`.
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { decode, encode } from "@cuekit/core/encoding/index.js";
import { toPlain, valueOfDocument } from "@cuekit/core/value/index.js";
import { expect, test } from "vitest";
import { mutants, rounds } from "../../core/test/mutants.js";
import { importedValue } from "./support/imported.js";

const samples = {
  json: [
    '{"a": [1, -2.5e3, true, null], "b\\n": {"c": "\\u00e9\\ud83d\\ude00", "d": {}}}',
    '[\n  {"a": 0.5},\n  []\n]\n',
  ],
  yaml: [
    "# c\na: &x\n  b: [1, {c: 'd''e'}, \"\\x41\"] # f\n  ? g\n  : |+\n    h\n\ni:\n  <<: *x\n  j: !!str 0x1f\n",
    "%YAML 1.1\n---\n- - 1_0.5\n  - ~ # c\n- >-\n  a\n   b\n# d\n- k: !!binary aGk=\n  l: m\n    n\n...\n---\n{a: 017}\n",
  ],
  toml: [
    '# c\na.b = [1_0, 0x1f, -2.5e3, {c = true}]\n"d e" = \'f\'\n[g.h]\ni = """\nj\\\n  \\u00e9"""\n',
    "[[k]]\nl = 2001-02-03T04:05:06Z\n[k.m]\nn = '''o'''\n[[k]]\np = 04:05:06\n",
  ],
};
const pieces = [
  ..."{}[]\"'#\\,:?!&*|>%=-+._019e \n\r\t\0é\u2028",
  "\n  ",
  "\n- ",
  ": ",
  " #c\n",
  "---\n",
  "*x",
  "1e999999",
  "\\ud800",
];

/** The result, or undefined after a diagnostic with a position. Anything else that is thrown fails the test. */
function attempt(step) {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof CueError) || error.diagnostics[0].positions.length === 0) throw error;
    return undefined;
  }
}

test.each(Object.keys(samples))(
  "%s gives a diagnostic, or data that can be exported and imported",
  (format) => {
    let read = 0;
    for (const text of mutants(samples[format], 3, pieces, 3)) {
      const documents = attempt(() => decode(format, "data", Buffer.from(text)));
      const data = attempt(() => documents?.map((document) => valueOfDocument(document).toData()));
      if (data === undefined) continue;
      read++;
      for (const each of data) expect(encode("yaml", each), text).toMatch(/\n$/);
      expect(importedValue(format, text, { list: true }), text).toEqual(data.map((each) => toPlain(each)));
    }
    expect(Math.min(read, rounds - read)).toBeGreaterThan(rounds / 50);
  },
  3_600_000,
);

test("JSON is what JSON.parse takes it to be", () => {
  const parses = (text) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  // CUE has no half of a surrogate pair, and bounds its exponents.
  const isComparable = (text) => !/\\u[dD]|[eE][-+]?\d{5}/.test(text.replace(/(?<!\\)\\ud83d\\ude00/, ""));
  for (const text of [...mutants(samples.json, 4, pieces, 3)].filter(isComparable)) {
    expect(attempt(() => decode("json", "data", Buffer.from(text))) !== undefined, text).toBe(parses(text));
  }
}, 3_600_000);
