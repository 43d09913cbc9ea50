import { Decl, Op } from "../compile/program.js";
import { Backlog } from "./backlog.js";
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
  private backlog: Backlog | undefined = undefined;
  running: Task | undefined = undefined;
  /** Whether the task being computed is to stop if it looks at its own struct, and whether it has. */
  private isInterruptible = false;
  private wasInterrupted = false;

  constructor(unifier: Unifier, first: Task) {
    this.unifier = unifier;
    const { fields } = unifier.node;
    this.queue =
      fields === undefined || fields.constraints.length === 0
        ? none
        : fields.constraints.filter((env) => env.hasPatterns);
    this.add(first);
  }

  get hasWork(): boolean {
    return this.done < this.queue.length || this.backlog?.hasWork === true;
  }

  private get setAside(): Backlog {
    this.backlog ??= new Backlog();
    return this.backlog;
  }

  /** Whether all that remains is queued tasks that pass a test. */
  hasOnly(test: (task: Task) => boolean): boolean {
    for (let i = this.done; i < this.queue.length; i++) {
      const task = this.queue[i] as Task | Env;
      if (task instanceof Env || !test(task)) return false;
    }
    return this.backlog?.hasWork !== true;
  }

  drop(): void {
    this.done = this.queue.length;
  }

  add(task: Task): void {
    const { postponed } = this.unifier;
    if (postponed?.has(task.work)) this.setAside.postpone(task, postponed);
    else this.queue = appended(this.queue, task);
  }

  addPatterns(env: Env): void {
    this.queue = appended(this.queue, env);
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
      const letsOthersGo = this.done < this.queue.length || this.backlog?.hasReady === true;
      const mark = machine.trail.length;
      const outer = machine.waitsOn;
      const outcome = this.compute(task, mustWait || letsOthersGo);
      if (this.wasInterrupted || (mustWait && machine.waitsOn !== undefined)) {
        discardTrail(mark);
        if (this.wasInterrupted && letsOthersGo) this.setAside.suspend(task);
        else this.defer(task);
      } else {
        this.settle(task, outcome);
      }
      if (outer !== undefined) machine.waitsOn = outermost(outer, machine.waitsOn);
    }
    return hasRun;
  }

  private next(): Task | undefined {
    const { backlog, queue } = this;
    const ready = backlog?.takeReady();
    if (ready !== undefined) return ready;
    while (this.done < queue.length) {
      const task = queue[this.done++] as Task | Env;
      if (task instanceof Env) task.patternSequence = ++this.unifier.sequence;
      else if (!backlog?.passOver(task)) return task;
    }
    return backlog?.takeSuspended();
  }

  private defer(task: Task): void {
    task.turn ||= ++this.unifier.sequence;
    this.setAside.defer(task);
  }

  /** Runs one of the tasks that were set aside. */
  runLate(): boolean {
    const task = this.backlog?.takeLate(this.unifier.revision);
    if (task === undefined) return false;
    const outer = machine.waitsOn;
    this.settle(task, this.compute(task, false));
    machine.waitsOn = outermost(outer, machine.waitsOn);
    return true;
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
    this.backlog?.resumeComprehensions();
    if (mayChange && addsNothing(task, outcome)) {
      task.error = outcome instanceof Bottom ? outcome : undefined;
      this.setAside.stalled.push(task);
      return;
    }
    const { blank } = machine;
    const declaredBefore = blank?.declared.length ?? 0;
    this.running = task;
    if (mayChange) {
      task.fingerprint = fingerprint(outcome);
      this.setAside.committed.push(task);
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
    const { unifier, backlog } = this;
    if (backlog === undefined) return;
    const { stalled, committed } = backlog;
    if (stalled.length > 0 && !unifier.isUndecided) {
      for (const { error, work, env } of stalled) {
        const failure = error ?? (work.op === Decl.Comprehension ? lostToRival(work, env) : undefined);
        if (failure !== undefined) unifier.fail(failure);
      }
    }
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
