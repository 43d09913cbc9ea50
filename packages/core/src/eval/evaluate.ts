/** Evaluates a node on demand, and keeps track of values that rest on unfinished ones. */

import { limits } from "../diagnostic/limits.js";
import { conjunctsOf } from "./constraints.js";
import { failureOf } from "./disjunction.js";
import { Fields } from "./fields.js";
import {
  commitTrail,
  counters,
  currentNode,
  discardTrail,
  isStackOverflow,
  limitError,
  machine,
  outermost,
  spend,
  unwind,
  waitOn,
} from "./machine.js";
import { type Conjunct, Node, State } from "./node.js";
import { evaluateQuickly } from "./quick.js";
import { Unifier } from "./unifier.js";

/** The height of the stack at which an evaluation that overflows it is taken apart into shorter ones. */
const RESUME_HEIGHT = 48;

/** Works out a node's value and which fields it has. It does nothing if that is already under way. */
export function evaluate(node: Node): void {
  if (node.state !== State.Fresh) {
    if (node.waitsOn !== undefined) waitOn(node.waitsOn);
    return;
  }
  const conjuncts = node.conjuncts ?? conjunctsOf(node);
  if (node.trial === undefined && node.state === State.Fresh && evaluateQuickly(node, conjuncts)) return;
  if (node.state !== State.Fresh) {
    evaluate(node); // A pattern of its parent needed it.
  } else if (machine.stack.length === RESUME_HEIGHT) {
    unifyInStages(node);
  } else {
    unify(node, conjuncts);
  }
}

function unify(node: Node, conjuncts: readonly Conjunct[]): void {
  const { stack, trail } = machine;
  const outer = machine.waitsOn;
  const mark = trail.length;
  counters.nodes++;
  counters.unifiers++;
  stack.push(node);
  spend(1);
  node.state = State.Evaluating;

  let unifier = new Unifier(node, stack.length, mark, undefined);
  for (;;) {
    machine.waitsOn = node.waitsOn;
    node.unifier = unifier;
    unifier.run(conjuncts);
    if (!unifier.mustRestart) break;
    discardTrail(mark);
    node.reset();
    node.conjuncts = conjuncts;
    node.state = State.Evaluating;
    unifier = new Unifier(node, stack.length, mark, unifier.postponed);
  }

  if (unifier.made.length > 0 && node.trial === undefined && !unifier.isExploring)
    judgeOnlyAlternative(node, unifier, mark);

  // A blocker other than this node is further down the stack.
  const blocker = machine.waitsOn === node ? undefined : (machine.waitsOn as Node | undefined);
  if (trail.length > mark && node.unifier !== undefined && unifier.wasReadTooEarly) discardTrail(mark);
  node.unifier = undefined;
  if (node.state === State.Evaluating) node.state = State.Evaluated;
  node.waitsOn = blocker;
  if (blocker !== undefined) trail.push(node);
  else if (trail.length > mark) commitTrail(mark);
  machine.waitsOn = outer === undefined ? blocker : outermost(outer, blocker);
  stack.pop();
}

/** A term that was taken because no other could succeed is held to the same standard as one that is tried. */
function judgeOnlyAlternative(node: Node, unifier: Unifier, mark: number): void {
  if (!(node.value instanceof Fields || node.value instanceof Node)) return;
  if (unifier.wasReadTooEarly) discardTrail(mark);
  const blocker = machine.waitsOn === node ? undefined : machine.waitsOn;
  node.unifier = undefined;
  node.state = State.Evaluated;
  node.waitsOn = blocker;
  machine.waitsOn = blocker;
  const failure = failureOf(settle(node));
  if (failure === undefined) return;
  node.value = failure;
  node.fault = failure.incomplete ? undefined : failure;
}

/**
 * A long chain of references needs more stack than there is. Each time it runs out, the furthest node reached is
 * evaluated first, so that the next attempt ends there.
 */
function unifyInStages(node: Node): void {
  const walkedHeight = machine.walked.length;
  const outer = machine.waitsOn;
  const waiting = [node];
  let depth = 0;
  for (let next = waiting.at(-1); next !== undefined; next = waiting.at(-1)) {
    const mark = machine.trail.length;
    machine.waitsOn = outer;
    try {
      if (next.state === State.Fresh) unify(next, conjunctsOf(next));
      waiting.pop();
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      const furthest = machine.stack.findLast(outlivesUnwinding);
      depth += machine.stack.length - RESUME_HEIGHT;
      if (furthest === undefined || waiting.includes(furthest)) throw error;
      if (depth > limits.evaluationDepth) {
        throw limitError(`more than ${limits.evaluationDepth} values wait for one another`, "evaluationDepth");
      }
      unwind(RESUME_HEIGHT, walkedHeight, mark);
      waiting.push(furthest);
    }
  }
}

function outlivesUnwinding(node: Node, height: number): boolean {
  if (height < RESUME_HEIGHT || node.trial !== undefined || node.label === undefined) return false;
  for (let at = node.parent; at !== undefined; at = at.parent) {
    if (at.origin.unifier !== undefined && at.origin.unifier.frame > RESUME_HEIGHT) return false;
  }
  return true;
}

/** The evaluated node that holds the value of `start`. It may still be under evaluation. */
export function settle(start: Node): Node {
  let node = start;
  for (;;) {
    if (node.state === State.Fresh || node.waitsOn !== undefined) evaluate(node);
    if (node.state === State.Finalized || node.value === node.fields) return node;
    if (node.value instanceof Node) node = node.value;
    else if (node.unifier?.isExploring !== true) return node;
    else {
      const alternative = enclosingAlternative(node) ?? alternativeOnTrial(node);
      if (alternative === undefined) return node;
      node = alternative;
    }
  }
}

/** From within an alternative, a reference to the whole disjunction means that alternative. */
function enclosingAlternative(origin: Node): Node | undefined {
  let at = currentNode();
  while (at !== undefined && at.depth > origin.depth) at = at.parent;
  return at !== origin && at?.origin === origin ? at : undefined;
}

/** From outside it does too, but only for as long as the trial lasts. */
function alternativeOnTrial(origin: Node): Node | undefined {
  waitOn(origin);
  origin.unifier?.noteTrialRead();
  return origin.unifier?.onTrial;
}
