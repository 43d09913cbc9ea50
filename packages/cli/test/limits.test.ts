// The limits of the readers and writers. What could fill the heap runs as a process with 512 MB.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { cuekit, inFolder } from "../../../test/transcript.js";

const executable = path.join(import.meta.dirname, "../../../dist/bin.cjs");
const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const run = (name, text, args = ["export"], env = {}) =>
  inFolder({ [name]: text }, (cwd) => cuekit([...args, name], { cwd, env }));

function runWithHeap(megabytes, args, cwd) {
  return new Promise((resolve) => {
    const line = [`--max-old-space-size=${megabytes}`, executable, ...args];
    execFile(process.execPath, line, { cwd }, (error, _, stderr) =>
      resolve({ status: error ? error.code : 0, stderr }),
    );
  });
}

const wrap = (open, leaf, close) => (depth) => open.repeat(depth) + leaf + close.repeat(depth);
const nestings = [
  ["lists.json", wrap("[", "1", "]")],
  ["structs.json", wrap('{"a":', "1", "}")],
  ["lists.yaml", wrap("[", "1", "]")],
  ["structs.yaml", wrap("{a: ", "1", "}")],
  ["dashes.yaml", wrap("- ", "1", "")],
  ["lists.toml", (depth) => `a = ${wrap("[", "1", "]")(depth)}`],
  ["tables.toml", (depth) => `a = ${wrap("{a = ", "1", "}")(depth)}`],
  ["keys.toml", wrap("a.", "a = 1", "")],
  ["lists.cue", wrap("[", "1", "]")],
  ["structs.cue", wrap("{a: ", "1", "}")],
  ["labels.cue", wrap("a: ", "1", "")],
  ["parentheses.cue", wrap("(", "1", ")")],
  ["interpolations.cue", wrap('"\\(', "1", ')"')],
];

describe.each(nestings)("%s", (name, nest) => {
  const rewrite = name.endsWith(".cue") ? ["fmt"] : ["import"];

  test("500 deep can be exported and rewritten", async () => {
    for (const args of [...["json", "yaml", "toml"].map((type) => ["export", "--out", type]), rewrite]) {
      const { status, stderr } = await run(name, nest(500), args);
      expect([status, stderr.replace(/^warning: only a struct.*\n/, "")]).toEqual([0, ""]);
    }
  });

  test("100,000 deep is refused with a position", async () => {
    for (const args of [["export"], rewrite]) {
      expect((await run(name, nest(100_000), args)).stderr).toMatch(
        /^nesting depth exceeds.*\n.*:1:\d+\n.*nestingDepth/,
      );
    }
  });
});

test.each([
  ["lists", (index) => `[${Array(9).fill(`*a${index}`)}]`],
  ["merges", (index) => `{<<: [*a${index}, *a${index}], k${index}: *a${index}}`],
])("an alias bomb of %s is refused with a position", async (_, make) => {
  const text = `a0: &a0 {a: 1}\n${lines(40, (index) => `a${index + 1}: &a${index + 1} ${make(index)}`)}`;
  expect((await run("a.yaml", text)).stderr).toMatch(/^aliases expand.*\n.*a\.yaml:\d+:\d+\n.*aliasExpansion/);
});

describe.each([
  ["a.cue", (number) => `a: ${number}`],
  ["a.json", (number) => `{"a": ${number}}`],
  ["a.toml", (number) => `a = ${number}`],
  ["a.yaml", (number) => `a: !!float ${number}`],
])("a number in %s", (name, write) => {
  test.each([`0.${"9".repeat(200_000)}`, "1e999999999"])("is refused if it is huge (%#)", async (number) => {
    expect((await run(name, write(number))).stderr).toMatch(/:1:\d+\n.*numberDigits/);
  });

  test("keeps 10,000 digits", async () => {
    const number = `0.${"9".repeat(10_000)}`;
    expect((await run(name, write(number))).stdout).toContain(number);
  });
});

