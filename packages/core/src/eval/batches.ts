/** Sorts the labels of a struct's literals. Instances of one schema mostly ask the same, so answers are remembered. */

import { labelName } from "../compile/label.js";
import { compareStrings } from "../data/text.js";
import type { Contribution } from "./contributions.js";
import { appended } from "./fields.js";
import { LabelGraph } from "./label-graph.js";

/** The place of each label, in order. */
export type Ranks = ReadonlyMap<string, number>;

/** Literals that start from the same frontier. */
interface Batch {
  members: readonly Contribution[];
  readonly isParallel: boolean;
  readonly startsFile: boolean;
}

/** How a literal stands to the one before it. */
enum Step {
  OtherFile,
  SameFile,
  SamePlace,
}

/** A tree of the questions so far. Each literal is a level, on which the labels branch, and then its standing. */
interface Memory {
  byLabels: Map<string, (Memory | undefined)[]> | undefined;
  ranks: Ranks | undefined;
}

const MOST_LEVELS = 32;
const MOST_CHARACTERS = 2 ** 21;
/** What a level counts for besides its key. */
const OVERHEAD = 96;

const remembered: Memory = { byLabels: undefined, ranks: undefined };
let characters = 0;

/** `contributions` are in the order of their places. */
export function ranksOf(contributions: readonly Contribution[]): Ranks {
  const memory = contributions.length > MOST_LEVELS ? undefined : memoryOf(contributions);
  if (memory === undefined) return sorted(batchesOf(contributions));
  memory.ranks ??= sorted(batchesOf(contributions));
  return memory.ranks;
}

function memoryOf(contributions: readonly Contribution[]): Memory | undefined {
  if (characters > MOST_CHARACTERS) {
    remembered.byLabels = undefined;
    characters = 0;
  }
  let memory = remembered;
  let previous: Contribution | undefined;
  for (let i = 0; i < contributions.length; i++) {
    const contribution = contributions[i] as Contribution;
    const { key } = contribution;
    if (key === undefined) return undefined;
    const branches = memory.byLabels?.get(key) ?? newBranches(memory, key);
    const standing = 2 * stepFrom(previous, contribution) + (contribution.isOperand ? 1 : 0);
    branches[standing] ??= { byLabels: undefined, ranks: undefined };
    memory = branches[standing];
    previous = contribution;
  }
  return memory;
}

function newBranches(memory: Memory, key: string): (Memory | undefined)[] {
  const branches = new Array<Memory | undefined>(2 * (Step.SamePlace + 1));
  memory.byLabels ??= new Map();
  memory.byLabels.set(key, branches);
  characters += OVERHEAD + key.length;
  return branches;
}

/** A literal with computed labels always has a place of its own. */
function stepFrom(previous: Contribution | undefined, next: Contribution): Step {
  if (previous === undefined || previous.source !== next.source) return Step.OtherFile;
  return previous.offset === next.offset && next.key !== undefined ? Step.SamePlace : Step.SameFile;
}

function batchesOf(contributions: readonly Contribution[]): readonly Batch[] {
  const batches: Batch[] = [];
  let last: Batch | undefined;
  const stepAt = (index: number): Step =>
    stepFrom(index > 0 ? contributions[index - 1] : undefined, contributions[index] as Contribution);
  for (let start = 0, end = 1; start < contributions.length; start = end++) {
    while (end < contributions.length && stepAt(end) === Step.SamePlace) end++;
    const isParallel = (contributions[start] as Contribution).isOperand || end - start > 1;
    const startsFile = stepAt(start) === Step.OtherFile;
    if (last === undefined || !(last.isParallel && isParallel) || startsFile) {
      last = { members: [], isParallel, startsFile };
      batches.push(last);
    }
    for (let i = start; i < end; i++) last.members = appended(last.members, contributions[i] as Contribution);
  }
  return batches;
}

function sorted(batches: readonly Batch[]): Ranks {
  const ranks = concatenated(batches);
  if (ranks !== undefined) return ranks;
  const labels = graphOf(batches).sorted((a, b) => compareStrings(labelName(a), labelName(b)));
  return new Map(labels.map((label, rank) => [label, rank]));
}

/** Literals of one file that simply follow each other need no graph. Those without labels make no difference. */
function concatenated(batches: readonly Batch[]): Ranks | undefined {
  const ranks = new Map<string, number>();
  let count = 0;
  for (let i = 0; i < batches.length; i++) {
    const { members, isParallel, startsFile } = batches[i] as Batch;
    if (startsFile && count > 0) return undefined;
    for (let j = 0; j < members.length; j++) {
      const { labels } = members[j] as Contribution;
      if (isParallel && labels.length > 0 && count > 0) return undefined;
      for (let k = 0; k < labels.length; k++) {
        const label = labels[k] as string;
        if (!ranks.has(label)) ranks.set(label, count++);
      }
    }
  }
  return ranks;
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
