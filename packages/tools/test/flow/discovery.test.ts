import { compile, evaluate } from "@cuekit/core/index.js";
import { describe, expect, test } from "vitest";
import { inFolder } from "../../../../test/transcript.js";
import { flow, states, x2 } from "./support.js";

const paths = (tasks) => tasks.map(({ path }) => path);
const task = '{op: "pass"}';

describe("discovery", () => {
  const text = `z: ${task}, "a-b": [1, ${task}], outer: {op: "pass", inner: ${task}}
    _hidden: ${task}, #Definition: ${task}, optional?: ${task}`;

  test("goes through regular fields and elements, and not into tasks", () => {
    const { tasks } = flow(text);
    expect(tasks.map(({ index, path }) => `${index} ${path}`)).toEqual(["0 z", '1 "a-b"[1]', "2 outer"]);
  });

  test("enters hidden fields on request, and fills them", async () => {
    expect(paths(flow(text, { findHiddenTasks: true }).tasks)).toEqual(["z", '"a-b"[1]', "outer", "_hidden"]);
    const result = await flow(`_a: ${x2(1)}, l: [0, ${x2("_a.out")}]`, { findHiddenTasks: true }).run();
    expect(result.lookup("l[1].out").decode()).toBe(4);
  });

  test("a malformed task fails the run before any starts", async () => {
    const workflow = flow(`a: ${task}, b: op: "odd"`);
    await expect(workflow.run()).rejects.toThrow("unknown op odd");
    expect(workflow.started).toEqual([]);
  });

  test.each([
    [`job: a: ${task}`, "nope", "nope: field not found"],
    [`job: {a: ${task}, b: 1 & 2}`, "job", "job.b: conflicting values"],
    [`job: {if c {a: ${task}}}, c: bool`, "job", "incomplete bool"],
  ])("%s fails with the root %s", async (input, root, message) => {
    await expect(flow(input, { root }).run()).rejects.toThrow(message);
  });

  test("a part of a value sees its results through references from the top", async () => {
    const result = await flow(compile(`job: {a: ${x2(1)}, b: ${x2("job.a.out")}}`).lookup("job")).run();
    expect(result.lookup("b.out").decode()).toBe(4);
  });

  test("tasks that come from one template are told apart", async () => {
    const workflow = flow(`_pair: {a: ${x2(1)}, b: ${x2("a.out")}}, p: _pair, q: _pair`);
    expect(workflow.tasks.map(({ dependencies }) => paths(dependencies))).toEqual([[], ["p.a"], [], ["q.a"]]);
    expect((await workflow.run()).lookup("q.b.out").decode()).toBe(4);
  });
});

describe("inference", () => {
  const text = `lib: {p: ${x2(1)}, q: ${x2(9)}, odd: op: "odd"}, job: r: ${x2("lib.p.out")}`;

  test("without it, a task starts at once and fails on its open input", async () => {
    const workflow = flow(text, { root: "job" });
    expect(states(workflow)).toEqual({ "job.r": "ready" });
    await expect(workflow.run()).rejects.toThrow("incomplete value int");
  });

  test("with it, only what is referred to joins", async () => {
    const workflow = flow(text, { root: "job", inferTasks: true });
    expect((await workflow.run()).lookup("job.r.out").decode()).toBe(4);
    expect(workflow.started).toEqual(["lib.p", "job.r"]);
  });

  test("a malformed task outside the root is plain data", async () => {
    const workflow = flow(`odd: {op: "odd", n: 1}, job: ${x2("odd.n")}`, { root: "job", inferTasks: true });
    expect((await workflow.run()).lookup("job.out").decode()).toBe(2);
  });

  test("a template does not run", async () => {
    const input = `#T: ${x2("int")}, one: ${x2(1)}, _pair: {a: #T & {in: 1}, n: a.out}
      job: {b: #T & {in: job.c.n}, c: _pair & {}, d: one}`;
    const workflow = flow(input, { root: "job", inferTasks: true });
    await workflow.run();
    expect(workflow.started.sort()).toEqual(["job.b", "job.c.a", "job.d"]);
  });
});

