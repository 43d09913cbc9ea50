import { formatCycles, Graph } from "@cuekit/core/graph/toposort.js";
import fc from "fast-check";
import { expect, test } from "vitest";

const graphOf = (edges) => edges.reduce((graph, [from, to]) => graph.addEdge(from, to), new Graph());

test("dependencies come first, in the order added", () => {
  const graph = graphOf([
    ["app", "lib"],
    ["app", "log"],
    ["lib", "log"],
  ]).addNode("docs");
  expect(graph.sort()).toEqual({ order: ["log", "lib", "app", "docs"], cycles: [] });
});

test("a cycle is recorded, and the other edges still hold", () => {
  const { order, cycles } = graphOf(["ab", "bc", "ca", "cd", "ea"]).sort();
  expect(order.join(" ")).toBe("d c b a e");
  expect(formatCycles(cycles)).toBe("a -> b -> c -> a");
});

test("an empty graph gives two empty lists", () => {
  expect(new Graph().sort()).toEqual({ order: [], cycles: [] });
});

test("any key of a Map is a node, and adding twice changes nothing", () => {
  const object = { name: "o" };
  const graph = graphOf([
    [object, Number.NaN],
    [Number.NaN, undefined],
    [object, object],
    [object, object],
  ]);
  const { order, cycles } = graph.addNode(Number.NaN).sort();
  expect(order).toEqual([undefined, Number.NaN, object]);
  expect(formatCycles(cycles, ({ name }) => name)).toBe("o -> o");
});

test("a long chain does not overflow the stack", () => {
  const length = 50_000;
  const graph = graphOf(Array.from({ length }, (_, index) => [index, (index + 1) % length]));
  expect(graph.sort().order[0]).toBe(length - 1);
  expect([...graph.components()].map((members) => members.length)).toEqual([length]);
  expect([...graph.cycles()].map((cycle) => cycle.length)).toEqual([length + 1]);
});

test("cycles are found on demand", () => {
  const nodes = [...Array(40).keys()];
  const [first, second] = graphOf(nodes.flatMap((from) => nodes.map((to) => [from, to]))).cycles();
  expect([first, second]).toEqual([
    [0, 0],
    [0, 1, 0],
  ]);
});

test("order, components and cycles agree with a search of all paths", () => {
  const node = fc.nat(5);
  const property = fc.property(fc.array(fc.tuple(node, node), { maxLength: 18, size: "max" }), (edges) => {
    const nodes = [...new Set(edges.flat())];
    const next = (from) => nodes.filter((to) => edges.some(([a, b]) => a === from && b === to));
    const extend = (path) => [
      path,
      ...next(path.at(-1)).flatMap((to) => (path.includes(to) ? [] : extend([...path, to]))),
    ];
    const paths = nodes.flatMap((start) => extend([start]));
    const reaches = (from, to) => paths.some((path) => path[0] === from && path.at(-1) === to);
    const cycles = paths
      .filter((path) => next(path.at(-1)).includes(path[0]) && nodes.find((each) => path.includes(each)) === path[0])
      .map((path) => [...path, path[0]]);

    const graph = graphOf(edges);
    const sorted = graph.sort();
    const components = [...graph.components()];
    const componentOf = (member) => components.findIndex((members) => members.includes(member));
    expect([...graph.cycles()].sort()).toEqual(cycles.sort());
    expect(sorted.order.toSorted()).toEqual(nodes.toSorted());
    expect(sorted.cycles.length > 0).toBe(cycles.length > 0);
    for (const [from, to] of edges) {
      expect(Math.sign(componentOf(from) - componentOf(to))).toBe(reaches(to, from) ? 0 : 1);
      if (!reaches(to, from)) expect(sorted.order.indexOf(to)).toBeLessThan(sorted.order.indexOf(from));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
