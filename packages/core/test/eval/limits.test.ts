import { expect, test } from "vitest";
import { compile } from "../../src/index.js";

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");

function refusal(text, options) {
  try {
    compile(text, options).decode();
  } catch (error) {
    return error.diagnostics[0];
  }
  throw new Error("it was not refused");
}

test.each([
  ["references", (i) => `x${i}: x${i + 1}`, 1],
  ["sums", (i) => `x${i}: x${i + 1} + 1`, 5001],
  ["selections", (i) => `x${i}: {v: x${i + 1}}.v`, 1],
  ["defaults", (i) => `x${i}: *x${i + 1} | int`, 1],
])("a chain of 5,000 %s works", (_, link, expected) => {
  expect(
    compile(`${lines(5000, link)}\nx5000: 1`)
      .lookup("x0")
      .decode(),
  ).toBe(expected);
});

test("a chain of 5,000 structs works", () => {
  expect(
    compile(`${lines(5000, (i) => `x${i}: x${i + 1} & {}`)}\nx5000: a: 1`)
      .lookup("x0")
      .decode(),
  ).toEqual({ a: 1 });
});

test("nesting 500 deep works", () => {
  const nested = (leaf) => `${"{a: ".repeat(500)}${leaf}${"}".repeat(500)}`;
  expect(
    compile(`#S: ${nested("int")}\nx: #S & ${nested("1")}`)
      .lookup(["x", ...Array(500).fill("a")])
      .decode(),
  ).toBe(1);
  expect(JSON.stringify(compile(`x: ${nested("1")}`).decode())).toHaveLength(6 * 501 + 1);
});

test("100,000 fields in one struct work", () => {
  expect(Object.keys(compile(`[string]: int\n${lines(100_000, (i) => `f${i}: ${i}`)}`).decode())).toHaveLength(100_000);
});

test.each([
  ["a huge string", 'x: "x" * 10000000000'],
  ["a string that doubles", `x0: "x"\n${lines(40, (i) => `x${i + 1}: x${i} + x${i}`)}`],
  ["40 open choices", lines(40, (i) => `x: {a${i}: 1} | {b${i}: 1}`)],
  ["a tree that doubles", `_t0: 1\n${lines(40, (i) => `_t${i + 1}: [_t${i}, _t${i}]`)}\nx: _t40`],
  ["a huge product", `_l: [${"0,".repeat(1000)}]\nx: [for a in _l for b in _l for c in _l {0}]`],
])("%s is refused with a position", (_, text) => {
  expect(refusal(text)).toMatchObject({ code: "limit", positions: [{ file: "input.cue" }] });
});

test("a huge exponent is refused", () => {
  expect(refusal("x: 1e999999999 + 1").message).toMatch(/out of range/);
});

test("the budget can be lowered, and a refusal leaves the evaluator sound", () => {
  const text = `x: [for a in [${"0,".repeat(100)}] {a + 1}]`;
  expect(refusal(text, { limits: { work: 50 } }).message).toMatch(/more than 50 steps/);
  expect(compile(text).decode().x).toHaveLength(100);
});

test("comparing alternatives that share their parts counts as work", () => {
  const tree = (name) => `${name}0: 1\n${lines(60, (i) => `${name}${i + 1}: {_l: ${name}${i}, _r: ${name}${i}}`)}`;
  const text = `${tree("_a")}\n${tree("_b")}\nx: _a60 | _b60`;
  expect(refusal(text, { limits: { work: 100_000 } }).message).toMatch(/more than 100000 steps/);
});
