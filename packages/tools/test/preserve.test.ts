// `fmt` and `import` change the text and never the value.
import { encode } from "@cuekit/core/encoding/index.js";
import { compile } from "@cuekit/core/index.js";
import { toPlain } from "@cuekit/core/value/index.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "../../../test/differential/generate.mjs";
import { print } from "../../../test/differential/program.mjs";
import { nulls, structOf } from "../../core/test/encoding/arbitrary.js";
import { format } from "../src/fmt/index.js";
import { importedValue } from "./support/imported.js";

const programs = Array.from({ length: 100 }, (_, seed) => print(generate(seed)));

/** The exported JSON, in which field order shows, or the kinds of error. */
function outcomeOf(text) {
  try {
    return { json: encode("json", compile(text).toData()) };
  } catch (error) {
    return { codes: error.diagnostics.map(({ code }) => code) };
  }
}

/** Simplifying rewrites declarations, which may move a field in the output. */
const unordered = (text) => JSON.parse(outcomeOf(text).json ?? "null");

test("most generated programs have a value", () => {
  expect(programs.filter((text) => outcomeOf(text).json).length).toBeGreaterThan(programs.length / 3);
});

test.each([
  ["on one line", (text) => text],
  ["on many lines", (text) => text.replaceAll("{", "{ // open\n").replace(/, (?=\w+[?!]?: )/g, "\n\n")],
])("fmt keeps the value of programs %s, and then has nothing to do", (_, layOut) => {
  for (const text of programs.map(layOut)) {
    const formatted = format(text);
    expect(outcomeOf(formatted), text).toEqual(outcomeOf(text));
    expect(format(formatted), text).toBe(formatted);
    expect(unordered(format(text, { simplify: true })), text).toEqual(unordered(text));
  }
});

test.each(["json", "yaml", "toml"])("import keeps the value of programs exported as %s", (type) => {
  for (const text of programs.filter((each) => outcomeOf(each).json?.includes("null") === false)) {
    const value = compile(text);
    expect(importedValue(type, encode(type, value.toData())), text).toEqual(value.decode());
  }
});

test.each([
  ["json", structOf(nulls)],
  ["yaml", structOf(nulls).filter((data) => !/"<<"/.test(encode("json", data)))],
  ["toml", structOf()],
])("import keeps odd data in %s", (type, arbitrary) => {
  fc.assert(
    fc.property(arbitrary, fc.constantFrom(undefined, "app"), (data, packageName) => {
      expect(importedValue(type, encode(type, data), { packageName })).toEqual(toPlain(data));
    }),
    { seed: 11, numRuns: 300 },
  );
});
