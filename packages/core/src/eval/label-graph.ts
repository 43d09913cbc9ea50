import { components } from "../graph/components.js";

/** Labels, and which come before which. */
export class LabelGraph {
  private readonly indices = new Map<string, number>();
  private readonly labels: string[] = [];
  private readonly successors: number[][] = [];
  /** Whether each label so far came straight after the one before it. */
  private isChain = true;

  add(label: string, before: readonly string[]): void {
    let index = this.indices.get(label);
    this.isChain &&= index === undefined && (this.labels.length === 0 || before.includes(this.labels.at(-1) as string));
    if (index === undefined) {
      index = this.labels.push(label) - 1;
      this.indices.set(label, index);
      this.successors.push([]);
    }
    for (const earlier of before) this.successors[this.indices.get(earlier) as number]?.push(index);
  }

  /** Labels on a cycle stay together. Where the edges leave a choice, the smallest name goes first. */
  sorted(byName: (a: string, b: string) => number): readonly string[] {
    const { labels, successors } = this;
    if (this.isChain) return labels;
    const groups = components(labels.length, successors);
    const groupOf: number[] = new Array(labels.length).fill(0);
    groups.forEach((members, group) => {
      for (const member of members) groupOf[member] = group;
    });
    const names = groups.map((members) => members.map((member) => labels[member] as string).sort(byName));
    const targets = groups.map((members, group) =>
      members
        .flatMap((member) => successors[member] as number[])
        .map((next) => groupOf[next] as number)
        .filter((next) => next !== group),
    );
    const waiting: number[] = new Array(groups.length).fill(0);
    for (const target of targets.flat()) (waiting[target] as number)++;

    const largestFirst = (a: number, b: number): number => byName(names[b]?.[0] as string, names[a]?.[0] as string);
    const ready = [...groups.keys()].filter((group) => waiting[group] === 0).sort(largestFirst);
    const sorted: string[] = [];
    for (let group = ready.pop(); group !== undefined; group = ready.pop()) {
      for (const name of names[group] as string[]) sorted.push(name);
      for (const target of targets[group] as number[]) {
        if (--(waiting[target] as number) === 0) insertSorted(ready, target, largestFirst);
      }
    }
    return sorted;
  }
}

function insertSorted(items: number[], item: number, order: (a: number, b: number) => number): void {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (order(items[middle] as number, item) < 0) low = middle + 1;
    else high = middle;
  }
  items.splice(low, 0, item);
}
