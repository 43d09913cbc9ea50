/** `cuekit/toposort`. All that it exports is promised for good. */
import { components } from "./components.js";
import { elementaryCycles } from "./cycles.js";

export interface Sorted<T> {
  /** Every node once, after all that it depends on, except by an edge that lies on a cycle. */
  readonly order: T[];
  /** The cycles that the sort met, each from a node round to itself. Empty only if the graph has none. */
  readonly cycles: T[][];
}

/** Nodes, which are told apart as the keys of a `Map` are, and what each depends on. */
export class Graph<T> {
  private readonly indices = new Map<T, number>();
  private readonly nodes: T[] = [];
  private readonly dependencies: Set<number>[] = [];

  addNode(node: T): this {
    this.indexOf(node);
    return this;
  }

  /** Says that `node` depends on `dependency`, and adds both. */
  addEdge(node: T, dependency: T): this {
    this.dependencies[this.indexOf(node)]?.add(this.indexOf(dependency));
    return this;
  }

  /** Visits nodes and their dependencies depth first, in the order added. */
  sort(): Sorted<T> {
    const successors = this.successors();
    const sorted: Sorted<T> = { order: [], cycles: [] };
    const nextEdge = new Int32Array(successors.length);
    const isEntered = new Uint8Array(successors.length);
    const isListed = new Uint8Array(successors.length);
    for (const root of successors.keys()) {
      const path = isEntered[root] ? [] : [root];
      for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
        isEntered[node] = 1;
        const next = successors[node]?.[(nextEdge[node] as number)++];
        if (next === undefined) {
          path.pop();
          isListed[node] = 1;
          sorted.order.push(this.nodes[node] as T);
        } else if (!isEntered[next]) path.push(next);
        else if (!isListed[next]) sorted.cycles.push(this.nodesAt([...path.slice(path.lastIndexOf(next)), next]));
      }
    }
    return sorted;
  }

  /** The strongly connected components, dependencies first. */
  *components(): Generator<T[], void> {
    for (const members of components(this.nodes.length, this.successors())) yield this.nodesAt(members);
  }

  /** Every elementary cycle once, from its earliest node round to it. Each is found only when it is asked for. */
  *cycles(): Generator<T[], void> {
    for (const cycle of elementaryCycles(this.successors())) yield this.nodesAt(cycle);
  }

  private indexOf(node: T): number {
    let index = this.indices.get(node);
    if (index === undefined) {
      index = this.nodes.push(node) - 1;
      this.indices.set(node, index);
      this.dependencies.push(new Set());
    }
    return index;
  }

  private successors(): number[][] {
    return this.dependencies.map((each) => [...each]);
  }

  private nodesAt(indices: readonly number[]): T[] {
    return indices.map((index) => this.nodes[index] as T);
  }
}

/** One cycle a line, as `a -> b -> a`. */
export function formatCycles<T>(cycles: Iterable<readonly T[]>, name: (node: T) => string = String): string {
  return Array.from(cycles, (cycle) => cycle.map((node) => name(node)).join(" -> ")).join("\n");
}
