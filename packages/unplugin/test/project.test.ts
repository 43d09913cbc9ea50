import fs from "node:fs";
import path from "node:path";
import { counters } from "@cuekit/core/value/index.js";
import { checkPluginOptions } from "@cuekit/unplugin/options.js";
import { describe, expect, test } from "vitest";
import { testWithCue } from "../../../test/support/registry.js";
import { withModules } from "./support/modules.js";
import { write } from "./support/project.js";

const dataOf = (files, options, specifier = "a.cue") =>
  withModules(files, options, async (load) => {
    const { exports, problems } = await load(specifier);
    return exports === undefined ? problems : exports.default;
  });

describe("what an import stands for", () => {
  const files = { "a.cue": "package a\na: 1", "b.cue": "package a\nb: 1", "c.cue": "package c\nc: 1", "d.cue": "d: 1" };

  test.each([
    ["a.cue", { a: 1, b: 1 }],
    ["c.cue", { c: 1 }],
    ["d.cue", { d: 1 }],
    ["a.cue?expression=%5Ba%2C%20b%5D", [1, 1]],
    ['a.cue?expression=strings.Repeat("%",2)', "%%"],
    ["a.cue?serialize=toml&t=1&import", "a = 1\nb = 1\n"],
    ["a.cue?expresion=a", [': unknown parameter "expresion"']],
    ["a.cue?serialize=xml", [': serialize must be json, yaml or toml, not "xml"']],
    ["a.cue?expression=1e999", [": the number is too large for JavaScript"]],
    ["a.cue?tag=k=v", [': no tag for "k"']],
  ])("%s", async (specifier, expected) => {
    expect(await dataOf(files, {}, specifier)).toEqual(expected);
  });

  test("a field keeps its name from a definition", () =>
    withModules({ "a.cue": "A: 1\n#A: int\n#default: int" }, {}, async (load) => {
      expect(Object.keys((await load("a.cue?validators")).exports).sort()).toEqual(["#A", "#default"]);
    }));
});

describe("options", () => {
  const files = {
    "a.cue": 'package a\nenv: *"dev" | string @tag(env,short=prod)\non: *null | bool @tag(on,type=bool)',
    "debug.cue": "@if(debug)\npackage a\ndebug: true",
  };

  test.each([
    [["env=a=b", "debug", "other=1", "bare"], "a.cue", { env: "a=b", on: null, debug: true }],
    [{ prod: true, on: false, debug: false, other: undefined }, "a.cue", { env: "prod", on: false }],
    [(mode) => ({ env: mode, debug: true }), "a.cue", { env: "test", on: null, debug: true }],
    [["prod", "on=true"], "a.cue?tag=env=own&tag=debug", { env: "own", on: true, debug: true }],
  ])("tags %j for %s", async (tags, specifier, expected) => {
    expect(await dataOf(files, { tags }, specifier)).toEqual(expected);
  });

  test.each([
    ["os: string @tag(os,var=os)", { injectVars: true }, { os: expect.stringMatching(/^\w+$/) }],
    ["a: int", { values: { a: 1 } }, { a: 1 }],
    ["a: int", { values: "a: 2" }, { a: 2 }],
    ['kind!: "x"', { fillRequired: true }, { kind: "x" }],
    ['kind!: "x"', {}, ["kind: field is required but not present"]],
  ])("%s with %j", async (text, options, expected) => {
    expect(await dataOf({ "a.cue": text }, options)).toEqual(expected);
  });

  test("include and exclude choose among CUE files, whatever the query", () =>
    withModules({}, { include: "src/**", exclude: [/skip/] }, (_, root, project) => {
      const names = [
        "src/a.cue",
        "src/A.CUE?tag=x",
        "src/a.js",
        "src/a.js?x=a.cue",
        "src/a.cue?raw",
        "src/skip.cue",
        "a.cue",
      ];
      expect(names.filter((name) => project.handles(path.join(root, name)))).toEqual(names.slice(0, 2));
    }));

  test("a slip is refused", () => {
    expect(() => checkPluginOptions({ tag: [] })).toThrow('did you mean "tags"?');
    expect(() => checkPluginOptions({ platform: "node" })).toThrow("browser or server");
    expect(() => checkPluginOptions({ engine: "go" })).toThrow("cuekit or cue");
  });

  testWithCue("the cue engine gives the data, and refuses a secret for browsers", () => {
    const more = { "b.cue": "package a\n#A: int\nbytes: 'x'", "s.cue": "s: 1 @secret()" };
    return withModules({ ...files, ...more }, { engine: "cue", tags: ["prod", "other"] }, async (load, root) => {
      const { exports, code, sources, problems } = await load("a.cue");
      expect(problems).toEqual([]);
      expect(exports.default).toEqual({ env: "prod", on: null, bytes: new Uint8Array([120]) });
      expect(code).toContain("export { A }");
      expect(sources.dependencies.files).toContain(path.join(root, "b.cue"));
      expect((await load("a.cue?expression=[env]&serialize=yaml")).exports.default).toBe("- prod\n");
      expect((await load("s.cue", "browser")).problems).toEqual([": @secret cannot be honoured by the cue engine"]);
    });
  });
});

