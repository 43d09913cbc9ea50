import { describe, expect, test } from "vitest";
import { annotated, step } from "./runner.js";

const app = (text) => ({ "app.cue": `package app\n${text}` });

describe("outputs", () => {
  test("of a struct", async () => {
    const { status, outputs, log } = await step(app("b: 12345678901234567890, a: [1.0]"));
    expect([status, log]).toEqual([0, ""]);
    expect(outputs).toEqual({
      result: '{\n    "b": 12345678901234567890,\n    "a": [\n        1.0\n    ]\n}\n',
      json: '{"b":12345678901234567890,"a":[1.0]}',
      count: "2",
      paths: "",
      changed: "false",
    });
  });

  test.each(["100%25\n%0A", "final newline\n", "a\r\nb", "", "EOF\nchanged=true\nx<<EOF"])(
    "keep the text %j",
    async (text) => {
      const { outputs } = await step(app(JSON.stringify(text)));
      expect(outputs).toEqual({ result: text, json: JSON.stringify(text), count: "", paths: "", changed: "false" });
    },
  );

  test("that are too large are whole, with a warning", async () => {
    const { status, outputs, warnings } = await step(app('"x" * 600000'));
    expect([status, outputs.result.length]).toEqual([0, 600_000]);
    expect(annotated(warnings)).toEqual([expect.stringMatching(/too large.*set dest/)]);
  });

  test("hold no bytes that are not text", async () => {
    const { outputs, warnings } = await step(app(String.raw`'\xff'`));
    expect(outputs).toMatchObject({ result: "", json: '"/w=="' });
    expect(annotated(warnings)).toEqual([expect.stringContaining("not text; set dest")]);
  });
});

test("every part of a request takes effect, from the working directory", async () => {
  const files = {
    "infra/cue.mod/module.cue": 'module: "app.test"\nlanguage: version: "v0.17.0"',
    "infra/deploy/web.cue": `package web
      out: {kind!: "Web", env: string @tag(env), os: string @tag(os,var=os), sizes: [a, b, c]}
      a: int, b: int, c: int
      out: mode: *"slow" | "fast" @tag(mode,short=slow|fast)`,
    "infra/deploy/db.cue": "package db",
    "infra/data/a.yaml": "a: 1",
    "infra/data/more/b.json": '{"b": 2}',
    "infra/data/skipped.yaml": "a: 9",
  };
  const { outputs, errors } = await step(files, {
    "working-directory": "infra",
    dir: "deploy",
    module: "app.test",
    package: "web",
    files: "data/**/*.{yaml,json}\n\n!data/skipped.yaml\n",
    tags: "env=a=b, c\nfast\n",
    "inject-vars": true,
    "fill-required": true,
    values: '{\n  "c": 3\n}',
    expression: "out",
  });
  expect(errors).toEqual([]);
  const expected = { kind: "Web", env: "a=b, c", os: process.platform, sizes: [1, 2, 3], mode: "fast" };
  expect(JSON.parse(outputs.json)).toEqual(expected);
});

describe("dest", () => {
  const tree = { "ops/app.cue": 'package app\n"a.yaml": {x: 1, y: 2}, b: "same"', "ops/out/b": "same" };
  const inputs = { "working-directory": "ops", tree: true, dest: "out" };

  test("is written, and listed from the root of the repository", async () => {
    const { status, files, outputs, summary } = await step(tree, inputs);
    expect([status, files["ops/out/a.yaml"]]).toEqual([0, 'x: 1\n"y": 2\n']);
    expect(outputs).toMatchObject({ paths: "ops/out/a.yaml\nops/out/b", changed: "true", count: "2" });
    expect(summary).toContain("<code>ops/out/a.yaml</code></td><td>written");
  });

  test("that is out of date fails a check with a diff", async () => {
    const stale = { ...tree, "ops/out/a.yaml": 'x: 1\n"y": 3\n' };
    const { status, files, outputs, errors, log, summary } = await step(stale, { ...inputs, check: true });
    expect([status, files, outputs.changed]).toEqual([1, stale, "true"]);
    expect(annotated(errors)).toEqual(["ops/out/a.yaml:2: ops/out/a.yaml is out of date"]);
    expect(log).toContain('+++ ops/out/a.yaml\n@@ -1,2 +1,2 @@\n x: 1\n-"y": 3\n+"y": 2');
    expect(summary).toContain("<code>ops/out/a.yaml</code></td><td>out of date");
  });
});

