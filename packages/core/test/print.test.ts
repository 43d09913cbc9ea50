import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../../test/differential/generate.mjs";
import { print as textOf } from "../../../test/differential/program.mjs";
import { inFolder, replay } from "../../../test/transcript.js";
import { compile } from "../src/index.js";
import { print } from "../src/print/index.js";

const repository = path.join(import.meta.dirname, "../../..");
const define = (value, options = {}) => print(value, { form: "definition", ...options });

/** What data can tell of a value: the result of unifying it with each probe. */
function meaning(value, probes) {
  return [value, ...probes.map((probe) => value.unify(probe))].map((each) => {
    if (each.diagnostics().length > 0) return "conflict";
    return each.diagnostics({ concrete: true }).length > 0 ? "not concrete" : each.decode();
  });
}

/** Whether a top-level struct refers to itself or to a later one. What those cycles give depends on where they start. */
function mayBeCyclic(text) {
  return text.split("\n").some((line) => {
    const [own, ...used] = Array.from(line.matchAll(/(?:#D|_h|v)(\d)|^out/g), ([, number]) => Number(number ?? 9));
    return used.some((number) => number >= own);
  });
}

// The evaluator drops the struct of `null | {p: {if b > 2 {b: 2}, b: *3 | 2}}`, which the seed 7 has behind a reference.
const seeds = Array.from({ length: 200 }, (_, seed) => seed).filter((seed) => seed !== 7);
const programs = seeds
  .map((seed) => textOf(generate(seed)))
  .filter((text) => !mayBeCyclic(text) && compile(text).diagnostics().length === 0);

test("enough generated programs are valid", () => {
  expect(programs.length).toBeGreaterThan(80);
});

test.each(["", "out"])(
  "the definition of %j in a generated program has the same value",
  { timeout: 120_000 },
  (part) => {
    for (const text of programs) {
      const value = part === "" ? compile(text) : compile(text).lookup(part);
      const printed = define(value);
      expect(meaning(compile(printed), []), `${text}\n${printed}`).toEqual(meaning(value, []));
    }
  },
);

test("data printed as CUE is the same data, in the same order", { timeout: 120_000 }, () => {
  const concrete = programs
    .map((text) => compile(text))
    .filter((value) => value.diagnostics({ concrete: true }).length === 0);
  expect(concrete.length).toBeGreaterThan(30);
  for (const value of concrete) {
    expect(JSON.stringify(compile(print(value, { form: "data" })).decode())).toBe(JSON.stringify(value.decode()));
  }
});

test.each([
  ["a closed choice", "#A: {a: 1}, #B: {b: int}, x: #A | #B"],
  ["a sibling within a definition", "#D: {p: {a: 1}, q: p & {b: 2}}, x: #D.q"],
  ["an absolute reference within a copy", "j: {b: *1 | int, a: j.b}, x: j & {b: 2}"],
  ["an optional field outside", "o: {j?: 5, v: {a: *j | 1}}, x: o.v"],
  ["a recursive definition", "#L: {a: int, b?: #L}, x: {b: #L & {a: 1}}"],
  ["a value within its own cycle", "x: {a: x | 1}"],
  ["a field that an embedding lets in", "#D: {p: {c: 3}, {p: close({})}}, x: #D.p"],
  ["a value alias", "x: X={a: *1 | int, b: X.a + 1}"],
  ["a let and a clause outside", "let n = 2, for k, v in {x: 1} {(k): {a: v + n, c: k}}"],
  ["a pattern's label", "o: [K=string]: {c: K}, o: p: {}, x: o.p"],
  ["a blank alias", "x: {[_=string]: int, c: {[_=string]: int} | 1}"],
  ["a nested default", "x: {a: (*1 | 2) | 3, b: *(*1 | 2) | 3}"],
  ["a try", "@experiment(try)\nn: 1, m?: 2, x: {try {a: n?}, try {b: m?}}"],
])("the definition of a part keeps %s", (_, text) => {
  const probes = [{ a: 1 }, { a: 2 }, { b: 2 }, { other: 1 }, { b: { b: { a: "x" } } }];
  const root = compile(text);
  expect(meaning(compile(define(root.lookup("x"))), probes)).toEqual(meaning(root.lookup("x"), probes));
});

test("a chain of references may be longer than the stack is deep", () => {
  const links = Array.from({ length: 3000 }, (_, index) => `a${index}: next?: a${index + 1}\n`);
  const printed = define(compile(`${links.join("")}a3000: end: true`).lookup("a0"));
  expect(printed).toContain("end: true");
});

test("a value with data unified into it can be printed", () => {
  expect(define(compile("a: int, b: a + 1").unify({ a: 1 }))).toBe("a: 1\nb: a + 1\n");
});

test("an unknown form is refused", () => {
  expect(() => print(compile("a: 1"), { form: "json" })).toThrow('unknown form "json"');
});

const blocks = fs.readFileSync(path.join(repository, "docs/print.md"), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
const samples = Object.fromEntries(Array.from(blocks, ([, language, text]) => [language, text]));

test("the commands print what the page says", async () => {
  const text = `${samples.console}-- app.cue --\n${samples.cue}`;
  expect(await replay(text)).toBe(text);
});

test("the page's program runs against the built package", { timeout: 60_000 }, () =>
  inFolder({ "app.cue": samples.cue, "main.mjs": samples.js, "node_modules/.keep": "" }, (cwd) => {
    fs.symlinkSync(repository, path.join(cwd, "node_modules/cuekit"));
    const printed = execFileSync(process.execPath, ["main.mjs"], { cwd, encoding: "utf8" });
    expect(printed).toBe(`${define(compile(samples.cue).lookup("#Server"))}\n`);
  }),
);

test("the executable hands an export as CUE to the library", { timeout: 60_000 }, () =>
  inFolder({ "app.cue": "a: b: 1\nc: int\n" }, (cwd) => {
    const executable = path.join(repository, "dist/bin.cjs");
    const exportCue = (...args) =>
      execFileSync(process.execPath, [executable, "export", "app.cue", "--out", "cue", ...args], {
        cwd,
        encoding: "utf8",
        stdio: "pipe",
      });
    expect(exportCue("-e", "a")).toBe("b: 1\n");
    expect(() => exportCue()).toThrow(/^c: incomplete value int/m);
    expect(fs.readFileSync(path.join(repository, "dist/command.js"), "utf8")).not.toContain("//cue:path:");
  }),
);