describe("dependencies", () => {
  const dependencies = (fields, others = "", options = {}) => {
    const input = `t: {op: "pass", ${fields}}, a: {op: "pass", n: 1, d: *1 | int, s: {}, out: _}\n${others}`;
    return paths(flow(input, options).tasks[0].dependencies);
  };

  test.each([
    ["x: a", ""],
    ["x: a.undeclared", ""],
    ['x: [{y: "\\(a.out)"}]', ""],
    ["_x: len(a.out)", ""],
    ["x: *a.out.y | 1", ""],
    ["x: {y: a.out.y} | [a.out.y]", ""],
    ["let l = a.out, x: l", ""],
    ["if a.out {x: 1}", ""],
    ["(a.out): 1", ""],
    ["x: [for v in a.out {v}]", ""],
    ["x: m", "m: n + 1, n: a.out"],
    ["x: m.y", "m: {y: a.out}"],
    ["x: m.y", "m: a.out"],
    ["x: m.y", "m: {y: *1 | int, if a.out {y: 2}}"],
    ["x: m[a.out]", "m: {}"],
    ["x: m", "m: {y: [a.out]}"],
    ["x: (#F & {in: a.out}).out", "#F: {in: _, out: in}"],
    ["#Base", "#Base: x: a.out"],
  ])("{%s} depends on a, given {%s}", (fields, others) => {
    expect(dependencies(fields, others)).toEqual(["a"]);
  });

  test.each([
    ["x: t.y, y: op", ""],
    ["x: m.y", "m: {y: 1, z: a.out}"],
    ["x: group", `group: b: {op: "pass", in: a.out}`],
    ["if false {x: a.out}", ""],
    ["x: m", "m: n, n: m"],
    ["x: m", "m: #List & {next: next: null}, #List: {next: null | #List}"],
  ])("{%s} depends on nothing, given {%s}", (fields, others) => {
    expect(dependencies(fields, others)).toEqual([]);
  });

  test("ignoreConcrete passes over concrete scalars alone", () => {
    const found = ["a.n", "a.d", "a.s", "a.out"].map((to) => dependencies(`x: ${to}`, "", { ignoreConcrete: true }));
    expect(found).toEqual([[], ["a"], ["a"], ["a"]]);
    expect(dependencies("x: m", "m: *a.later | 1", { ignoreConcrete: true })).toEqual(["a"]);
    const text = `a: ${x2(3)}, b: ${x2("a.in")}`;
    expect(states(flow(text))).toEqual({ a: "ready", b: "waiting" });
    expect(states(flow(text, { ignoreConcrete: true }))).toEqual({ a: "ready", b: "ready" });
  });

  test("a reference into an imported package does not count", () => {
    const files = {
      "cue.mod/module.cue": 'module: "m.test", language: version: "v0.17.0"',
      "lib/lib.cue": `package lib\na: ${x2(1)}`,
      "main.cue": `package main\nimport "m.test/lib"\na: ${x2(1)}, b: ${x2("lib.a.in")}`,
    };
    return inFolder(files, (cwd) => {
      expect(states(flow(evaluate({ cwd }), { inferTasks: true }))).toEqual({ a: "ready", b: "ready" });
    });
  });

  test("each can be traced to the path that was referred to", () => {
    const [sum] = flow(`sum: ${x2("a.out + mid")}, mid: b.out, a: ${x2(1)}, b: ${x2(2)}`).tasks;
    const through = ["a.out", "a", "mid", "b.out", "a.in"].map((path) => paths(sum.dependenciesThrough(path)));
    expect(through).toEqual([["a"], ["a"], ["b"], ["b"], []]);
  });
});

test("the graph keeps labels as text", () => {
  expect(flow(`b: ${x2("X.out")}, "<a>": ${x2(1)}, X="x\\"": ${x2(1)}`).toMermaid()).toBe(`graph TD
  t0("b [waiting]")
  t0-->t2
  t1("#34;#60;a#62;#34; [ready]")
  t2("#34;x#92;#34;#34; [ready]")
`);
});
