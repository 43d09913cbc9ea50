import { Decl, Op } from "../compile/program.js";
import { Bottom } from "./bottom.js";
import { Env } from "./env.js";
import { appended } from "./fields.js";
import { successorOf } from "./lookup.js";
import { currentNode, discardTrail, machine, outermost } from "./machine.js";
import { Flag } from "./node.js";
import { lostToRival } from "./rivalry.js";
import { addsNothing, commit, compute, fingerprint, type Outcome, type Task } from "./task.js";
import type { Unifier } from "./unifier.js";

/** A task that is still undone by the others after being put behind them this often depends on itself. */
const MOST_POSTPONEMENTS = 6;
const none: readonly never[] = [];

/**
 * The conjuncts of a node that have to be computed. They run first come, first served, except that one which looks at
 * its own struct lets the others go ahead. That is `cue`'s order, which shows in the order of the fields. To keep it
 * from showing in the value, a task that read the node is run again whenever what it read has changed.
 */
export class Schedule {
  private readonly unifier: Unifier;
  /** A scope stands for the patterns of its literal, which only take their turn. */
  private queue: readonly (Task | Env)[];
  private done = 0;
  /** Tasks that let others go ahead, each waiting for the next. */
  private suspended: Task[] | undefined = undefined;
  /** While a comprehension is suspended: the others, which do not go ahead of it, and how many tasks are beneath it. */
  private passedOver: Task[] | undefined = undefined;
  private passedOverDone = 0;
  private comprehensionHeight = -1;
  /** Tasks that add fields and may read what a disjunction decides. */
  private deferred: Task[] | undefined = undefined;
  private deferredDone = 0;
  /** Tasks that read the node and added nothing, which costs nothing to take back. */
  private stalled: Task[] | undefined = undefined;
  /** Tasks that read the node and then added to it. */
  private committed: Task[] | undefined = undefined;
  private postponed: Task[] | undefined = undefined;
  running: Task | undefined = undefined;
  /** Whether the task being computed is to stop if it looks at its own struct, and whether it has. */
  private isInterruptible = false;
  private wasInterrupted = false;

  constructor(unifier: Unifier, first: Task) {
    this.unifier = unifier;
    const constraints = unifier.node.fields?.constraints;
    this.queue = constraints?.length ? constraints.filter((env) => env.hasPatterns) : none;
    this.add(first);
  }

  get hasWork(): boolean {
    return this.hasQueued || this.hasSetAside;
  }

  private get hasQueued(): boolean {
    return this.done < this.queue.length || (this.passedOver !== undefined && this.mayTakePassedOver);
  }

  private get mayTakePassedOver(): boolean {
    return (
      this.passedOver !== undefined && this.comprehensionHeight < 0 && this.passedOverDone < this.passedOver.length
    );
  }

  private get hasSetAside(): boolean {
    if (this.deferredDone < (this.deferred?.length ?? 0) || this.passedOverDone < (this.passedOver?.length ?? 0))
      return true;
    return (this.suspended?.length ?? 0) + (this.stalled?.length ?? 0) + (this.postponed?.length ?? 0) > 0;
  }

  /** Whether all that remains is queued tasks that pass a test. */
  hasOnly(test: (task: Task) => boolean): boolean {
    for (let i = this.done; i < this.queue.length; i++) {
      const task = this.queue[i] as Task | Env;
      if (task instanceof Env || !test(task)) return false;
    }
    return !this.hasSetAside;
  }

  drop(): void {
    this.done = this.queue.length;
  }

  add(task: Task): void {
    if (this.unifier.postponed?.has(task.work)) this.postpone(task);
    else this.queue = appended(this.queue, task);
  }

  addPatterns(env: Env): void {
    this.queue = appended(this.queue, env);
  }

  private postpone(task: Task): void {
    const times = ({ work }: Task): number => this.unifier.postponed?.get(work) ?? 0;
    this.postponed ??= [];
    const place = this.postponed.findIndex((other) => times(other) > times(task));
    this.postponed.splice(place < 0 ? this.postponed.length : place, 0, task);
  }

  /** Asked when a field of the node is looked up. True tells the running task to give up for now. */
  interrupts(): boolean {
    if (!this.isInterruptible) return false;
    const reader = currentNode();
    if (reader !== this.unifier.node && !((reader?.flags ?? 0) & Flag.Detached)) return false;
    this.wasInterrupted = true;
    return true;
  }

