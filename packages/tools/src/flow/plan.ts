/** Finds the tasks of a value and what each depends on, anew whenever results have been added. */
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { Graph } from "@cuekit/core/graph/toposort.js";
import { Fills, isBorrowed, labelOf, locate, type Place } from "@cuekit/core/value/fills.js";
import type { Value } from "@cuekit/core/value/index.js";
import { parsePath } from "@cuekit/core/value/path.js";
import { Units } from "@cuekit/core/value/references.js";
import { keyOf, type Recognizer, type Runner, TaskRecord } from "./task.js";

export interface DiscoveryOptions {
  /** Only tasks at or beneath this path are discovered. It is given as for `Value.lookup`. */
  readonly root?: string | readonly (string | number)[] | undefined;
  /** Let a task that was not discovered join once a task of the workflow refers to it. */
  readonly inferTasks?: boolean | undefined;
  /** Let a reference to a scalar that is already concrete make no dependency. */
  readonly ignoreConcrete?: boolean | undefined;
  /** Discover tasks in hidden fields too. */
  readonly findHiddenTasks?: boolean | undefined;
}

/** @internal */
export class Plan {
  readonly tasks: TaskRecord[] = [];
  readonly signal: AbortSignal;
  /** The outermost value around the one that was given, with the results so far. References may lead anywhere in it. */
  top: Value;
  private readonly original: Value;
  private readonly place: Place;
  private readonly recognize: Recognizer;
  private readonly options: DiscoveryOptions;
  private readonly fills = new Fills();
  private readonly byPlace = new Map<string, TaskRecord>();
  private rootPlace: Place = [];
  private isStale = false;

  constructor(value: Value, recognize: Recognizer, options: DiscoveryOptions, signal: AbortSignal) {
    ({ top: this.original, place: this.place } = locate(value));
    this.top = this.original;
    this.recognize = recognize;
    this.options = options;
    this.signal = signal;
  }

  get value(): Value {
    return this.top.lookup(this.place);
  }

  get root(): Value {
    return this.top.lookup(this.rootPlace);
  }

  /** Unifies the results of some tasks with the value. */
  merge(tasks: readonly TaskRecord[]): void {
    for (const { place, results } of tasks) {
      for (const result of results.splice(0)) {
        this.fills.add(place, result);
        this.isStale = true;
      }
    }
    this.rebuild();
  }

  /** Brings the tasks, their dependencies and their states up to date. Throws if the run cannot go on. */
  update(): void {
    const { root = [] } = this.options;
    this.rootPlace = [...this.place, ...(typeof root === "string" ? parsePath(root, this.top.world.packageId) : root)];
    do {
      this.rebuild();
      this.root.validate();
      const present = new Set<TaskRecord>();
      this.discover(this.root, this.rootPlace, present);
      if (!this.isStale) this.analyse(present);
    } while (this.isStale);
    this.settleStates();
  }

  private rebuild(): void {
    if (this.isStale) this.top = this.fills.applyTo(this.original);
    this.isStale = false;
  }

  private discover(value: Value, place: Place, present: Set<TaskRecord>): void {
    const known = this.byPlace.get(keyOf(place));
    if (known?.isPending === false) return;
    const runner = this.recognize(value);
    if (runner !== undefined) {
      const task = known ?? new TaskRecord(value, place, runner, this);
      task.runner = runner;
      present.add(this.join(task, value));
      return;
    }
    const fields = value.fields({ hidden: this.options.findHiddenTasks === true });
    const parts = fields.filter(({ type }) => type === "regular").map((field) => field.value);
    for (const part of [...parts, ...value.elements()]) this.discover(part, [...place, labelOf(part)], present);
  }

  private join(task: TaskRecord, value: Value): TaskRecord {
    if (task.index < 0) task.index = this.tasks.push(task) - 1;
    this.byPlace.set(keyOf(task.place), task);
    if (isBorrowed(value, task.place) && this.fills.separate(task.place, value)) this.isStale = true;
    return task;
  }

  private analyse(present: ReadonlySet<TaskRecord>): void {
    const units = new Units(this.top, (value, place) => this.byPlace.get(keyOf(place)) ?? this.candidate(value, place));
    // The loop also meets the tasks that it infers.
    for (const task of this.tasks) {
      if (!task.isPending) continue;
      if (this.isStale) return;
      const { value } = task;
      if (!present.has(task) && !(value.exists && this.runnerIfWellFormed(value))) {
        task.state = "terminated";
        continue;
      }
      const referents = units.referents(value, this.options.ignoreConcrete === true);
      for (const other of referents.units) task.awaited.add(other.index < 0 ? this.join(other, other.value) : other);
      // A task that only serves as the template of another is not thereby a part of the workflow.
      for (const other of referents.bases) if (other.index >= 0) task.awaited.add(other);
      task.noteRoutes(referents.routes);
    }
  }

  /** A task that would join if it were referred to. */
  private candidate(value: Value, place: Place): TaskRecord | undefined {
    const holdsRoot = place.every((label, index) => label === this.rootPlace[index]);
    const runner = this.options.inferTasks && !holdsRoot ? this.runnerIfWellFormed(value) : undefined;
    return runner && new TaskRecord(value, place, runner, this);
  }

  private runnerIfWellFormed(value: Value): Runner | undefined {
    try {
      return this.recognize(value);
    } catch {
      return undefined;
    }
  }

  private settleStates(): void {
    const graph = new Graph<TaskRecord>();
    for (const task of this.tasks.filter(({ isPending }) => isPending)) {
      graph.addNode(task);
      for (const other of task.dependencies) graph.addEdge(task, other);
    }
    const { order, cycles } = graph.sort();
    if (cycles[0] !== undefined) throw cycleError(cycles[0]);
    for (const task of order.filter(({ isPending }) => isPending)) {
      const awaited = [...task.awaited];
      task.isAborted = awaited.some(({ isAborted }) => isAborted);
      if (task.isAborted) task.state = "terminated";
      else task.state = awaited.every(({ state }) => state === "terminated") ? "ready" : "waiting";
    }
  }
}

function cycleError(cycle: readonly TaskRecord[]): CueError {
  const message = `cyclic task dependency:${cycle.map(({ path }) => `\n\ttask ${path}`).join(" refers to")}`;
  const positions = cycle.slice(0, -1).flatMap(({ value }) => value.position ?? []);
  return new CueError([{ code: "cycle", message, path: [], positions }]);
}
