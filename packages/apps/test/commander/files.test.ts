import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { inFolder } from "../../../../test/transcript.js";
import { loadConfigFiles } from "../../src/commander/index.js";
import { parse } from "./program.js";

afterEach(() => vi.unstubAllEnvs());

const names = [
  "a.yaml",
  "b.yaml",
  "ab.yaml",
  "a,b.yaml",
  "c.json",
  ".hidden.yaml",
  "d/e.yaml",
  "d/f/g.yaml",
  "(x)/h.yaml",
];
const tree = Object.fromEntries(names.map((name) => [name, JSON.stringify({ [name]: 1, list: [] })]));
const declare = (program) => program.option("--a <a>").option("--b <b>").option("--c <c>");

test.each([
  ["*.yaml", ["a,b.yaml", "a.yaml", "ab.yaml", "b.yaml"]],
  ["?.yaml", ["a.yaml", "b.yaml"]],
  ["[b-z].*", ["b.yaml", "c.json"]],
  ["d/**/*.yaml", ["d/e.yaml", "d/f/g.yaml"]],
  ["d/*", ["d/e.yaml"]],
  ["{a.yaml,d/e.yaml,gone.yaml}", ["a.yaml", "d/e.yaml"]],
  ["a,b.yaml", ["a,b.yaml"]],
  ["(x)/*.yaml", ["(x)/h.yaml"]],
  ["*.toml", []],
  ["gone.yaml", []],
])("the pattern %s", (pattern, expected) =>
  inFolder(tree, (root) => {
    const keys = Object.keys(loadConfigFiles([path.join(root, pattern)]).decode());
    expect(keys.filter((key) => key !== "list").sort()).toEqual(expected);
  }),
);

test("~ is the home folder, whatever its name holds", () =>
  inFolder({ "[me]/.app/a.yaml": "a: 1", "[me]/.apprc": "b: 2" }, (root) => {
    for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, path.join(root, "[me]"));
    expect(loadConfigFiles(["~/.app/*.yaml", "~/.apprc"]).decode()).toEqual({ a: 1, b: 2 });
  }));

test("patterns are taken in order, their matches by name, and each file once", () =>
  inFolder({ "z.yaml": "{", "m2.yaml": "{", "m1.yaml": "{" }, (root) => {
    fs.symlinkSync("z.yaml", path.join(root, "link.yaml"));
    const namedInErrors = (error) => error.diagnostics.map(({ positions }) => path.basename(positions[0].file)).join();
    expect(() => loadConfigFiles([`${root}/z.yaml`, `${root}/*.yaml`])).toThrow(
      expect.toSatisfy((error) => namedInErrors(error) === "z.yaml,m1.yaml,m2.yaml"),
    );
  }));

test("files are read by extension, and anything else as YAML", () =>
  inFolder(
    {
      "a.cue": "a: 1 + 1",
      "b.json": '{"b": 1}',
      "c.yml": "c: x",
      "d.conf": "d: 1 + 1",
      e: "e: x",
      "f.toml": "f = 1",
      "g.yaml": "",
    },
    (root) => expect(loadConfigFiles([`${root}/*`]).decode()).toEqual({ a: 2, b: 1, c: "x", d: "1 + 1", e: "x", f: 1 }),
  ));

test("a match that cannot be read is an error", () =>
  inFolder({}, (root) => {
    fs.symlinkSync("gone", path.join(root, "a.yaml"));
    expect(() => loadConfigFiles([`${root}/*.yaml`])).toThrow(/a\.yaml: no such file/);
    expect(() => loadConfigFiles([root])).toThrow("is a directory");
  }));

test("--config can be repeated, and replaces the defaults", async () => {
  const files = { "a.yaml": "a: x", "b.yaml": "b: x", "c.yaml": "c: x" };
  expect((await parse(declare, files, "")).options).toEqual({ a: "x", b: "x", c: "x" });
  expect((await parse(declare, files, "--config @/a.yaml --config @/c.*")).options).toEqual({ a: "x", c: "x" });
});

test("a typed path must exist, and a typed pattern need not match", async () => {
  expect(await parse(declare, {}, "--config @/*.yaml")).toMatchObject({ status: 0, options: {} });
  expect(await parse(declare, {}, "", { paths: undefined })).toMatchObject({ status: 0, options: {} });
  expect(await parse(declare, {}, "--config @/a.yaml")).toMatchObject({
    status: 1,
    options: undefined,
    err: expect.stringContaining("@/a.yaml: no such file"),
  });
});
