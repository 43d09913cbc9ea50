import { describe, expect, test } from "vitest";
import { moduleFile } from "../../../test/support/registry.js";
import { annotated, step } from "./runner.js";

describe("vet", () => {
  const schema = { "ops/schema.cue": "package ops\n#S: {name!: string, port?: <100, db?: {host!: string, n?: int}}" };
  const inputs = { command: "vet", "working-directory": "ops", schema: "#S", files: "data/*" };

  test("annotates each fault on its line of the data, from the root of the repository", async () => {
    const { status, errors } = await step(
      {
        ...schema,
        "ops/data/a.yaml": "name: a\nport: 200\n---\nname: b\n---\nname: c\ndb:\n  n: 1\n",
        "ops/data/b, c.json": '{\n"name": "b",\n"extra": 1\n}',
        "ops/data/broken.json": '{\n"name": ,\n}',
        "ops/data/c.toml": 'name = "c"\n[db]\nhost = 3\n',
        "ops/data/empty.yaml": "",
      },
      inputs,
    );
    expect(status).toBe(1);
    expect(annotated(errors)).toEqual([
      "ops/data/a.yaml:2: port: invalid value 200 (out of bound <100)",
      expect.stringMatching(/^ops\/data\/a.yaml:[78]: db.host: field is required/),
      "ops/data/b, c.json:3: extra: field not allowed",
      expect.stringContaining("ops/data/broken.json:2: invalid JSON"),
      expect.stringContaining("ops/data/c.toml:3: db.host: conflicting values"),
      expect.stringContaining("ops/data/empty.yaml:1: name: field is required"),
    ]);
  });

  test("passes valid files, with the schema among them", async () => {
    const files = { ...schema, "ops/data/a.yaml": "name: a", "ops/data/.b.json": '{"name": "b"}' };
    const { status, summary } = await step(files, { ...inputs, files: "schema.cue\ndata/*" });
    expect([status, summary.trim()]).toEqual([0, "<p>Valid data files: 2.</p>"]);
  });

  test("refuses a glob that matches nothing, beside one that does", async () => {
    const { errors } = await step({ ...schema, "ops/data/a.yaml": "name: a" }, { ...inputs, files: "data/*\n*.toml" });
    expect(annotated(errors)).toEqual(['input files: "*.toml" matches no file']);
  });

  test("lists every error in the summary", async () => {
    const { summary } = await step({ ...schema, "ops/data/a.yaml": `${"name: 1\n---\n".repeat(150)}name: a` }, inputs);
    expect(summary.match(/<code>ops\/data\/a.yaml:\d+/g)).toHaveLength(150);
  });

  test("keeps the summary under the size at which the runner drops it", async () => {
    const documents = Array.from({ length: 300 }, (_, index) => `name: a\n? ${"x".repeat(5000)}${index}\n: 1`);
    const { errors, summary } = await step({ ...schema, "ops/data/a.yaml": documents.join("\n---\n") }, inputs);
    expect([errors.length, summary.length < 2 ** 20]).toEqual([300, true]);
    expect(summary).toMatch(/<\/table>\s+<p>The log has \d+ more/);
  });

  test.each([
    [false, ["a/a.cue:2"]],
    [true, ["a/a.cue:2", "b/c/c.cue:2"]],
  ])("checks the packages themselves, with concrete: %s", async (concrete, places) => {
    const packages = { "a/a.cue": "package a\nx: 1 & 2", "b/c/c.cue": "package c\ny: int" };
    const files = { "cue.mod/module.cue": moduleFile("app.test"), ...packages };
    const { errors } = await step(files, { command: "vet", dir: "./...", concrete });
    expect(errors.map(({ file, line }) => `${file}:${line}`)).toEqual(places);
  });
});

describe("fmt", () => {
  const files = {
    "ops/good/good.cue": "package good\n",
    "ops/v1.2/bad.cue": "package bad\n\na:    1\n",
    "ops/v1.2/bad_tool.cue": "package bad\n\nb: 1\nc:  2\n",
  };
  const both = ["ops/v1.2/bad.cue:3", "ops/v1.2/bad_tool.cue:4"];

  test.each([
    [{}, both],
    [{ dir: "./..." }, both],
    [{ dir: "v1.2" }, both],
    [{ files: "**/*_tool.cue" }, both.slice(1)],
    [{ dir: "good" }, []],
  ])("with %j annotates the first line that would change, and changes nothing", async (inputs, places) => {
    const result = await step(files, { command: "fmt", "working-directory": "ops", ...inputs });
    expect([result.status, result.files]).toEqual([places.length > 0 ? 1 : 0, files]);
    expect(result.errors.map(({ file, line }) => `${file}:${line}`)).toEqual(places);
    expect(result.log).toContain(places.length > 0 ? "-c:  2\n+c: 2" : "Well-formatted files: 1.");
  });

  test("annotates a file that does not parse", async () => {
    const { errors } = await step({ "a.cue": "a: 1\nb: {" }, { command: "fmt" });
    expect(annotated(errors)).toEqual(["a.cue:2: expected '}', found 'EOF'"]);
  });
});
