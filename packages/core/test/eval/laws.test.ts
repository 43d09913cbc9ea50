import fc from "fast-check";
import { expect, test } from "vitest";
import { inFolder } from "../../../../test/transcript.js";
import { compile, evaluate } from "../../src/index.js";

const options = { seed: 20261220, numRuns: 400 };

const scalar = fc.constantFrom(
  "1",
  "2",
  "int",
  ">0",
  "<2",
  "_",
  "number",
  '"s"',
  "(1 | 2)",
  "(*1 | int)",
  "(1 | string)",
);
const label = fc.constantFrom("a", "b", "c", "a?", "b!", "[string]", '[=~"[bc]"]');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    tie("struct"),
    tie("struct"),
    tie("struct").map((struct) => `close(${struct})`),
    fc.tuple(tie("struct"), tie("struct")).map(([a, b]) => `(${a} | ${b})`),
    fc.constantFrom("#Pair", "[1, ...int]", "[_, 2]"),
  ),
  struct: fc
    .array(fc.tuple(label, tie("value")), { maxLength: 2 })
    .map((fields) => `{${fields.map((f) => f.join(": ")).join(", ")}}`),
}));

/** What a value is, as far as data can tell: the result of unifying it with each of some probes. */
function meaning(expression) {
  const probes = ["_", "1", "2", '"s"', "[1, 2]", "{a: 1}", "{b: 2}", "{a: 1, b: 1}", "{c: {}}", "{a: a: 1, b: 1}"];
  const root = compile(
    `#Pair: {a?: _, b?: int}\n${probes.map((probe, i) => `p${i}: (${expression}) & ${probe}`).join("\n")}`,
  );
  return root.fields().map((field) => (field.value.diagnostics().length > 0 ? "conflict" : outcome(field.value)));
}

function outcome(root) {
  return root.diagnostics({ concrete: true }).length > 0 ? "not concrete" : root.decode();
}

const conflicts = (expression) => meaning(expression).map((each) => each === "conflict");

test("unification is commutative", () => {
  fc.assert(
    fc.property(value, value, (a, b) => void expect(meaning(`${a} & ${b}`)).toEqual(meaning(`${b} & ${a}`))),
    options,
  );
});

test("unification is associative", () => {
  fc.assert(
    fc.property(
      value,
      value,
      value,
      (a, b, c) => void expect(meaning(`(${a} & ${b}) & ${c}`)).toEqual(meaning(`${a} & (${b} & ${c})`)),
    ),
    options,
  );
});

// Like `cue`, we keep an alternative that another subsumes, so `x & x` can be ambiguous where `x` is not.
test("unification is idempotent", () => {
  fc.assert(
    fc.property(value, (a) => void expect(conflicts(`${a} & ${a}`)).toEqual(conflicts(a))),
    options,
  );
  const withoutChoices = value.filter((a) => !a.includes("} | "));
  fc.assert(
    fc.property(withoutChoices, (a) => void expect(meaning(`${a} & ${a}`)).toEqual(meaning(a))),
    options,
  );
});

const declarations = [
  'mode: *"dev" | string',
  'if live {mode: "prod"}',
  "live: replicas > 1",
  "replicas: base + 1",
  "base: *0 | int",
  "base: 2",
  'if mode == "dev" {debug: true}',
  'if mode == "prod" {hosts: main: {}}',
  "hosts: [N=string]: name: N",
  "hosts: spare: {}",
  "for name, host in hosts {ports: (name): len(host.name)}",
  "(mode): replicas",
  "_extra",
  "_extra: hosts: third: {}",
  "if hosts.main == _|_ {alone: true}",
];
const required = ["mode: string", "live: bool", "replicas: int", "base: int", "hosts: {}", "_extra: {}"];
const shuffled = fc.subarray(declarations, { minLength: 9 }).chain((chosen) => {
  const all = [...required, ...chosen];
  return fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length }));
});

test("the order of declarations never changes a value", () => {
  fc.assert(
    fc.property(shuffled, ([first, second]) => {
      expect(outcome(compile(second.join("\n")))).toEqual(outcome(compile(first.join("\n"))));
    }),
    options,
  );
  expect(compile([...required, ...declarations].join("\n")).decode()).toMatchObject({
    prod: 3,
    ports: { main: 4, third: 5 },
  });
});

test("nor does the order of files", async () => {
  const asFiles = (lines) =>
    Object.fromEntries(lines.map((line, index) => [`${100 + index}.cue`, `package p\n${line}\n`]));
  await fc.assert(
    fc.asyncProperty(shuffled, async ([first, second]) => {
      const result = await inFolder(asFiles(second), (cwd) => outcome(evaluate({ cwd })));
      expect(result).toEqual(outcome(compile(first.join("\n"))));
    }),
    { ...options, numRuns: 40 },
  );
});
