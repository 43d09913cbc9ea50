import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { compile } from "@cuekit/core/index.js";
import { describe, expect, test } from "vitest";
import { flow, states, x2 } from "./support.js";

const waitForSignal = { wait: ({ signal }) => once(signal, "abort") };

describe("results", () => {
  test("reach a task by way of other values", async () => {
    const updates = [];
    const onUpdate = (workflow, task) => updates.push([task?.path, Object.values(states(workflow)).join(" ")]);
    const workflow = flow(`b: ${x2("mid")}, mid: a.out + 1, a: ${x2(3)}`, { onUpdate });
    expect(() => workflow.value).toThrow("until its run has ended");
    await workflow.run();
    expect(updates).toEqual([
      [undefined, "waiting ready"],
      ["a", "ready terminated"],
      ["b", "terminated terminated"],
    ]);
    expect(workflow.value.lookup("b.out").decode()).toBe(14);
    await expect(workflow.run()).rejects.toThrow("only once");
  });

  test("are unified, whether data or values", async () => {
    const several = (task) => {
      task.fill({ x: 1 });
      task.fill(compile("x: int, y: x + 1"));
      expect(task.value.lookup("x").exists).toBe(false);
      return { z: 3 };
    };
    const workflow = flow('a: op: "several"', { runners: { several } });
    expect((await workflow.run()).decode()).toEqual({ a: { op: "several", x: 1, y: 2, z: 3 } });
    expect(() => workflow.tasks[0].fill({})).toThrow("only while it runs");
  });

  test("fail the run if they conflict", async () => {
    const workflow = flow('a: {op: "x2", in: 3, out: <5}');
    await expect(workflow.run()).rejects.toThrow("a.out: invalid value 6 (out of bound <5)");
    expect(workflow.tasks[0].error).toBe(workflow.error);
  });

  test("are dropped if the runner then fails", async () => {
    const half = (task) => {
      task.fill({ x: 1 });
      throw new Error("halfway");
    };
    const workflow = flow('a: op: "half"', { runners: { half } });
    await expect(workflow.run()).rejects.toThrow("halfway");
    expect(workflow.value.decode()).toEqual({ a: { op: "half" } });
  });

  test("do not change the order of a for, whichever comes first", async () => {
    const late = async ({ path }) =>
      path === "w.a"
        ? setImmediate()
            .then(setImmediate)
            .then(() => ({ n: 1 }))
        : { n: 2 };
    const text = 'w: _w, _w: {for k in ["a", "b"] {(k): op: "late"}}, all: [for t in w {t.n}]';
    expect((await flow(text, { runners: { late } }).run()).lookup("all").decode()).toEqual([1, 2]);
  });
});

test("all ready tasks run at once", async () => {
  const workflow = flow('a: op: "look", b: op: "look"', {
    runners: { look: async () => setImmediate().then(() => ({ saw: workflow.started.length })) },
  });
  expect((await workflow.run()).lookup("a.saw").decode()).toBe(2);
});

describe("dynamic tasks", () => {
  const text = `a: {op: "list", out: [...int]}, w: {for n in a.out {"n\\(n)": ${x2("n")}}}`;

  test("join with the next numbers", async () => {
    const workflow = flow(text);
    expect(states(workflow)).toEqual({ a: "ready" });
    const result = await workflow.run();
    expect(workflow.tasks.map(({ index, path }) => `${index} ${path}`)).toEqual(["0 a", "1 w.n1", "2 w.n2"]);
    expect(["w.n1.out", "w.n2.out"].map((path) => result.lookup(path).decode())).toEqual([2, 4]);
  });

  test.each([
    "list.Sum([for t in w {t.out}])",
    "list.Sum([for k, _ in w {w[k].out}])",
    "len([for t in w if t.out > 0 {1}]) * 3",
    "w.n1.out + w.n2.out",
    "list.Sum(outs)",
  ])("are awaited by a task that gathers them as %s", async (sum) => {
    const input = `import "list"\nsum: ${x2(sum)}, outs: list.Concat([[for t in w {t.out}]]), ${text}`;
    for (const ignoreConcrete of [false, true]) {
      expect((await flow(input, { ignoreConcrete }).run()).lookup("sum.out").decode()).toBe(12);
    }
  });

  test("come from an if at the top", async () => {
    const result = await flow(`a: ${x2(3)}, if a.out > 5 {b: ${x2("a.out")}}`).run();
    expect(result.lookup("b.out").decode()).toBe(12);
  });

  test("end without running if their path vanishes", async () => {
    const workflow = flow('a: {op: "list", out: [...int]}, if len(a.out) == 0 {b: {op: "fail", after: a}}');
    expect(states(workflow)).toEqual({ a: "ready", b: "waiting" });
    expect((await workflow.run()).lookup("b").exists).toBe(false);
    expect([workflow.started, states(workflow).b]).toEqual([["a"], "terminated"]);
  });
});

