import { nowhere } from "@cuekit/core/compile/data.js";
import { labelText } from "@cuekit/core/compile/label.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import type { Place } from "@cuekit/core/value/fills.js";
import { fromPlain, Value, valueOfDocument } from "@cuekit/core/value/index.js";
import { parsePath } from "@cuekit/core/value/path.js";
import type { Referents } from "@cuekit/core/value/references.js";

/** What a runner returns so that all that depends on its task is skipped, while the rest of the run goes on. */
export const abort: unique symbol = Symbol("abort");

/** Does the work of a task, and fails by throwing. It may return, or resolve to, one more fill or `abort`. */
export type Runner = (task: Task) => unknown;

/** Gives the runner of a value that is a task, and nothing for any other. It throws for a malformed task. */
export type Recognizer = (value: Value) => Runner | undefined;

export type TaskState = "waiting" | "ready" | "running" | "terminated";

/** Work done by the evaluator. */
export interface Statistics {
  readonly nodes: number;
  readonly conjuncts: number;
  readonly disjuncts: number;
}

export interface Task {
  /** As CUE writes it: `build."linux-x64".steps[0]`. */
  readonly path: string;
  /** Tasks are numbered from 0 as they are found. */
  readonly index: number;
  readonly state: TaskState;
  /** With the results of all the tasks that have succeeded so far. */
  readonly value: Value;
  /** Why it failed, if it did. */
  readonly error: unknown;
  readonly dependencies: readonly Task[];
  /** Fires when the run fails or is cancelled. */
  readonly signal: AbortSignal;
  /** The work of starting it and of merging its results. */
  readonly statistics: Statistics;
  /** The dependencies that come from its references to a path, or to something beneath that. */
  dependenciesThrough(path: string): Task[];
  /** Adds plain data or a `Value` to the results, which are unified with the task once its runner has succeeded. */
  fill(result: unknown): void;
}

/** @internal What the tasks of one workflow have in common. */
export interface Surroundings {
  readonly top: Value;
  readonly signal: AbortSignal;
}

/** @internal A task as the controller sees it. */
export class TaskRecord implements Task {
  readonly path: string;
  readonly place: Place;
  /** Negative until it joins the workflow. */
  index = -1;
  runner: Runner;
  state: TaskState = "waiting";
  error: unknown = undefined;
  statistics: Statistics = { nodes: 0, conjuncts: 0, disjuncts: 0 };
  readonly awaited = new Set<TaskRecord>();
  readonly results: Value[] = [];
  /** Whether it ended with `abort`, or depends on a task that did. */
  isAborted = false;
  private readonly routes = new Map<string, Set<TaskRecord>>();
  private readonly surroundings: Surroundings;

  constructor(value: Value, place: Place, runner: Runner, surroundings: Surroundings) {
    this.path = pathText(value.path);
    this.place = place;
    this.runner = runner;
    this.surroundings = surroundings;
  }

  get value(): Value {
    return this.surroundings.top.lookup(this.place);
  }

  get signal(): AbortSignal {
    return this.surroundings.signal;
  }

  get dependencies(): TaskRecord[] {
    return [...this.awaited].sort((a, b) => a.index - b.index);
  }

  get isPending(): boolean {
    return this.state === "waiting" || this.state === "ready";
  }

  dependenciesThrough(path: string): Task[] {
    const labels = parsePath(path, "").map((label) => (typeof label === "string" ? labelText(label) : label));
    const wanted = keyOf(labels);
    const routes = [...this.routes].filter(([key]) => key.startsWith(wanted));
    return this.dependencies.filter((task) => routes.some(([, tasks]) => tasks.has(task)));
  }

  fill(result: unknown): void {
    if (this.state !== "running") throw cueError("usage", `task ${this.path} can be filled only while it runs`);
    this.results.push(
      result instanceof Value ? result : valueOfDocument({ ...nowhere, data: fromPlain(result), repeatsKeys: false }),
    );
  }

  noteRoutes(routes: Referents<TaskRecord>["routes"]): void {
    for (const { path, units } of routes) {
      const key = keyOf(path);
      this.routes.set(key, new Set([...(this.routes.get(key) ?? []), ...units]));
    }
  }
}

/** @internal The key of a path starts with those of the paths above it, and with no other. */
export function keyOf(labels: readonly (string | number)[]): string {
  return labels.map((label) => `${JSON.stringify(label)}.`).join("");
}

function pathText(path: Value["path"]): string {
  return path
    .map((label, index) => (typeof label === "number" ? `[${label}]` : index > 0 ? `.${label}` : label))
    .join("");
}
