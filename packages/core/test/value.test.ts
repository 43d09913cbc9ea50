import { describe, expect, test } from "vitest";
import { compile } from "../src/index.js";

const library = compile(`
// A book on a shelf.
#Book: {
	// As on the cover.
	title!: string @db(name=t, indexed)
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
_tmp: 1
`);
const book = library.lookup("#Book");
const names = (fields) => fields.map((field) => field.name);

describe("walking a schema", () => {
  test("fields are listed on request", () => {
    expect(names(library.fields({ definitions: true }))).toEqual(["#Book", "#Shelf", "#Id", "sample"]);
    expect(names(library.fields({ hidden: true }))).toEqual(["sample", "_tmp"]);
    expect(names(book.fields())).toEqual(["title", "price", "lent", "cover", "tags"]);
  });

  test("each field has a type and kinds", () => {
    expect(book.fields({ optional: true }).map(({ name, type, value }) => `${name} ${type} ${value.kinds}`)).toEqual([
      "title required string",
      "pages optional int",
      "price regular int,float",
      "lent regular bool",
      "cover regular string",
      "tags regular list",
      "shelf optional struct",
      "note optional null,string",
    ]);
  });

  test("defaults, references, operands and element types", () => {
    expect(book.lookup("lent").default().decode()).toBe(false);
    expect(book.lookup("cover").default()).toBeUndefined();
    expect(book.lookup("shelf").reference()).toEqual(["#Shelf"]);
    expect(
      book
        .lookup("cover")
        .operands()
        .values.map((value) => value.decode()),
    ).toEqual(["soft", "hard"]);
    expect(book.lookup("pages").operands().operator).toBe("&");
    expect(book.lookup("tags").elementType().kinds).toEqual(["string"]);
    expect([book.isClosed, library.isClosed, book.isConcrete, book.lookup("price").isConcrete]).toEqual([
      true,
      false,
      true,
      false,
    ]);
  });

  test.each([
    ["#X: X, A: #X", "A", true],
    ["#X: X, A: {#X}", "A", true],
    ["#X: X, A: *#X | null", "A", true],
    ["#X: X", "#X", true],
    ["#X: X", "#X.a", true],
    ["#X: X", "X", false],
    ["#X: X, A: X", "A.a", false],
    ["#X: {X, ...}, A: #X", "A", false],
  ])("with a regular X and %s, whether %s is closed", (text, path, isClosed) => {
    const value = compile(`X: {a: {b: 1}}, ${text}`).lookup(path);
    expect([value.isClosed, value.unify({ other: 1 }).diagnostics().length > 0]).toEqual([isClosed, isClosed]);
  });

  test("patterns", () => {
    const [{ label, value }] = compile("[N=string]: {name: N}").patterns();
    expect([label.kinds, value.lookup("name").kinds]).toEqual([["string"], ["string"]]);
  });

  test("docs, attributes and positions", () => {
    const title = book.lookup("title");
    expect(title.docs().join()).toContain("As on the cover.");
    expect(title.attributes("db")[0].args).toEqual([
      { key: "name", value: "t" },
      { key: undefined, value: "indexed" },
    ]);
    expect(title.position).toMatchObject({ line: 5, column: 2 });
  });
});

describe("values and data", () => {
  test("a path can be text or labels", () => {
    const value = compile('a: "b-c": [{d: 1}]');
    expect(value.lookup('a."b-c"[0].d').path).toEqual(["a", '"b-c"', 0, "d"]);
    expect(value.lookup(["a", "b-c", 0, "d"]).decode()).toBe(1);
    expect(value.lookup("a.nothing").exists).toBe(false);
    expect(() => value.lookup("a.nothing").decode()).toThrow("a.nothing: field not found");
  });

  test("a definition closes what it is unified with", () => {
    const shelf = library.lookup("#Shelf");
    expect(shelf.unify({ row: 3 }).decode()).toEqual({ row: 3 });
    expect(shelf.unify({ row: 300, rwo: 1 }).diagnostics()).toMatchObject([
      { code: "not-allowed", path: ["rwo"], hint: "did you mean row?" },
      { code: "conflict", path: ["row"] },
    ]);
    expect(shelf.unify({}).diagnostics()).toEqual([]);
    expect(() => shelf.unify({}).validate({ concrete: true })).toThrow("row: field is required but not present");
  });

  test("one use of a schema leaves no trace in the next", () => {
    const schema = compile("a: {n: int, m: <5}, b: a.n");
    expect(schema.unify({ a: { n: 1, m: 9 } }).diagnostics({ concrete: true })).toHaveLength(1);
    expect(schema.unify({ a: { n: 1, m: 1 } }).diagnostics({ concrete: true })).toEqual([]);
  });

  test("big integers, bytes and odd keys arrive intact", () => {
    const data = compile(`big: 9007199254740993, bytes: '\\xff', "__proto__": {x: 1.5}`).decode();
    expect([data.big, [...data.bytes], Object.keys(data).at(-1), data.x]).toEqual([
      9007199254740993n,
      [255],
      "__proto__",
      undefined,
    ]);
    expect(compile("_").unify(data).decode()).toEqual(data);
  });

  test("JSON.stringify gives the data", () => {
    const value = compile(`a: [1, 2.5, 'hi'], "__proto__": *null | int`);
    expect(JSON.stringify({ value })).toBe('{"value":{"a":[1,2.5,"aGk="],"__proto__":null}}');
    expect(() => JSON.stringify(compile("a: int"))).toThrow("a: incomplete value int");
    expect(() => JSON.stringify(compile('"a-b": [9007199254740993]'))).toThrow('"a-b".0: the number is too large');
    expect(() => JSON.stringify(compile("a: b: 1e999").lookup("a"))).toThrow("a.b: the number is too large");
  });

  test("a value may stand among data", () => {
    const data = compile("a: [bytes, int]").unify({ a: compile("['hi', 9007199254740993]") });
    expect([data.lookup("a[0]").kinds, data.decode().a[1]]).toEqual([["bytes"], 9007199254740993n]);
  });

  test("what is not data is refused with its path", () => {
    const cyclic = { a: {} };
    cyclic.a.b = cyclic;
    expect(() => compile("_").unify(cyclic)).toThrow("a.b: the data contains itself");
    expect(() => compile("_").unify({ n: [Number.NaN] })).toThrow("n.0: NaN is not a CUE number");
    expect(() => compile("_").unify("\udc00")).toThrow("not valid Unicode");
  });
});