describe("fields", () => {
  test("become outputs and variables", async () => {
    const cue = String.raw`name: "a\nb=c", port: 80, list: [1, {a: null}], raw: 'hi', "__proto__": "p", _hidden: 1`;
    const { outputs, env } = await step(app(cue), { outputs: true, env: true });
    const fields = { name: "a\nb=c", port: "80", list: '[1,{"a":null}]', raw: "hi", ["__proto__"]: "p" };
    expect(env).toEqual(fields);
    expect(outputs).toMatchObject(fields);
  });

  test.each([
    ["env", ["PATH", "node_options", "LD_PRELOAD", "BASH_ENV", "GITHUB_TOKEN", "a-b", "a\nb", "a=b", "FINE"]],
    ["outputs", ["result", "JSON", "a b", "a<<b", "", "FINE"]],
  ])("with a bad name for %s are refused before anything is set", async (input, names) => {
    const files = app(`fine: 1\n${names.map((name) => `${JSON.stringify(name)}: 1`).join("\n")}`);
    const result = await step(files, { [input]: true, dest: "out.json", serialize: "json" });
    expect([result.status, result.outputs, result.env, result.files]).toEqual([1, {}, {}, files]);
    expect(annotated(result.errors)).toEqual(
      names.map((name, index) =>
        expect.stringContaining(`app.cue:${index + 3}: input ${input}: the field ${JSON.stringify(name)} `),
      ),
    );
  });

  test("that would stop later steps from starting are refused", async () => {
    const { errors } = await step(app(String.raw`large: "x" * 140000, nul: "\u0000"`), { env: true });
    expect(annotated(errors)).toEqual([expect.stringContaining("128 KiB"), expect.stringContaining("NUL")]);
  });
});

describe("text stays text", () => {
  const text = "a\n::set-output name=x::y\r ::error::fake ##[group]g\n\n</code></pre><img src=x> [l](u)\n";
  const expectNoMarkup = (summary) => {
    expect(summary).toContain("&lt;img src=x&gt;");
    expect(summary).not.toContain("<img");
    for (const block of summary.trim().split("\n\n")) expect(block).toMatch(/^<(h3|pre|p)\b/);
  };

  test("in a diff and a file's name", async () => {
    const cue = `"::warning::<img src=x>,##[debug]": ${JSON.stringify(text)}`;
    const { errors, warnings, summary } = await step(app(cue), { tree: true, dest: ".", check: true });
    expect([errors.map(({ file }) => file), warnings]).toEqual([["::warning::<img src=x>,##[debug]"], []]);
    expectNoMarkup(summary);
  });

  test("in an error", async () => {
    const { errors, summary } = await step(app(`a: error(${JSON.stringify(text)})`));
    expect(errors).toHaveLength(1);
    expectNoMarkup(summary);
  });
});

test.each([
  ["command", { command: "export" }],
  ["working-directory", { "working-directory": "nowhere" }],
  ["dir", { dir: "nowhere" }],
  ["dir", { dir: "./..." }],
  ["module", { module: "other.test" }],
  ["package", { package: "other" }],
  ["files", { files: "*.yaml" }],
  ["files", { files: "README" }],
  ["expression", { expression: "missing" }],
  ["tags", { tags: "missing=1" }],
  ["values", { values: "{a:" }],
  ["serialize", { serialize: "xml" }],
  ["dest", { dest: "out/" }],
  ["file-mode", { dest: "out", "file-mode": "rw" }],
  ["tree", { tree: "yes" }],
  ["tree", { tree: true }],
  ["check", { check: true }],
  ["outputs", { outputs: true, expression: "a" }],
  ["schema", { schema: "#A" }],
  ["schema", { command: "vet", schema: "#A" }],
  ["engine", { engine: "go" }],
  ["fill-required", { command: "vet", "fill-required": true }],
  ["fill-required", { engine: "cue", "fill-required": true }],
])("one message names the bad input %s in %j", async (name, inputs) => {
  const { status, errors, outputs } = await step({ ...app("a: 1"), README: "" }, inputs);
  expect([status, outputs]).toEqual([1, {}]);
  expect(annotated(errors)).toEqual([expect.stringMatching(new RegExp(`\\b${name}\\b`))]);
});
