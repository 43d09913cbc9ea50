import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { memoryHost } from "../../../test/support/memory-host.js";
import { Disk, loadInputs, loadRequest } from "../src/load/index.js";
import { nodeHost } from "../src/load/node-host.js";
import { ParseCache } from "../src/load/parse-cache.js";
import { compareVersions } from "../src/load/version.js";

const noLibrary = () => undefined;
const moduleFile = 'module: "example.com/app"\nlanguage: version: "v0.17.0"\n';
const app = {
  "cue.mod/module.cue": moduleFile,
  "base.cue": "package web\nbase: 1",
  "web/web.cue":
    '@extern(embed)\npackage web\nimport "example.com/app/lib"\nport: lib.port\nenv: _ @embed(glob=env/*.json)',
  "web/env/a.json": "1",
  "lib/lib.cue": "package lib\nport: 80",
  "unrelated/other.cue": "package other",
};
const appValue = { base: 1, port: 80, env: { "env/a.json": 1 } };

const diskOf = (files, paths = path.posix, cwd = "/app") => new Disk(memoryHost(Object.entries(files), paths, cwd));
const load = (disk, request) => loadRequest(disk, noLibrary, request);

describe("dependencies", () => {
  test("are the files and folders that took part", () => {
    const disk = diskOf(app);
    expect(load(disk, { dir: "web" }).value.decode()).toEqual(appValue);
    const { files, directories, missing } = disk.dependencies;
    expect([...files].sort()).toEqual(
      ["base.cue", "cue.mod/module.cue", "lib/lib.cue", "web/env/a.json", "web/web.cue"].map((name) => `/app/${name}`),
    );
    expect([...directories].sort()).toEqual(["/app", "/app/lib", "/app/web", "/app/web/env"]);
    expect(missing).toContain("/app/web/cue.mod");
  });

  test("include what would mend a failure", () => {
    const disk = diskOf({
      ...app,
      "web/web.cue": '@extern(embed)\npackage web\nimport "example.com/app/new"\na: new\nb: _ @embed(file=b.json)',
    });
    expect(() => load(disk, { dir: "web" })).toThrow(/cannot find package[\s\S]*open b\.json/);
    expect(disk.dependencies.missing).toEqual(expect.arrayContaining(["/app/new", "/app/web/b.json"]));
  });

  test("include a file that does not parse", () => {
    const disk = diskOf({ ...app, "lib/lib.cue": "package lib\n{" });
    expect(() => load(disk, { dir: "web" })).toThrow("import failed");
    expect(disk.dependencies.files).toContain("/app/lib/lib.cue");
  });

  test("are each read once", () => {
    const disk = diskOf({ ...app, "web/more.cue": 'package web\nimport "example.com/app/lib@v0"\nport: lib.port' });
    const spies = [vi.spyOn(disk.host, "readFile"), vi.spyOn(disk.host, "readDirectory")];
    load(disk, { dir: "web" });
    for (const { mock } of spies) expect(mock.calls.flat()).toEqual([...new Set(mock.calls.flat())]);
  });
});

describe("the cache of parsed files", () => {
  const treeOf = (files) => load(diskOf(files), {}).instances[0].files[0];

  test("outlives a call until the content changes", () => {
    const first = treeOf({ "a.cue": "package a\nx: 1" });
    expect(treeOf({ "a.cue": "package a\nx: 1" })).toBe(first);
    expect(treeOf({ "a.cue": "package a\nx: 2" })).not.toBe(first);
  });

  test("does not carry tags from one call to the next", () => {
    const files = { "a.cue": 'package a\nx: *"none" | string @tag(x)' };
    const values = [["x=1"], [], ["x=2"]].map((tags) => load(diskOf(files), { tags }).value.decode());
    expect(values).toEqual([{ x: "1" }, { x: "none" }, { x: "2" }]);
  });

  test("drops what was used longest ago", () => {
    const cache = new ParseCache(25_000);
    const parsed = [];
    for (const key of "abacab") cache.get(key, new Uint8Array(10_000), () => parsed.push(key));
    expect(parsed.join("")).toBe("abcb");
  });
});

