import { describe, expect, test } from "vitest";
import { cuekit, inFolder } from "../../../test/transcript.js";
import { compile, evaluate, render } from "../src/index.js";

const shapes = '#C: {shape!: "circle", r?: int}\n#B: {shape!: "box", side!: int}\n';
const on = { fillRequired: true };
const required = (...names) =>
  new RegExp(`^${names.map((name) => `.+\\.${name}: field is required but not present`).join("\n")}$`);

/** The JSON, or the first line of each error. */
function outcome(work) {
  try {
    return JSON.stringify(work());
  } catch (error) {
    return error.diagnostics.map(({ path, message }) => `${path.join(".")}: ${message}`).join("\n");
  }
}

const exactly = (expected) => (typeof expected === "string" ? expected : expect.stringMatching(expected));

test.each([
  ["#C & {r: 2}", required("shape"), '{"shape":"circle","r":2}'],
  ["(#C | #B) & {side: 3}", required("shape"), '{"shape":"box","side":3}'],
  ["#C.shape", /required field missing: shape/, '"circle"'],
  ['{k!: 1 + 2, n: "v\\(k)"}', /x\.k: field is required/, '{"k":3,"n":"v3"}'],
  ["{k!: null}", required("k"), '{"k":null}'],
  ['{a!: true, b!: 1.5, c!: string, c!: "s"}', required("a", "b", "c"), '{"a":true,"b":1.5,"c":"s"}'],
  ["{z: 1, k!: 2, a: 3}", required("k"), '{"z":1,"k":2,"a":3}'],
  ["[for k, v in #C {k + v}]", /required/, '["shapecircle"]'],
  ["len(#C)", "0", "1"],
  ["json.Marshal(#C)", /required/, '"{\\"shape\\":\\"circle\\"}"'],
  ["#B", required("shape", "side"), required("side")],
  ['{k!: "a" | "b"}', required("k")],
  ["{k!: >=1 & <=1}", required("k")],
  ['{k!: *"a" | string}', required("k")],
  ["{k!: {}}", required("k")],
  ["{k!: [1]}", required("k")],
  ['{k!: "a"} | {k!: "b"}', /incomplete value/],
  ['#C & {shape: "box"}', /conflicting values/],
  ['{k?: "a"}', "{}"],
  ['yaml.Validate("r: 2", #C)', /required/],
  ['"{}" & json.Validate(#C)', /required/],
  ["{r: 2} & matchN(1, [#C])", /matchN/],
])("%s", async (expression, off, filled = off) => {
  const imports = /(json|yaml)\./.exec(expression)?.[1];
  const text = `${imports ? `import "encoding/${imports}"\n` : ""}${shapes}x: ${expression}`;
  expect(outcome(() => compile(text).lookup("x").decode())).toEqual(exactly(off));
  expect(outcome(() => compile(text, on).lookup("x").decode())).toEqual(exactly(filled));

  const exported = await inFolder({ "a.cue": text }, (cwd) =>
    cuekit(["export", "a.cue", "-e", "x", "--fill-required"], { cwd }),
  );
  if (typeof filled === "string") expect(JSON.stringify(JSON.parse(exported.stdout))).toBe(filled);
  else expect(exported).toMatchObject({ status: 1, stdout: "" });
});

test("bytes are filled too, and so are the fields of imported packages", () =>
  inFolder(
    {
      "cue.mod/module.cue": 'module: "app.test/a"\nlanguage: version: "v0.17.0"',
      "lib/lib.cue": "package lib\n#K: k!: 'hi'",
      "a.cue": 'package a\nimport "app.test/a/lib"\nx: lib.#K',
    },
    (cwd) => {
      expect(render({ cwd, expression: "x.k", ...on }).content.toString()).toBe("hi");
      expect(() => evaluate({ cwd, ...on }).validate({ concrete: true })).toThrow(".k: field is required");
    },
  ));

describe("validation ignores the option", () => {
  const text = `${shapes}
s: #C.shape
list: [#C, ...#C]
choice: *#C | 1
ref: #C
map: [string]: #C`;

  test.each([
    ["unify", (root) => root.lookup("#C").unify({ r: 2 })],
    ["a reference", (root) => root.lookup("s")],
    ["fields", (root) => root.fields().find(({ name }) => name === "s").value],
    ["elements", (root) => root.lookup("list").elements()[0]],
    ["elementType", (root) => root.lookup("list").elementType()],
    ["default", (root) => root.lookup("choice").default()],
    ["operands", (root) => root.lookup("choice").operands().values[0]],
    ["dereference", (root) => root.lookup("ref").dereference()],
    ["patterns", (root) => root.lookup("map").patterns()[0].value],
  ])("in a value from %s, before decoding and after", (_, select) => {
    const strict = select(compile(text)).diagnostics({ concrete: true });
    expect(strict[0].message).toContain("required");
    const [first, second] = [select(compile(text, on)), select(compile(text, on))];
    expect(first.diagnostics({ concrete: true })).toEqual(strict);
    expect(JSON.stringify([first.decode(), second.decode()]).match(/circle/g)).toHaveLength(2);
    expect(() => second.validate({ concrete: true })).toThrow("required");
  });
});