describe("failure", () => {
  test("fires the signal, and leaves dependants waiting", async () => {
    const workflow = flow('w: op: "wait", a: op: "fail", b: {op: "pass", after: a}', { runners: waitForSignal });
    await expect(workflow.run()).rejects.toThrow("no good");
    expect(workflow.tasks[0].signal.aborted).toBe(true);
    expect(workflow.tasks[1].error.message).toBe("no good");
    expect(states(workflow)).toMatchObject({ a: "terminated", b: "waiting" });
  });

  test("from outside is reported, though a runner never ends", async () => {
    const controller = new AbortController();
    const hang = () => new Promise(() => controller.abort(new Error("enough")));
    const workflow = flow('a: op: "hang", b: {op: "pass", after: a}', { runners: { hang } });
    await expect(workflow.run({ signal: controller.signal })).rejects.toThrow("enough");
    expect([workflow.started, workflow.tasks[0].signal.aborted]).toEqual([["a"], true]);
  });

  test("before the run lets nothing start", async () => {
    const workflow = flow('a: op: "pass"');
    await expect(workflow.run({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
    expect(workflow.started).toEqual([]);
  });

  test("of the callback ends the run", async () => {
    const onUpdate = async (_, task) => task && Promise.reject(new Error("seen enough"));
    const workflow = flow(`a: ${x2(1)}, b: ${x2("a.out")}`, { onUpdate });
    await expect(workflow.run()).rejects.toThrow("seen enough");
    expect(workflow.started).toEqual(["a"]);
  });
});

test("an abort ends all that depends on the task, and nothing else", async () => {
  const text = `a: op: "abort", b: {op: "fail", after: a}, c: {op: "fail", after: b}, d: ${x2(1)}, e: ${x2("d.out")}`;
  const workflow = flow(text);
  expect((await workflow.run()).lookup("e.out").decode()).toBe(4);
  expect(workflow.started).toEqual(["a", "d", "e"]);
  expect(new Set(Object.values(states(workflow)))).toEqual(new Set(["terminated"]));
});

describe("a cycle", () => {
  const cycle = `a: ${x2("b.out")}, b: ${x2("a.out")}`;

  test("fails the run before any task starts", async () => {
    const workflow = flow(`${cycle}, other: op: "pass"`);
    await expect(workflow.run()).rejects.toThrow(
      "cyclic task dependency:\n\ttask a refers to\n\ttask b refers to\n\ttask a",
    );
    expect(workflow.started).toEqual([]);
  });

  test("fails it when it appears", async () => {
    const workflow = flow(`first: ${x2(1)}, later: {if first.out > 0 {${cycle}}}`);
    await expect(workflow.run()).rejects.toThrow("task later.a refers to");
    expect(workflow.started).toEqual(["first"]);
  });
});

describe("statistics", () => {
  test("never fall, and cover those of every task", async () => {
    const totals = [];
    const workflow = flow(`a: ${x2(1)}, b: ${x2("a.out")}`, {
      onUpdate: ({ statistics }) => totals.push(statistics.nodes),
    });
    await workflow.run();
    expect(totals).toEqual(totals.toSorted((a, b) => a - b));
    for (const { statistics } of workflow.tasks) {
      expect(statistics.nodes).toBeGreaterThan(0);
      expect(statistics.nodes).toBeLessThan(workflow.statistics.nodes);
    }
  });

  test("grow in line with the number of tasks that end together", async () => {
    const work = async (count) => {
      const workflow = flow(`import "list"\nw: {for n in list.Range(0, ${count}, 1) {"n\\(n)": ${x2("n")}}}`);
      await workflow.run();
      return workflow.statistics.conjuncts;
    };
    expect(await work(400)).toBeLessThan(2.2 * (await work(200)));
  });
});