describe("a request", () => {
  test("lists the tags that its package declares", () => {
    const disk = diskOf({
      "a.cue": "@if(!slim)\npackage a\nn: int @tag(n,type=int)\ne: string @tag(env,short=dev|prod)",
    });
    const { tags } = load(disk, {});
    expect(tags.declarations).toMatchObject([
      { name: "n", type: "int" },
      { name: "env", type: "string", shorthands: ["dev", "prod"] },
    ]);
    expect([...tags.conditions]).toEqual(["slim"]);
  });

  test("checks a module path, or takes a folder as the root", () => {
    for (const module of ["example.com/app", "example.com/app@v0", "."]) {
      expect(load(diskOf(app), { dir: "web", module }).value.decode()).toEqual(appValue);
    }
    expect(() => load(diskOf(app), { dir: "web", module: "example.com/b" })).toThrow(
      'is in the module "example.com/app@v0"',
    );
  });

  test("finds the module of a file from the file", () => {
    const disk = diskOf({
      "/m/cue.mod/module.cue": moduleFile,
      "/m/lib/a.cue": app["lib/lib.cue"],
      "/m/a.cue": 'import "example.com/app/lib"\nlib',
    });
    expect(load(disk, { files: ["../m/a.cue"] }).value.decode()).toEqual({ port: 80 });
  });
});

describe("Windows paths", () => {
  const windows = (files) => diskOf(files, path.win32, "C:\\work\\app");

  test.each(["web", ".\\web", "C:\\work\\app\\web", "C:/work/app/web"])("load the folder %s", (dir) => {
    const disk = windows(app);
    expect(load(disk, { dir }).value.decode()).toEqual(appValue);
    expect(disk.dependencies.files).toContain("C:\\work\\app\\lib\\lib.cue");
  });

  test.each([".\\lib", "C:\\work\\app\\lib:lib", "C:\\work\\app\\lib\\lib.cue", ".\\lib\\..."])(
    "load the input %s",
    (arg) => {
      expect(loadInputs(windows(app), noLibrary, [arg]).mapValues((value) => value.decode())).toEqual([{ port: 80 }]);
    },
  );

  test.each(["..\\\\secret.json", "D:\\\\secret.json"])("cannot embed %s", (name) => {
    const disk = windows({
      "cue.mod/module.cue": moduleFile,
      "../secret.json": "1",
      "a.cue": `@extern(embed)\npackage a\nx: _ @embed(file="${name}")`,
    });
    expect(() => load(disk, {})).toThrow("cannot refer to parent directory");
  });
});

describe("links", () => {
  function project(files, links) {
    const root = realpathSync(mkdtempSync(path.join(tmpdir(), "cuekit-")));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const prepared = (name) => {
      mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      return path.join(root, name);
    };
    for (const [name, text] of Object.entries({ "app/cue.mod/module.cue": moduleFile, ...files }))
      writeFileSync(prepared(name), text);
    for (const [name, target] of Object.entries(links)) symlinkSync(path.join(root, target), prepared(name));
    return (dir = "app") => load(new Disk(nodeHost({ cwd: root })), { dir }).value.decode();
  }
  const embedding = (argument) => `@extern(embed)\npackage a\nx: _ @embed(${argument})`;

  test.each([
    ["file=out.json", { "app/out.json": "outside/x.json" }],
    ["file=out/x.json", { "app/out": "outside" }],
    ["glob=*/*.json", { "app/out": "outside" }],
  ])("do not let @embed(%s) leave the module", (argument, links) => {
    expect(project({ "app/a.cue": embedding(argument), "outside/x.json": "1" }, links)).toThrow("outside the module");
  });

  test("do not let an import leave the module", () => {
    const files = { "app/a.cue": 'package a\nimport "example.com/app/lib"\nlib', "outside/lib.cue": "package lib" };
    expect(project(files, { "app/lib": "outside" })).toThrow("a link to a folder outside the module");
  });

  test("may lead to the project, to a vendored package, and within the module", () => {
    const files = {
      "app/a.cue": '@extern(embed)\npackage a\nimport "other.example/a"\nown: _ @embed(file=link.json)\nvendored: a.x',
      "app/data/own.json": "1",
      "vendor/a.cue": embedding("file=x.json"),
      "vendor/x.json": "2",
    };
    const links = { alias: "app", "app/link.json": "app/data/own.json", "app/cue.mod/pkg/other.example/a": "vendor" };
    expect(project(files, links)("alias")).toEqual({ own: 1, vendored: 2 });
  });
});

test("versions sort as semantic versions", () => {
  const sorted = ["v0.9.0", "v0.10.0-1", "v0.10.0-a", "v0.10.0-a.2", "v0.10.0-a.10", "v0.10.0-b", "v0.10.0", "v1.0.0"];
  expect([...sorted].reverse().sort(compareVersions)).toEqual(sorted);
});
