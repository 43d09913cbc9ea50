import { Bottom } from "./bottom.js";
import { machine, outermost } from "./machine.js";
import { addsNothing, commit, compute, fingerprint, type Task } from "./task.js";
import type { Unifier } from "./unifier.js";

/** A task that is still undone by the others after being put behind them this often depends on itself. */
const MOST_POSTPONEMENTS = 6;

/**
 * The conjuncts of a node that have to be computed. They may read the struct that they add to, so the order could
 * matter. To keep it from mattering, a task that read the node is run again whenever what it read has changed.
 */
export class Schedule {
  private readonly unifier: Unifier;
  private readonly early: Task[] = [];
  private earlyDone = 0;
  private late: Task[] | undefined = undefined;
  private lateDone = 0;
  /** Tasks that read the node and added nothing, which costs nothing to take back. */
  private stalled: Task[] | undefined = undefined;
  /** Tasks that read the node and then added to it. */
  private committed: Task[] | undefined = undefined;
  private postponed: Task[] | undefined = undefined;
  running: Task | undefined = undefined;

  constructor(unifier: Unifier) {
    this.unifier = unifier;
  }

  get hasWork(): boolean {
    if (this.earlyDone < this.early.length || this.lateDone < (this.late?.length ?? 0)) return true;
    return (this.stalled?.length ?? 0) > 0 || (this.postponed?.length ?? 0) > 0;
  }

  /** Whether all that remains is early tasks that pass a test. */
  hasOnly(test: (task: Task) => boolean): boolean {
    if (this.late !== undefined || this.stalled !== undefined || this.postponed !== undefined) return false;
    for (let i = this.earlyDone; i < this.early.length; i++) {
      if (!test(this.early[i] as Task)) return false;
    }
    return true;
  }

  drop(): void {
    this.earlyDone = this.early.length;
  }

  add(task: Task): void {
    if (this.unifier.postponed?.has(task.work)) this.postpone(task);
    else if (task.turn === 0) this.early.push(task);
    else this.addLate(task);
  }

  private addLate(task: Task): void {
    this.late ??= [];
    this.late.push(task);
  }

  private postpone(task: Task): void {
    const times = ({ work }: Task): number => this.unifier.postponed?.get(work) ?? 0;
    task.turn ||= ++this.unifier.sequence;
    this.postponed ??= [];
    const place = this.postponed.findIndex((other) => times(other) > times(task));
    this.postponed.splice(place < 0 ? this.postponed.length : place, 0, task);
  }

  /** Runs the references. The other tasks only take their place in the order of iteration. */
  runEarly(): boolean {
    const { early, unifier } = this;
    if (this.earlyDone === early.length) return false;
    while (this.earlyDone < early.length) {
      const task = early[this.earlyDone++] as Task;
      if (task.isEarly) {
        this.attempt(task);
      } else if (task.turn === 0) {
        task.turn = ++unifier.sequence;
        this.addLate(task);
        // What a comprehension yields comes after all that is waiting by now.
        if (task.yieldsLater) early.push(task);
      } else {
        task.turn = ++unifier.sequence;
      }
    }
    return true;
  }

  runLate(): boolean {
    const task =
      this.lateDone < (this.late?.length ?? 0)
        ? this.late?.[this.lateDone++]
        : (this.nextRetry() ?? this.postponed?.shift());
    if (task !== undefined) this.attempt(task);
    return task !== undefined;
  }

  private nextRetry(): Task | undefined {
    const { stalled } = this;
    const index = stalled?.findIndex((task) => task.revision < this.unifier.revision) ?? -1;
    return index < 0 ? undefined : stalled?.splice(index, 1)[0];
  }

  private attempt(task: Task): void {
    const { unifier } = this;
    const outer = machine.waitsOn;
    machine.waitsOn = undefined;
    this.running = task;
    const outcome = compute(task, unifier);
    // Whatever waits on a node further down the stack may have read this one too.
    const mayChange = machine.waitsOn !== undefined;
    task.revision = unifier.revision;
    if (mayChange && addsNothing(task, outcome)) {
      task.error = outcome instanceof Bottom ? outcome : undefined;
      this.stalled ??= [];
      this.stalled.push(task);
    } else {
      if (mayChange) {
        task.fingerprint = fingerprint(outcome);
        this.committed ??= [];
        this.committed.push(task);
      }
      const { within } = unifier;
      unifier.within = task.isEarly ? task.within : unifier.latest;
      commit(task, outcome, unifier);
      unifier.within = within;
    }
    this.running = undefined;
    machine.waitsOn = outermost(outer, machine.waitsOn);
  }

  /** Reports the tasks that never got further, and checks that the others would still do what they did. */
  conclude(): void {
    const { unifier, stalled, committed } = this;
    if (stalled !== undefined && !unifier.isUndecided) {
      for (const { error } of stalled) if (error !== undefined) unifier.fail(error);
    }
    if (committed === undefined) return;
    for (const task of committed) {
      if (task.revision === unifier.revision) continue;
      const outcome = compute(task, unifier);
      // A conflict in what the task read is reported where it is.
      if ((outcome instanceof Bottom && !outcome.incomplete) || fingerprint(outcome) === task.fingerprint) continue;
      const times = (unifier.postponed?.get(task.work) ?? 0) + 1;
      if (times > MOST_POSTPONEMENTS) {
        unifier.fail(
          new Bottom(
            "cycle",
            true,
            "cyclic reference: this adds to the fields that it has already read, which is not allowed",
            task.work,
          ),
        );
        unifier.mustRestart = false;
        return;
      }
      unifier.postponed ??= new Map();
      unifier.postponed.set(task.work, times);
      unifier.mustRestart = true;
    }
  }
}
