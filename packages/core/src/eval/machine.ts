/** The state of the evaluation in progress. Evaluation is synchronous, so there is only one. */

import { CueError } from "../diagnostic/error.js";
import { limitError as limitErrorAt, limits } from "../diagnostic/limits.js";
import { checkMemory } from "../diagnostic/memory.js";
import type { Location } from "../diagnostic/source.js";
import type { Node } from "./node.js";

/** The work done in this process, for tests that watch how it grows with the input. */
export const counters = {
  /** The nodes evaluated, apart from quick scalars, and those of them that took a `Unifier`. */
  nodes: 0,
  unifiers: 0,
  conjuncts: 0,
  disjuncts: 0,
  /** The exported structs that were put in field order. */
  layouts: 0,
  /** The fields whose closed groups had to be looked into one by one. */
  doubtfulFields: 0,
};

/** A struct that a field was selected from, and the node that did so. */
export interface Selection {
  readonly container: Node;
  readonly reader: Node | undefined;
}

/** What the evaluations of one package share. */
export interface Session {
  readonly selections: Selection[];
  readonly fillsRequired: boolean;
}

export const strictSession: Session = { selections: [], fillsRequired: false };

export const machine = {
  session: strictSession,
  /** The nodes under evaluation, each waiting for the next. */
  stack: [] as Node[],
  /** The nodes that `finalize` is beneath. */
  walked: [] as Node[],
  /** The outermost node under evaluation whose unfinished state the current computation has read. */
  waitsOn: undefined as Node | undefined,
  /** The nodes whose values rest on unfinished state, oldest first. */
  trail: [] as Node[],
  /** Where selections are recorded, unless a failure would go unreported anyway. */
  selections: undefined as Selection[] | undefined,
  /** Where the nodes of operands and lets are recorded, for a caller that must see every struct that took part. */
  operands: undefined as Node[] | undefined,
  /** The latest `x` for which `x == _|_` has held because it is there but not concrete. */
  blank: undefined as Node | undefined,
  /** The steps taken in this call, and at how many the limits are next looked at. */
  steps: 0,
  checkpoint: 0,
  isRunning: false,
  /** Whether a validator has ever opened a struct. Until then, nothing needs to look for one. */
  sawOpening: false,
};

export function currentNode(): Node | undefined {
  const { stack } = machine;
  return stack.length === 0 ? undefined : stack[stack.length - 1];
}

/** Records that the current computation read `node`, which is under evaluation or rests on one that is. */
export function waitOn(node: Node): void {
  let blocker: Node | undefined = node;
  while (blocker !== undefined && blocker.unifier === undefined) blocker = blocker.waitsOn;
  machine.waitsOn = outermost(machine.waitsOn, blocker);
}

export function outermost(a: Node | undefined, b: Node | undefined): Node | undefined {
  if (a?.unifier === undefined) return b;
  return b?.unifier === undefined || a.unifier.frame <= b.unifier.frame ? a : b;
}

/** Forgets the values from `mark` on, because what they read has changed. They are computed again on demand. */
export function discardTrail(mark: number): void {
  const { trail } = machine;
  while (trail.length > mark) {
    const node = trail.pop() as Node;
    if (node.unifier === undefined) node.reset();
  }
}

/** Makes the values from `mark` on final. */
export function commitTrail(mark: number): void {
  const { trail } = machine;
  while (trail.length > mark) (trail.pop() as Node).waitsOn = undefined;
}

export function spend(steps: number, on?: Node): void {
  machine.steps += steps;
  if (machine.steps > machine.checkpoint) checkLimits(on?.declared[0]?.expr ?? currentLocation());
}

/** Each step allocates little, so the heap cannot fill up in between. Short evaluations are spared the asking. */
const STEPS_BETWEEN_CHECKS = 20_000;
const STEPS_BEFORE_CHECKS = 200_000;

function checkLimits(at: Location | undefined): void {
  if (machine.steps > limits.work) throw limitError(`evaluation takes more than ${limits.work} steps`, "work", at);
  checkMemory(at);
  machine.checkpoint = Math.min(limits.work, machine.steps + STEPS_BETWEEN_CHECKS);
}

/** Where the value under evaluation is declared. */
export function currentLocation(): Location | undefined {
  return (currentNode() ?? machine.walked.at(-1))?.declared[0]?.expr;
}

export function limitError(message: string, limit: keyof typeof limits | undefined, at?: Location): CueError {
  return limitErrorAt(message, limit, at ?? currentLocation());
}

/** Abandons the evaluations above `height` after an exception, so that they can start afresh. */
export function unwind(height: number, walkedHeight: number, mark: number): void {
  while (machine.stack.length > height) (machine.stack.pop() as Node).reset();
  while (machine.walked.length > walkedHeight) (machine.walked.pop() as Node).walk = 0;
  discardTrail(mark);
}

/** Engines differ in what they throw when the call stack is full. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && !(error instanceof CueError) && /call stack|too much recursion/i.test(error.message);
}

/** Every call into the evaluator from outside goes through here. */
export function run<T>(session: Session, work: () => T): T {
  if (machine.isRunning) return work();
  machine.isRunning = true;
  machine.steps = 0;
  machine.checkpoint = Math.min(limits.work, STEPS_BEFORE_CHECKS);
  machine.session = session;
  machine.selections = session.selections;
  try {
    return work();
  } catch (error) {
    const refusal = isStackOverflow(error) ? limitError("evaluation is nested too deeply", undefined) : error;
    unwind(0, 0, 0);
    throw refusal;
  } finally {
    machine.isRunning = false;
    machine.waitsOn = undefined;
    machine.blank = undefined;
    machine.session = strictSession;
    machine.selections = undefined;
  }
}
