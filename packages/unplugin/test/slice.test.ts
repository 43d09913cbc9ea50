// In each case `#A` must fill `{}` in as given, and nothing with the word UNREACHED may be shipped.
import { expect, test } from "vitest";
import { withModules } from "./support/modules.js";

const cases = {
  "hidden fields, lets and other definitions": [
    'let l = 1\nlet m = "UNREACHED"\n_h: l\n_#B: 2\nx: m\n#A: {a: _h, b: _#B}',
    { a: 1, b: 2 },
  ],
  "a name that an inner scope declares": [
    'n: "UNREACHED"\nk: n\nv: n\n#A: {n: 1, a: n, for k, v in {b: 2} {(k): v}, m: {[K=string]: K, c: _}}',
    { n: 1, a: 1, b: 2, m: { c: "c" } },
  ],
  "one field of a struct, with the siblings that it needs": [
    'c: {a: b + d.e, b: 1, d: {}, z: "UNREACHED"}\nc: d: {e: 2, z: "UNREACHED"}\nd: e: "UNREACHED"\n#A: a: c.a',
    { a: 3 },
  ],
  "all of a struct that a schema fills in": ["#S: {a: b, b: int}\nc: #S\nc: b: 1\n#A: a: c.a", { a: 1 }],
  "comments and attributes": [
    '#A: {\n// UNREACHED\na: "// b" @go(UNREACHED) // UNREACHED\n@doc(UNREACHED), c: 1\n}',
    { a: "// b", c: 1 },
  ],
  "the comprehensions, embeddings and patterns that add to it": [
    'if true {#A: a: 1}\nif true {x: "UNREACHED"}\n{#A: b: p}\n[=~"^p"]: 2\np: _\n[=~"^x"]: "UNREACHED"\n#A: c: 3',
    { a: 1, b: 2, c: 3 },
  ],
  "a definition that an embedded reference brings": ['_base: #A: a: 1\n_base\nx: "UNREACHED"', { a: 1 }],
  "aliases whose other uses are left out": [
    'X="a-b": 1\nY=c: 2\nd: [Y, "UNREACHED"]\n#A: {a: X, b: c}',
    { a: 1, b: 2 },
  ],
  "postfix aliases and self": [
    "@experiment(aliasv2)\npackage a\nlet top = self\nc~(K,V): 2\nf~F: 4\nd: [K, F]\ne: 3\n#A: {a: V, b: top.e, g: f}",
    { a: 2, b: 3, g: 4 },
  ],
  "an import that only other fields use": [
    'import ("strings", l "list")\nx: strings.ToLower("UNREACHED")\n#A: a: l.Sum([1, 2])',
    { a: 3 },
  ],
  "other files and packages, each with its own hidden fields": [
    {
      "a.cue": 'package a\nimport "x.test/m/b"\n_h: 1\n#A: {b.#B, a: _h, d: d2}',
      "a2.cue": 'package a\nd2: 4\nx: "UNREACHED"',
      "b/b.cue": 'package b\nimport "x.test/m/c:other"\n_h: 2\n#B: {b: _h, c: other.c}\nz: "UNREACHED"',
      "c/c.cue": 'package other\nc: 3\nz: "UNREACHED"',
    },
    { a: 1, b: 2, c: 3, d: 4 },
  ],
  "a whole package": [
    { "a.cue": 'package a\nimport "x.test/m/b"\n#A: a: b', "b/b.cue": "package b\nx: 1\ny: 2" },
    { a: { x: 1, y: 2 } },
  ],
  "tags, embedded files and values": [
    {
      "a.cue": `@extern(embed)\npackage a\nn: *1 | int @tag(n,type=int)\nt: string @tag(t)\nu: string @tag(u)
        e: _ @embed(file=e.json)\nv: {x: int, y: string}\n#A: {a: n, b: t, c: e, d: v.x, f: {@embed(file=e.json)}}`,
      "e.json": '{"#k": ["\\\\(x)", 1.50, null]}',
    },
    { a: -2, b: '"\\(n)\n', c: { "#k": ["\\(x)", 1.5, null] }, d: 7, f: { "#k": ["\\(x)", 1.5, null] } },
    { tags: { n: -2, t: '"\\(n)\n', u: "UNREACHED" }, values: { v: { x: 7, y: "UNREACHED" }, w: "UNREACHED" } },
  ],
};

test.each(Object.entries(cases))("%s", (_, [files, value, options = {}]) =>
  withModules(typeof files === "string" ? { "a.cue": files } : files, options, async (load) => {
    const { code, exports, problems } = await load("a.cue?validators");
    expect(problems).toEqual([]);
    expect(exports.A["~standard"].validate({})).toEqual({ value });
    expect(code).not.toContain("UNREACHED");
  }),
);