test("a file past the limit is refused, and so is input without an end", () =>
  inFolder({ "huge.json": "" }, async (cwd) => {
    fs.truncateSync(path.join(cwd, "huge.json"), 2 ** 32);
    for (const name of ["huge.json", "/dev/zero"]) {
      expect((await cuekit(["export", "json:", name], { cwd })).stderr).toMatch(
        /^the file is larger.*\n.*:1:1\n.*fileSize/,
      );
    }
    const stdin = "[1, 2, 3]";
    expect((await cuekit(["export", "-"], { cwd, stdin, env: { CUEKIT_LIMITS: "fileSize=8" } })).stderr).toContain(
      "fileSize",
    );
  }));

test.each(["json", "yaml", "toml"])("%s that aliases make vast is refused", async (type) => {
  const text = `a: &a ${"x".repeat(10_000)}\nb: [${Array(10_000).fill("*a")}]`;
  const { stdout, stderr } = await run("a.yaml", text, ["export", "--out", type], { CUEKIT_LIMITS: "outputSize=1e6" });
  expect(stderr).toMatch(/^the output is longer.*\n.*a\.yaml:1:1\n.*outputSize/);
  expect(stdout).toBe("");
});

test("a JSON file of 50 MB is exported with a heap of 512 MB", () => {
  const record = (id) =>
    JSON.stringify({ id, name: `event ${id}`, ok: true, load: id / 8, tags: ["a", "b"], note: "x".repeat(24) });
  const text = `[${lines(460_000, (id) => `${record(id)},`)}"last"]`;
  expect(text.length).toBeGreaterThan(50e6);
  return inFolder({ "a.json": text }, async (cwd) => {
    expect(await runWithHeap(512, ["export", "a.json", "-o", "a.yaml"], cwd)).toEqual({ status: 0, stderr: "" });
    expect(fs.readFileSync(path.join(cwd, "a.yaml")).subarray(-7).toString()).toBe("- last\n");
  });
});

test.each([
  ["a vast range", 'import "list"\nx: list.Range(0, 1e12, 1)', "listLength"],
  ["a vast string", 'x: "x" * 10000000000', "stringLength"],
  ["a vast number", "x: 1e999999999 + 1", "numberDigits"],
  ["endless recursion", 'f: {n: int, out: (f & {"n": n + 1}).out}\nx: (f & {n: 0}).out', "structural cycle"],
  ["40 choices of structs", lines(40, (index) => `x: {a${index}: 1} | {b${index}: 1}`), "called work"],
])("%s is refused with a position under a heap of 512 MB", (_, text, reason) =>
  inFolder({ "a.cue": text }, async (cwd) => {
    const { status, stderr } = await runWithHeap(512, ["export", "a.cue"], cwd);
    expect(stderr).toContain(reason);
    expect(stderr).toMatch(/a\.cue:\d+:\d+/);
    expect(status).toBe(1);
  }),
);

test.each([
  ["export", "a.json", "[],"],
  ["export", "a.yaml", "{},"],
  ["export", "a.cue", "[],"],
  ["import", "a.json", "1234567,"],
])("%s of %s ends in an error, not in an abort, if the heap is too small", (command, name, element) =>
  inFolder({ [name]: `[${element.repeat(1_500_000)}0]` }, async (cwd) => {
    const { status, stderr } = await runWithHeap(96, [command, name], cwd);
    expect(stderr).toMatch(/^there is not enough memory.*\n.*:1:\d+\n.*max-old-space-size/);
    expect(status).toBe(1);
  }),
);

test("an evaluation that would fill the heap is refused with a position", () =>
  inFolder({ "a.cue": 'import "list"\nx: [for a in list.Range(0, 400000, 1) {b: a, c: [a]}]' }, async (cwd) => {
    const { status, stderr } = await runWithHeap(192, ["export", "a.cue"], cwd);
    expect(stderr).toMatch(/^there is not enough memory.*\n.*a\.cue:2:/);
    expect(status).toBe(1);
  }));

test("a list whose elements would fill the heap under a schema is refused", () =>
  inFolder({ "a.json": `{"l": [${"1,".repeat(2e6)}1]}`, "a.cue": "l: [...int]" }, async (cwd) => {
    const { status, stderr } = await runWithHeap(256, ["vet", "a.cue", "a.json"], cwd);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^there is not enough memory/)]);
  }));