test("several imports of a package evaluate it once, until one of its files changes", () => {
  const files = {
    "a.cue": 'package a\nimport "list"\nl: [for n in list.Range(0, 500, 1) {a: n}]',
    "b.cue": "package a",
  };
  return withModules(files, { types: true }, async (load, root) => {
    const work = async (specifier) => {
      const before = counters.conjuncts;
      await load(specifier);
      return counters.conjuncts - before;
    };
    expect(await work("a.cue")).toBeGreaterThan(500);
    write(root, "notes.md", "");
    expect((await work("b.cue")) + (await work("a.cue?expression=l"))).toBeLessThan(10);
    write(root, "b.cue", "package a\nb: 1");
    expect(await work("a.cue")).toBeGreaterThan(500);
  });
});

test("declarations that somebody wrote are kept, with a warning", () =>
  withModules({ "a.cue": "a: 1", "a.d.cue.ts": "mine" }, { types: true }, async (load, root) => {
    expect((await load("a.cue")).problems).toEqual([expect.stringContaining("was not generated by cuekit")]);
    expect(fs.readFileSync(path.join(root, "a.d.cue.ts"), "utf8")).toBe("mine");
  }));

describe("secrets in a build for the browser", () => {
  const lib = { "lib/lib.cue": 'package lib\nkey: "hunter22" @secret()' };
  const inBrowser = (text, query, read) =>
    withModules({ "a.cue": text, ...lib }, {}, async (load) => read(await load(`a.cue${query}`, "browser")));

  test.each([
    ["a: [{b: 1 @secret()}]", "", "a.0.b"],
    ["#S: {p: int @secret()}\na: #S & {p: 1}", "", "a.p"],
    ["_p: 1 @secret()\na: _p", "", "a"],
    ["_s: {p: 1 @secret()}\na: _s", "", "a.p"],
    ['_p: "hunter22" @secret()\nurl: "x://\\(_p)@host"', "", "url"],
    ['import "x.test/m/lib"\nurl: "?" + lib.key', "", "url"],
    ['import "encoding/json"\n#L: {p: string @secret()}\nj: json.Marshal(#L & {p: "hunter22"})', "", "j"],
    ["db: {port: 1} @secret()", "?expression=db.port", "db.port"],
    ["db: p: 1 @secret()", "?serialize=yaml", "db.p"],
  ])("%j%s fails at %s", (text, query, field) =>
    inBrowser(text, query, ({ errors }) => expect(errors.map(({ path }) => path.join("."))).toEqual([field])),
  );

  test.each([
    ['_p: "hunter22" @secret()\na: 1', ""],
    ['db: {p: "hunter22" @secret(), port: 1}', "?expression=db.port"],
    ['#Login: {password!: =~"^.{8}" @secret()}', "?validators"],
    ['db: {p: "hunter22" @secret(), port: 1}\n#A: db.port', "?validators"],
  ])("%j%s ships none", (text, query) =>
    inBrowser(text, query, ({ problems, code }) => expect([problems, code.includes("hunter22")]).toEqual([[], false])),
  );

  test.each([
    ['_p: "hunter22" @secret()\n#A: {p: _p}', "_p"],
    ['#A: {p: *"hunter22" | string @secret()}', "#A.p"],
    ['#A: {p?: "hunter22" @secret()}', "p"],
    ['#A: [...{p: *"hunter22" | string @secret()}]', "p"],
    ['_db: {p: "hunter22"} @secret()\n#A: _db.p', "_db.p"],
    ['import "x.test/m/lib"\n#A: lib.key', "key"],
  ])("the validator of %j is withheld", async (text, field) => {
    const warning = expect.stringContaining(`A is not exported to browsers: it needs the value of ${field}`);
    await inBrowser(`${text}\n#B: int`, "", ({ problems, code }) => {
      expect(problems).toEqual([warning]);
      expect(code).toContain("export { B }");
    });
    await inBrowser(text, "?validators", ({ code }) => expect(code).not.toContain("hunter22"));
  });
});
