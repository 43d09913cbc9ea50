import { Decl } from "../compile/program.js";
import type { Task } from "./task.js";

/** The tasks of a node that could not simply run in their turn. Few nodes have any. */
export class Backlog {
  /** Tasks that let others go ahead, each waiting for the next. */
  private readonly suspended: Task[] = [];
  /** While a comprehension is suspended: the others, which do not go ahead of it, and how many tasks are beneath it. */
  private readonly passedOver: Task[] = [];
  private passedOverDone = 0;
  private comprehensionHeight = -1;
  /** Tasks that add fields and may read what a disjunction decides. */
  private readonly deferred: Task[] = [];
  private deferredDone = 0;
  /** Tasks that ran too early in a previous attempt, those that did so most often last. */
  private readonly postponed: Task[] = [];
  /** Tasks that read the node and added nothing, which costs nothing to take back. */
  readonly stalled: Task[] = [];
  /** Tasks that read the node and then added to it. */
  readonly committed: Task[] = [];

  get hasWork(): boolean {
    if (this.deferredDone < this.deferred.length || this.passedOverDone < this.passedOver.length) return true;
    return this.suspended.length + this.stalled.length + this.postponed.length > 0;
  }

  /** Whether a comprehension that was passed over may now run. */
  get hasReady(): boolean {
    return this.comprehensionHeight < 0 && this.passedOverDone < this.passedOver.length;
  }

  takeReady(): Task | undefined {
    return this.hasReady ? this.passedOver[this.passedOverDone++] : undefined;
  }

  takeSuspended(): Task | undefined {
    return this.suspended.pop();
  }

  /** A task that was put off, or that read the node before it reached `revision`. */
  takeLate(revision: number): Task | undefined {
    if (this.deferredDone < this.deferred.length) return this.deferred[this.deferredDone++];
    const index = this.stalled.findIndex((task) => task.revision < revision);
    return index < 0 ? this.postponed.shift() : this.stalled.splice(index, 1)[0];
  }

  /** Keeps a comprehension back if another is suspended, and says whether it has. */
  passOver(task: Task): boolean {
    if (this.comprehensionHeight < 0 || task.work.op !== Decl.Comprehension) return false;
    this.passedOver.push(task);
    return true;
  }

  suspend(task: Task): void {
    if (task.work.op === Decl.Comprehension) this.comprehensionHeight = this.suspended.length;
    this.suspended.push(task);
  }

  defer(task: Task): void {
    this.deferred.push(task);
    this.resumeComprehensions();
  }

  postpone(task: Task, counts: ReadonlyMap<object, number>): void {
    const times = ({ work }: Task): number => counts.get(work) ?? 0;
    const place = this.postponed.findIndex((other) => times(other) > times(task));
    this.postponed.splice(place < 0 ? this.postponed.length : place, 0, task);
  }

  resumeComprehensions(): void {
    if (this.comprehensionHeight === this.suspended.length) this.comprehensionHeight = -1;
  }
}
