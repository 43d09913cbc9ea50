import { components } from "./components.js";

type Successors = readonly (readonly number[])[];

/** Every elementary cycle of a graph on `0..count-1`, from its smallest node round to it, by Johnson's algorithm. */
export function* elementaryCycles(successors: Successors): Generator<number[]> {
  const pending = components(successors.length, successors).reverse();
  for (let group = pending.pop(); group !== undefined; group = pending.pop()) {
    const members = group.toSorted((a, b) => a - b);
    for (const cycle of cyclesThroughFirst(subgraph(successors, members))) {
      yield cycle.map((index) => members[index] as number);
    }
    const rest = members.slice(1);
    for (const part of components(rest.length, subgraph(successors, rest)).reverse()) {
      pending.push(part.map((index) => rest[index] as number));
    }
  }
}

/** The edges among some nodes, which are numbered by their places in `members`. */
function subgraph(successors: Successors, members: readonly number[]): number[][] {
  const places = new Map(members.map((member, index) => [member, index]));
  return members.map((member) => (successors[member] ?? []).flatMap((next) => places.get(next) ?? []));
}

function* cyclesThroughFirst(successors: Successors): Generator<number[]> {
  // A node stays blocked for as long as every way from it to the first node crosses the path.
  const blocked = new Set([0]);
  const waitingFor = successors.map(() => new Set<number>());
  const path = [{ node: 0, edge: 0, closesCycle: false }];
  for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
    const edges = successors[step.node] ?? [];
    const next = edges[step.edge++];
    if (next === 0) {
      step.closesCycle = true;
      yield [...path.map(({ node }) => node), 0];
    } else if (next === undefined) {
      path.pop();
      const previous = path.at(-1);
      if (previous !== undefined) previous.closesCycle ||= step.closesCycle;
      if (step.closesCycle) unblock(step.node, blocked, waitingFor);
      else for (const target of edges) waitingFor[target]?.add(step.node);
    } else if (!blocked.has(next)) {
      blocked.add(next);
      path.push({ node: next, edge: 0, closesCycle: false });
    }
  }
}

function unblock(start: number, blocked: Set<number>, waitingFor: readonly Set<number>[]): void {
  const pending = [start];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (!blocked.delete(node)) continue;
    for (const waiting of waitingFor[node] ?? []) pending.push(waiting);
    waitingFor[node]?.clear();
  }
}
