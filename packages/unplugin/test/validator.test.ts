import path from "node:path";
import { parsePattern } from "@cuekit/core/regexp/parse.js";
import { Re2Regexp } from "@cuekit/core/regexp/re2.js";
import { packageDependencies } from "@cuekit/core/stdlib/dependencies.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { Automaton } from "@cuekit/unplugin/runtime/automaton.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runtime, validatorOf } from "./support/modules.js";
import { installed } from "./support/project.js";

const issuesOf = (result) => result.issues?.map(({ path, message }) => `${JSON.stringify(path)} ${message}`);

describe("results", () => {
  test("defaults and computed fields are filled in, and the input is left alone", async () => {
    const { validate } = await validatorOf('#A: {n: *1 | int, twice: n * 2, if n > 5 {big: true}, _x: 1, k: "x"}');
    expect(validate(Object.freeze({}))).toEqual({ value: { n: 1, twice: 2, k: "x" } });
    expect(validate({ n: 2n ** 60n }).value).toEqual({ n: 2n ** 60n, twice: 2n ** 61n, big: true, k: "x" });
  });

  test("all issues come at once, each with its path in the data", async () => {
    const { validate } = await validatorOf(`
      #A: {"a-b": int, name!: string, home: #Address, work: #Address, items: [...{n: >0}]}
      #Address: {zip!: string, city: string}`);
    expect(issuesOf(validate({ "a-b": "x", items: [{ n: 1 }, { n: 0 }], "no such": 1 })).sort()).toEqual([
      '["a-b"] conflicting values "x" and int (mismatched types string and int)',
      '["home","city"] incomplete value string',
      '["home","zip"] field is required but not present',
      '["items",1,"n"] invalid value 0 (out of bound >0)',
      '["name"] field is required but not present',
      '["no such"] field not allowed',
      '["work","city"] incomplete value string',
      '["work","zip"] field is required but not present',
    ]);
  });

  test.each([
    ["#A: {a!: int}", "text", [[]]],
    ["#A: {a!: int}", null, [[]]],
    ["#A: {a!: int}", [], [[]]],
    ["#A: {a!: int}", { a: 1, b: { c: 1 } }, [["b"]]],
    ['#A: {k: "a", x!: int} | {k: "b", y!: >0}', { k: "b", y: 0 }, [["y"]]],
    ['#A: {k: "a", x!: int} | {k: "b", y!: >0}', { k: "b" }, [["y"]]],
    ['#A: {k!: "a"} | {k!: "b"}', {}, [[]]],
    ["#A: {n: int, next?: #A}", { n: 1, next: { n: 2, next: { n: "3" } } }, [["next", "next", "n"]]],
    ["#A: {low: int, high: >low}", { low: 2, high: 1 }, [["high"]]],
    ["#A: {n: int, _check: n & <5}", { n: 7 }, [[]]],
    ["#A: {twice: n * 2, n: <5}", { n: 7 }, [["n"]]],
    ["#A: {a!: {b!: int}}", {}, [["a"]]],
    ["#A: {n: <5, twice: n * 2}", { n: 7 }, [["n"]]],
    ['import "list"\n#A: l: list.UniqueItems() & [...int]', { l: [1, 1] }, [["l"]]],
    ['import "struct"\n#A: struct.MinFields(1) & {a?: int}', {}, [[]]],
  ])("%s refuses %j", async (schema, data, paths) => {
    const { validate } = await validatorOf(schema);
    expect(validate(data).issues.map((issue) => issue.path)).toEqual(paths);
  });

  test("a failure leaves nothing behind for the next call", async () => {
    const { validate } = await validatorOf("#A: {a: {x: int, y: int}, b: a.x}");
    expect(validate({ a: { x: 1, y: "2" } }).issues).toHaveLength(1);
    expect(validate({ a: { x: 1, y: 2 } }).value.b).toBe(1);
  });

  test("fillRequired does not loosen it", async () => {
    const { validate } = await validatorOf('#A: kind!: "a"', { fillRequired: true });
    expect(issuesOf(validate({}))).toEqual(['["kind"] field is required but not present']);
  });
});