  /** Runs all that does not have to wait for a disjunction. */
  runQueued(): boolean {
    let hasRun = false;
    for (let task = this.next(); task !== undefined; task = this.next()) {
      hasRun = true;
      const mustWait = (task.addsFields || task.work.op === Op.List) && this.unifier.pending.length > 0;
      const letsOthersGo = this.hasQueued;
      const mark = machine.trail.length;
      const outer = machine.waitsOn;
      const outcome = this.compute(task, mustWait || letsOthersGo);
      if (this.wasInterrupted || (mustWait && machine.waitsOn !== undefined)) {
        discardTrail(mark);
        if (this.wasInterrupted && letsOthersGo) this.suspend(task);
        else this.defer(task);
      } else {
        this.settle(task, outcome);
      }
      if (outer !== undefined) machine.waitsOn = outermost(outer, machine.waitsOn);
    }
    return hasRun;
  }

  private next(): Task | undefined {
    if (this.passedOver !== undefined && this.mayTakePassedOver) return this.passedOver?.[this.passedOverDone++];
    while (this.done < this.queue.length) {
      const task = this.queue[this.done++] as Task | Env;
      if (task instanceof Env) {
        task.patternSequence = ++this.unifier.sequence;
      } else if (this.comprehensionHeight >= 0 && task.work.op === Decl.Comprehension) {
        this.passedOver ??= [];
        this.passedOver.push(task);
      } else {
        return task;
      }
    }
    return this.suspended?.pop();
  }

  private suspend(task: Task): void {
    this.suspended ??= [];
    if (task.work.op === Decl.Comprehension) this.comprehensionHeight = this.suspended.length;
    this.suspended.push(task);
  }

  private defer(task: Task): void {
    task.turn ||= ++this.unifier.sequence;
    this.deferred ??= [];
    this.deferred.push(task);
    this.resumeComprehensions();
  }

  private resumeComprehensions(): void {
    if (this.comprehensionHeight === this.suspended?.length) this.comprehensionHeight = -1;
  }

  /** Runs one of the tasks that were set aside. */
  runLate(): boolean {
    const task =
      this.deferredDone < (this.deferred?.length ?? 0)
        ? this.deferred?.[this.deferredDone++]
        : (this.nextRetry() ?? this.postponed?.shift());
    if (task === undefined) return false;
    const outer = machine.waitsOn;
    this.settle(task, this.compute(task, false));
    machine.waitsOn = outermost(outer, machine.waitsOn);
    return true;
  }

  private nextRetry(): Task | undefined {
    const { stalled } = this;
    const index = stalled?.findIndex((task) => task.revision < this.unifier.revision) ?? -1;
    return index < 0 ? undefined : stalled?.splice(index, 1)[0];
  }

  private compute(task: Task, isInterruptible: boolean): Outcome {
    machine.waitsOn = undefined;
    this.running = task;
    this.isInterruptible = isInterruptible;
    this.wasInterrupted = false;
    machine.blank = undefined;
    const outcome = compute(task, this.unifier);
    this.isInterruptible = false;
    this.running = undefined;
    return outcome;
  }

  private settle(task: Task, outcome: Outcome): void {
    const { unifier } = this;
    // Whatever waits on a node further down the stack may have read this one too.
    const mayChange = machine.waitsOn !== undefined;
    task.revision = unifier.revision;
    if (this.comprehensionHeight >= 0) this.resumeComprehensions();
    if (mayChange && addsNothing(task, outcome)) {
      task.error = outcome instanceof Bottom ? outcome : undefined;
      this.stalled ??= [];
      this.stalled.push(task);
      return;
    }
    const { blank } = machine;
    const declaredBefore = blank?.declared.length ?? 0;
    this.running = task;
    if (mayChange) {
      task.fingerprint = fingerprint(outcome);
      this.committed ??= [];
      this.committed.push(task);
    }
    const { within } = unifier;
    unifier.within = task.addsFields ? unifier.latest : task.within;
    commit(task, outcome, unifier);
    unifier.within = within;
    if (mayChange && blank !== undefined) task.filledBlank = successorOf(blank).declared.length > declaredBefore;
    this.running = undefined;
  }

  /** Reports the tasks that never got further, and checks that the others would still do what they did. */
  conclude(): void {
    const { unifier, stalled, committed } = this;
    if (stalled !== undefined && !unifier.isUndecided) {
      for (const { error, work, env } of stalled) {
        const failure = error ?? (work.op === Decl.Comprehension ? lostToRival(work, env) : undefined);
        if (failure !== undefined) unifier.fail(failure);
      }
    }
    if (committed === undefined) return;
    for (const task of committed) {
      if (task.revision === unifier.revision || (task.filledBlank && unifier.postponed?.has(task.work))) continue;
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
