import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { counters } from "../../src/value/index.js";

const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");

function work(text, path = "out") {
  const before = { ...counters };
  compile(text).lookup(path).decode();
  return Object.fromEntries(Object.entries(counters).map(([name, count]) => [name, count - before[name]]));
}

const total = (text) => Object.values(work(text)).reduce((sum, count) => sum + count);

const linear = {
  "instances of a definition": (n) =>
    `#S: {port: *80 | int, tags?: [...string]}\nout: [string]: #S\n${lines(n, (i) => `out: s${i}: port: ${i}`)}`,
  "a chain of scalars": (n) => `x0: 1\n${lines(n, (i) => `x${i + 1}: x${i} & int`)}\nout: x${n}`,
  "diamonds of embeddings": (n) => `#D0: {a: 1}\n${lines(n, (i) => `#D${i + 1}: {#D${i}, #D${i}}`)}\nout: #D${n} & {}`,
  "one disjunction many times": (n) => lines(n, () => "out: *{a: 1} | {a: 2} | {a: 3}"),
  "embedded choices": (n) =>
    `#C: {\n${lines(n, (i) => `{a${i}: 1} | {b${i}: 1}`)}}\nout: #C & {\n${lines(n, (i) => `a${i}: 1`)}}`,
  "a struct that annotates its own items": (n) =>
    `out: {for k, v in items if v.n >= 0 {items: (k): seen: true}\n${lines(n, (i) => `items: i${i}: n: ${i}`)}}`,
  "items that build on the one before": (n) => `out: [{n: 0},\n${lines(n, (i) => `{n: out[${i}].n + 1},`)}]`,
  "items that build on the one but last": (n) => `out: [{n: 0}, {n: 0},\n${lines(n, (i) => `{n: out[${i}].n + 1},`)}]`,
  "items that all read the first": (n) =>
    `out: [{l: [${"1 + 1,".repeat(n)}]},\n${lines(n, () => "{n: len(out[0].l)},")}]`,
  "a shared value in a tree": (n) => `_t0: 1\n${lines(n, (i) => `_t${i + 1}: {_l: _t${i}, _r: _t${i}}`)}\nout: _t${n}`,
};
const replayed = ["one disjunction many times", "embedded choices"];

for (const [name, program] of Object.entries(linear)) {
  // Each trial replays its node, so a node with many disjunctions costs their square.
  const most = replayed.includes(name) ? 4.5 : 2.2;
  test(`twice the size of ${name} takes at most ${most} times the work`, () => {
    expect(total(program(60)) / total(program(30))).toBeLessThan(most);
  });
}

test("fields that the result does not need are not evaluated", () => {
  expect(work(`out: 1 + 1\n${lines(100, (i) => `other${i}: {a: ${i} + 1}`)}`).nodes).toBeLessThan(5);
});

test("optional fields that are absent cost nothing", () => {
  const program = (n) => `#S: {\n${lines(n, (i) => `f${i}?: int`)}}\nout: #S & {f0: 1}`;
  expect(work(program(500))).toEqual(work(program(2)));
});

test("a tag chooses among alternatives without trying any", () => {
  const schema = `#Step: ${lines(20, (i) => `{kind: "k${i}", n: *${i} | int}`).replaceAll("\n", " | ")}`;
  expect(work(`${schema}\nout: [...#Step] & [${lines(20, (i) => `{kind: "k${i}"},`)}]`).disjuncts).toBe(0);
});

test("data is not evaluated until something constrains it", () => {
  const before = counters.nodes;
  const items = Array.from({ length: 500 }, (_, id) => ({ id, tags: [id] }));
  expect(compile("name: string").unify({ name: "x", items }).decode().items).toEqual(items);
  expect(counters.nodes - before).toBeLessThan(5);
});

test("nor is a literal that spells out nothing but data", () => {
  const program = (n) => `out: {name: string} & {name: "x", items: [${lines(n, (i) => `{id: ${i}, tags: ["a"]},`)}]}`;
  expect(work(program(200))).toEqual(work(program(2)));
});

test("scalars that are made of finished scalars take no unification", () => {
  const program = (n) =>
    `_a: {host: "h", port: *80 | int}\nout: {\n${lines(n, (i) => `u${i}: "\\(_a.host):\\(_a.port)"`)}}`;
  expect(work(program(200)).nodes).toBe(work(program(2)).nodes);
});

test("an exported item is forgotten, and evaluated again if it is asked for", () => {
  const items = compile(`#S: {n: int, a: b: n}\nout: [${lines(50, (i) => `#S & {n: ${i}},`)}]`).lookup("out");
  items.decode();
  const before = counters.nodes;
  expect(items.lookup([7]).decode()).toEqual({ n: 7, a: { b: 7 } });
  expect(counters.nodes).toBeGreaterThan(before);
});

test("structs and lists that are only spelled out take no unification", () => {
  const program = (n) =>
    `out: [string]: {port: *80 | int, tags: [...string]}\n${lines(n, (i) => `out: s${i}: tags: ["t${i}"]`)}`;
  const [few, many] = [work(program(2)), work(program(200))];
  expect(many.unifiers).toBe(few.unifiers);
  expect(many.nodes - few.nodes).toBe(2 * 198);
});

const instances = (n) => `
  #S: {name: string, meta: {labels: [string]: string, owner?: string}}
  out: {for n in [${lines(n, (i) => `"s${i}",`)}] {(n): #S & {meta: {owner: n, labels: app: n}, name: n}}}`;

test("the instances of a template are put in order once", () => {
  expect(work(instances(200)).layouts).toBe(work(instances(20)).layouts);
});

test("fields that their definitions declare are allowed without a look at any group", () => {
  expect(work(instances(20)).doubtfulFields).toBe(0);
  expect(work("#A: {a: 1}\nout: {#A, b: 2}").doubtfulFields).toBe(1);
});

test("items are forgotten at any depth, and though one of them is read again", () => {
  const items = lines(50, (i) => (i === 1 ? "{n: out.a.b.c.d.e[0].n}," : `{n: ${i}} & {n: int},`));
  const out = compile(`out: a: b: c: d: e: [${items}]`).lookup("out");
  out.decode();
  const before = counters.nodes;
  expect(out.lookup([..."abcde", 40]).decode()).toEqual({ n: 40 });
  expect(counters.nodes).toBeGreaterThan(before);
});