describe("hostile data", () => {
  const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, {});
  const cyclic = { a: [] };
  cyclic.a.push(cyclic);
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();

  test.each([
    ["a cycle", cyclic, "contains itself"],
    ["deep nesting", nested(100_000, (a) => ({ a })), "nested more than"],
    ["objects that each hold the next twice", nested(60, (a) => ({ a, b: a })), "repeats more than"],
    [
      "a getter that throws",
      Object.defineProperty({}, "a", { enumerable: true, get: () => proxy.a }),
      "cannot be read",
    ],
    [
      "an endless toJSON",
      {
        toJSON: function toJSON() {
          return { toJSON };
        },
      },
      "nested more than",
    ],
    ["a vast sparse array", new Array(2 ** 32 - 1), "undefined is not CUE data"],
    ["undefined", undefined, "undefined is not CUE data"],
    ["a function", { a() {} }, "function is not CUE data"],
    ["NaN", { a: Number.NaN }, "not a CUE number"],
    ["half a surrogate pair", { "\udc00#A": 1 }, "not valid Unicode"],
  ])("%s gives an issue", async (_, data, message) => {
    const { validate } = await validatorOf("#A: _");
    expect(validate(data)).toEqual({
      issues: [{ message: expect.stringContaining(message), path: expect.any(Array) }],
    });
    expect(validate({ a: 1 })).toEqual({ value: { a: 1 } });
  });

  test("__proto__ is a key like any other", async () => {
    const { validate } = await validatorOf("#A: [string]: admin: bool");
    const { value } = validate(JSON.parse('{"__proto__": {"admin": true}}'));
    expect([Object.keys(value), value.admin]).toEqual([["__proto__"], undefined]);
  });

  test("a text made to stall a pattern is refused, and so are very many faults", async () => {
    const { validate } = await validatorOf('#A: [...=~"^(a+)+$"]');
    expect(validate([`${"a".repeat(100_000)}!`]).issues).toHaveLength(1);
    expect(validate(new Array(5000).fill(0)).issues).toHaveLength(100);
  });

  test("a fault deep in recursive data is one issue", async () => {
    const { validate } = await validatorOf("#A: {a?: #A}");
    expect(validate(Array.from({ length: 300 }).reduce((a) => ({ a }), 1)).issues).toHaveLength(1);
  });
});

describe("the runtime", () => {
  test.each(Object.keys(packageDependencies))("has the library package %s", (name) => {
    const { members, source } = installed(path.join(runtime, `library/${name}.js`)).default;
    expect([Object.keys(members), source]).toEqual([
      Object.keys(standardLibrary(name).members),
      standardLibrary(name).source,
    ]);
  });

  test("library packages bring their npm modules, and RE2 comes when it is needed", async () => {
    const { validate } = await validatorOf(`import ("math", "regexp", "html", "uuid", "encoding/yaml")
      #A: {id: uuid.Valid, p: string, t: =~p, a: math.Log10(100) > 1, b: regexp.Find("\\\\pL", t), c: html.Unescape("&lt;"), d: yaml.Marshal([1])}`);
    const given = { id: "123e4567-e89b-12d3-a456-426614174000", p: "\\p{Greek}", t: "1α" };
    expect(validate(given)).toEqual({ value: { ...given, a: true, b: "α", c: "<", d: "- 1\n" } });
  });

  test("its automaton matches as RE2 does", () => {
    const atoms = ["a", "b", "😀", ".", "[^a]", "\\w", "\\b", "^", "$", "(a|b*)", "(ab|)", "(?:a$|^b)"];
    const piece = fc.tuple(fc.constantFrom(...atoms), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,3}", "{2,}"));
    const patterns = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.flat().join(""));
    const texts = fc.string({ unit: fc.constantFrom("a", "b", "😀", " ", "\n"), maxLength: 6 });
    const agree = (pattern, text) =>
      new Automaton(parsePattern(pattern).term).test(text) === new Re2Regexp(pattern).test(text);
    fc.assert(fc.property(patterns, texts, agree), { seed: 5, numRuns: 2000 });
  });
});
