/** Sorts the labels of a struct's literals. Instances of one schema mostly ask the same, so answers are remembered. */
import { labelName } from "../compile/label.js";
import { compareStrings } from "../data/text.js";
import type { Contribution } from "./contributions.js";
import { LabelGraph } from "./label-graph.js";

/** Literals that start from the same frontier. */
export interface Batch {
  members: readonly Contribution[];
  readonly isParallel: boolean;
  readonly startsFile: boolean;
}

/** A tree of the questions so far, with a level for each batch and each literal. */
interface Memory {
  next: Map<string | number, Memory> | undefined;
  labels: readonly string[] | undefined;
}

const MOST_LEVELS = 48;
const MOST_CHARACTERS = 2 ** 21;
/** What a level counts for besides its key. */
const OVERHEAD = 64;

const remembered: Memory = { next: undefined, labels: undefined };
let characters = 0;

export function labelsInOrder(batches: readonly Batch[]): readonly string[] {
  const memory = memoryOf(batches);
  if (memory === undefined) return sorted(batches);
  memory.labels ??= sorted(batches);
  return memory.labels;
}

function memoryOf(batches: readonly Batch[]): Memory | undefined {
  if (characters > MOST_CHARACTERS) {
    remembered.next = undefined;
    characters = 0;
  }
  let memory = remembered;
  let levels = batches.length;
  for (let i = 0; i < batches.length; i++) {
    const { members, isParallel, startsFile } = batches[i] as Batch;
    levels += members.length;
    if (levels > MOST_LEVELS) return undefined;
    memory = descend(memory, (isParallel ? 1 : 0) + (startsFile ? 2 : 0));
    for (let j = 0; j < members.length; j++) {
      const { key } = members[j] as Contribution;
      if (key === undefined) return undefined;
      memory = descend(memory, key);
    }
  }
  return memory;
}

function descend(memory: Memory, key: string | number): Memory {
  memory.next ??= new Map();
  let next = memory.next.get(key);
  if (next === undefined) {
    next = { next: undefined, labels: undefined };
    memory.next.set(key, next);
    characters += OVERHEAD + (typeof key === "string" ? key.length : 0);
  }
  return next;
}

function sorted(batches: readonly Batch[]): readonly string[] {
  return concatenated(batches) ?? graphOf(batches).sorted((a, b) => compareStrings(labelName(a), labelName(b)));
}

/** Literals of one file that simply follow each other need no graph. Those without labels make no difference. */
function concatenated(batches: readonly Batch[]): readonly string[] | undefined {
  const all = new Set<string>();
  for (let i = 0; i < batches.length; i++) {
    const { members, isParallel, startsFile } = batches[i] as Batch;
    if (startsFile && all.size > 0) return undefined;
    for (let j = 0; j < members.length; j++) {
      const { labels } = members[j] as Contribution;
      if (isParallel && labels.length > 0 && all.size > 0) return undefined;
      for (let k = 0; k < labels.length; k++) all.add(labels[k] as string);
    }
  }
  return [...all];
}

function graphOf(batches: readonly Batch[]): LabelGraph {
  const graph = new LabelGraph();
  const placed = new Set<string>();
  let frontier: readonly string[] = [];
  for (const { members, isParallel, startsFile } of batches) {
    if (startsFile) {
      frontier = [];
      placed.clear();
    }
    const ends = new Set<string>();
    for (const { labels } of members) {
      let before = frontier;
      for (const label of labels) {
        if (!isParallel && placed.has(label)) continue;
        placed.add(label);
        graph.add(label, before);
        before = [label];
      }
      for (const label of before) ends.add(label);
    }
    frontier = [...ends];
  }
  return graph;
}
