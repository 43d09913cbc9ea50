import fs from "node:fs";
import { compile } from "@cuekit/core/index.js";
import { generateDeclarations, generateTypes } from "@cuekit/tools/typegen/declarations.js";
import { expect, test } from "vitest";

const oneLine = (text) => text.replace(/\s+/g, " ").replace(/; }/g, " }").replace(" export {}; ", "");
const typesOf = (text) => oneLine(generateTypes(compile(text)));

test("each definition gets a type, and data and hidden fields get none", () => {
  const book = `
    #Book: {
      title!: string
      pages?: int & >0
      price:  number
      lent:   *false | bool
      cover:  "soft" | "hard"
      tags: [...string]
      shelf?: #Shelf
      note?:  string | null
      _key:   string
    }
    #Shelf: row!: uint8
    #Id: string
    sample: #Shelf & {row: 2}
    _tmp: 1`;
  expect(typesOf(book)).toBe(
    'export interface Book { title: string; pages?: number; price: number; lent: boolean; cover: "soft" | "hard"; ' +
      "tags: string[]; shelf?: Shelf; note?: string | null } " +
      "export interface Shelf { row: number } export type Id = string;",
  );
});

test.each([
  ["_", "unknown"],
  ["bytes | -1 | 1.5 | 100000000000000000000", "Uint8Array | -1 | 1.5 | 100000000000000000000n"],
  ["[string, int, ...bool]", "[string, number, ...boolean[]]"],
  ["[...(int | string)]", "(number | string)[]"],
  ["list.UniqueItems() & [...#B]", "B[]"],
  ["#E & strings.MinRunes(1)", "E"],
  ['{"a-b": 1, ...}', '{ "a-b": 1; [key: string]: unknown }'],
  ["{at: time.Time, or?: time.Time | null}", "{ at: string; or?: string | null }"],
  ["{}", "{ [key: string]: never }"],
  ['{[=~"^x"]: int, a?: string}', "{ a?: string; [key: string]: number | string | undefined }"],
  ["#B & {b: 1}", "{ b: 1 }"],
  ["{#B, c?: _|_}", "{ b: number; c?: never }"],
  ["{id: int, #B | {c: 1}}", "{ id: number; b: number } | { id: number; c: 1 }"],
  ["null | [...#A] | {[string]: #A}", "null | A[] | { [key: string]: A }"],
  ["{l: #A, r: #A} | int", "{ l: A; r: A } | number"],
  ["{#C: {c: 1}, a: #C}", "{ a: AC }"],
  // What depends on a default must not be typed by it.
  ['{n: *1 | int, m: n + 1, s: "x\\(n)", c: n}', "{ n: number; m: number; s: string; c: number }"],
  ['{h: string, u: "x" + h, v: strings.ToUpper(h)}', "{ h: string; u: string; v: string }"],
  ["{l: [...int], n: len(l), m: [for x in l {x}]}", "{ l: number[]; n: number; m: unknown[] }"],
  ['{k: *"a" | "b", v: {a: 1, b: 2}[k]}', '{ k: "a" | "b"; v: number }'],
  ["{on: *true | bool, p: int, if on {p: 80, #B}}", "{ on: boolean; p: number; b?: unknown; [key: string]: unknown }"],
  ["{s: #B | *{b: 1}, t: s.b}", "{ s: B | { b: 1 }; t: number }"],
  ['{t: string & "x" @tag(t)}', "{ t: string }"],
])("%s is %s", (cue, type) => {
  const imports = ["list", "strings", "time"]
    .filter((name) => cue.includes(`${name}.`))
    .map((name) => `import "${name}"\n`);
  const first = typesOf(`${imports.join("")}#A: ${cue}\n#B: b: int\n#E: "x" | "y"`).split(" export interface B")[0];
  expect(first.replace(/^export (interface A|type A =) |;$/g, "")).toBe(type);
});

test("a recursion that refines or embeds itself ends in a wider type", () => {
  const types = typesOf("#A: {v: int, next?: #A & {v: 1}, other?: {#A, w: 1}}");
  expect(types).toContain("next?: A & { v: 1 }");
  expect(types).not.toContain("never");
});

test("doc comments stay comments", () => {
  expect(generateTypes(compile("// One */\n//\n// two.\n#A: {\n// Field.\na: int\n}"))).toBe(
    "/**\n * One *\\/\n *\n * two.\n */\nexport interface A {\n  /** Field. */\n  a: number;\n}\n\nexport {};\n",
  );
});

test("the declarations of data hold none of its values", () => {
  const text = generateDeclarations(compile('a: "hunter22"\nb: *"hunter22" | string\nc: [1, "hunter22"]\nd: [...int]'));
  expect(oneLine(text)).toContain("{ a: string; b: string; c: (number | string)[]; d: number[] }");
});

test("the generator uses only the public value API", () => {
  const folder = new URL("../src/typegen/", import.meta.url);
  const source = fs.readdirSync(folder).map((name) => fs.readFileSync(new URL(name, folder), "utf8"));
  expect(source.join("").match(/^import (?!type ).*@cuekit.*|\.(node|world|toData|asExpr)\b/gm)).toBeNull();
});
