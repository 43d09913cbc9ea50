import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import { CueError, cueError } from "@cuekit/core/diagnostic/error.js";
import { incompleteness } from "@cuekit/core/value/fills.js";
import { counters, type Value } from "@cuekit/core/value/index.js";
import { mermaid } from "./mermaid.js";
import { type DiscoveryOptions, Plan } from "./plan.js";
import { abort, type Recognizer, type Statistics, type Task, type TaskRecord } from "./task.js";

export interface WorkflowOptions extends DiscoveryOptions {
  /**
   * Called with no task before any starts, and then with each that succeeds, once its results are merged and the
   * states are updated. Nothing starts until it is done, and an error from it fails the run.
   */
  readonly onUpdate?: ((workflow: Workflow, task: Task | undefined) => unknown) | undefined;
}

/** Runs the tasks in a value, each as soon as those that it refers to have given their results. */
export class Workflow {
  private readonly plan: Plan;
  private readonly onUpdate: WorkflowOptions["onUpdate"];
  private readonly stopper = new AbortController();
  private stage: "new" | "running" | "ended" = "new";
  private total: Statistics = { nodes: 0, conjuncts: 0, disjuncts: 0 };
  private failure: { readonly error: unknown } | undefined;
  /** The tasks whose runners have succeeded and whose results are not merged yet. */
  private readonly finished: TaskRecord[] = [];
  private wake: (() => void) | undefined;

  /** Discovers the tasks. Whatever is wrong is kept in `error`, and fails the run. */
  constructor(value: Value, recognize: Recognizer, options: WorkflowOptions = {}) {
    this.plan = new Plan(value, recognize, options, this.stopper.signal);
    this.onUpdate = options.onUpdate;
    // Any number of runners may listen at once.
    setMaxListeners(0, this.stopper.signal);
    try {
      this.counting(undefined, () => this.plan.update());
    } catch (error) {
      this.failure = { error };
    }
  }

  /** In the order of their numbers. */
  get tasks(): readonly Task[] {
    return [...this.plan.tasks];
  }

  /** The work of discovery and of all the tasks so far. */
  get statistics(): Statistics {
    return this.total;
  }

  /** Why the run failed, or why it is bound to. */
  get error(): unknown {
    return this.failure?.error;
  }

  /** The value with the results of the tasks that succeeded. Throws until the run has ended. */
  get value(): Value {
    if (this.stage !== "ended") throw cueError("usage", "a workflow has no value until its run has ended");
    return this.plan.value;
  }

  /** The tasks as they are now, as a Mermaid flowchart. An arrow leads from a task to one that it depends on. */
  toMermaid(): string {
    return mermaid(this.plan.tasks);
  }

  /** Resolves to the final value. It rejects at the first error, without waiting for the runners that are under way. */
  async run({ signal }: { readonly signal?: AbortSignal | undefined } = {}): Promise<Value> {
    if (this.stage !== "new") throw cueError("usage", "a workflow runs only once");
    this.stage = "running";
    const cancel = (): void => this.fail(signal?.reason);
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    try {
      await this.drive();
    } catch (error) {
      this.fail(error);
    }
    for (const task of this.finished) task.state = "terminated";
    signal?.removeEventListener("abort", cancel);
    this.stage = "ended";
    if (this.failure !== undefined) throw this.failure.error;
    return this.value;
  }

  private async drive(): Promise<void> {
    const { plan, finished } = this;
    this.throwIfFailed();
    await this.onUpdate?.(this, undefined);
    for (;;) {
      for (const task of plan.tasks) if (task.state === "ready" && this.failure === undefined) this.start(task);
      this.throwIfFailed();
      if (!plan.tasks.some(({ state }) => state === "running")) break;
      if (finished.length === 0) await this.nextEvent();
      // Each merge evaluates the value anew, so unless somebody watches, those that end together are merged together.
      if (this.onUpdate === undefined) await setImmediate();
      const tasks = finished.splice(0, this.onUpdate === undefined ? finished.length : 1);
      this.conclude(tasks);
      this.throwIfFailed();
      for (const task of tasks) if (!task.isAborted) await this.onUpdate?.(this, task);
    }
    const unresolved = plan.tasks.some(({ isAborted }) => isAborted) ? [] : incompleteness(plan.root);
    if (unresolved.length > 0) throw new CueError(unresolved);
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private async start(task: TaskRecord): Promise<void> {
    task.state = "running";
    try {
      const outcome = await this.counting(task, () => task.runner(task));
      task.isAborted = outcome === abort;
      if (task.isAborted) task.results.length = 0;
      else if (outcome !== undefined) task.fill(outcome);
      if (this.failure === undefined) this.finished.push(task);
      else task.state = "terminated";
      this.wake?.();
    } catch (error) {
      task.state = "terminated";
      task.error = error;
      this.fail(error);
    }
  }

  private conclude(tasks: readonly TaskRecord[]): void {
    this.plan.merge(tasks);
    for (const task of tasks) task.state = "terminated";
    for (const task of tasks) {
      try {
        this.counting(task, () => task.value.exists && task.value.validate());
      } catch (error) {
        task.error = error;
        throw error;
      }
    }
    if (this.failure === undefined) this.counting(undefined, () => this.plan.update());
  }

  private fail(error: unknown): void {
    if (this.stage === "ended") return;
    this.failure ??= { error };
    this.stopper.abort(this.failure.error);
    this.wake?.();
  }

  private throwIfFailed(): void {
    if (this.failure !== undefined) throw this.failure.error;
  }

  private counting<T>(task: TaskRecord | undefined, work: () => T): T {
    const before = { ...counters };
    const add = ({ nodes, conjuncts, disjuncts }: Statistics): Statistics => ({
      nodes: nodes + counters.nodes - before.nodes,
      conjuncts: conjuncts + counters.conjuncts - before.conjuncts,
      disjuncts: disjuncts + counters.disjuncts - before.disjuncts,
    });
    try {
      return work();
    } finally {
      this.total = add(this.total);
      if (task !== undefined) task.statistics = add(task.statistics);
    }
  }
}
