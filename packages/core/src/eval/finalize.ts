/** Evaluates everything beneath a node. */
import { type DataExpr, type ListExpr, Op, Presence, type StructExpr } from "../compile/program.js";
import { limits } from "../diagnostic/limits.js";
import { Bottom, structuralCycle } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { conjunctsOf, patternErrors } from "./constraints.js";
import { evaluate, settle } from "./evaluate.js";
import type { Fields } from "./fields.js";
import { limitError, machine, outermost, waitOn } from "./machine.js";
import { failedCheck } from "./meet.js";
import { type Conjunct, Flag, isPartOfOperand, type Node, State } from "./node.js";
import { Disjunction } from "./scalar.js";

const none: readonly never[] = [];
let lastWalk = 0;
/** Counts the nodes passed over because something further down the stack is already at work on them. */
let passedOver = 0;

/** The first error at or beneath a node that no unification could mend. */
export function finalize(node: Node): Bottom | undefined {
  return node.state === State.Finalized && node.waitsOn === undefined ? node.fault : visit(node, ++lastWalk, 0);
}

/** The data, decoded or spelled out, that is all there is to a fresh node. It needs no evaluation. */
export function plainExpr(node: Node): DataExpr | StructExpr | ListExpr | undefined {
  const conjuncts = node.conjuncts ?? conjunctsOf(node);
  if (conjuncts.length !== 1 || node.state !== State.Fresh) return undefined;
  const { expr } = conjuncts[0] as Conjunct;
  if (expr.op === Op.Struct || expr.op === Op.List) return expr.isPlain ? expr : undefined;
  return expr.op === Op.Data && !expr.repeatsKeys ? expr : undefined;
}

/** `cue` copies what it selects from an operand, and the definitions around that do not close the copy. */
export function mayPassAsCopy(shared: Node, fault: Bottom | undefined): boolean {
  return fault?.code === "not-allowed" && isPartOfOperand(shared);
}

function visit(start: Node, walk: number, depth: number): Bottom | undefined {
  if (start.state === State.Fresh && plainExpr(start) !== undefined) return undefined;
  evaluate(start);
  if (start.state === State.Finalized) return start.fault;
  if (start.value === start.fields) return visitSettled(start, start, walk, depth);
  const node = settle(start);
  const fault = visitSettled(start, node, walk, depth);
  if (fault === undefined || node.origin === start.origin || !mayPassAsCopy(node, fault)) return fault;
  start.reset();
  start.flags |= Flag.Unshared;
  return visitSettled(start, settle(start), walk, depth);
}

function visitSettled(start: Node, node: Node, walk: number, depth: number): Bottom | undefined {
  if (node.state === State.Finalized) return node.fault;
  if (node.walk === walk) return breakCycle(start);
  if (node.walk !== 0 || node.state === State.Evaluating) {
    if (node.state === State.Evaluating) waitOn(node);
    passedOver++;
    return undefined;
  }
  const { value, fields } = node;
  if (value !== fields && value instanceof Bottom && !value.incomplete) return finish(node, value);
  if (fields === undefined || (value !== fields && value instanceof Disjunction)) return finish(node, undefined);
  if (depth > limits.nestingDepth)
    throw limitError(`values are nested more than ${limits.nestingDepth} deep`, "nestingDepth");

  const outer = machine.waitsOn;
  const passedBefore = passedOver;
  machine.waitsOn = node.waitsOn;
  machine.walked.push(node);
  node.walk = walk;
  let fault = disallowedFields(fields)[0];
  if (fields.arcs.length > 0) fault ??= visitAll(fields.arcs, walk, depth);
  if (fields.isList) fault ??= visitAll(fields.elements, walk, depth);
  node.walk = 0;
  machine.walked.pop();
  const isSettled = machine.waitsOn === undefined && passedOver === passedBefore;
  if (isSettled) finish(node, fault);
  if (fault === undefined && (fields.checks.length > 0 || fields.hasComputedPatterns)) {
    fault = problemsOf(fields).find((problem) => !problem.incomplete);
    if (isSettled) finish(node, fault);
  }
  if (outer !== undefined) machine.waitsOn = outermost(outer, machine.waitsOn);
  return fault;
}

function visitAll(children: readonly Node[], walk: number, depth: number): Bottom | undefined {
  for (let i = 0; i < children.length; i++) {
    const child = children[i] as Node;
    const fault = child.presence === Presence.Optional ? undefined : visit(child, walk, depth + 1);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

function finish(node: Node, fault: Bottom | undefined): Bottom | undefined {
  if (node.waitsOn === undefined) {
    node.state = State.Finalized;
    node.fault = fault;
  }
  return fault;
}

/** `node` shares a struct that contains it. */
export function breakCycle(node: Node): Bottom {
  const error = structuralCycle(node.declared[0]?.expr).of(node);
  node.value = error;
  return finish(node, error) as Bottom;
}

/** The errors of a struct or list that are not those of one field: in its patterns, and from its validators. */
export function problemsOf(fields: Fields): readonly Bottom[] {
  if (fields.checks.length === 0 && !fields.hasComputedPatterns) return none;
  if (fields.problems !== undefined) return fields.problems;
  const { node } = fields;
  const outer = machine.waitsOn;
  machine.waitsOn = undefined;
  // A validator reads the value that it is a part of.
  fields.problems = none;
  let problems: Bottom[] | undefined;
  try {
    problems = patternErrors(fields);
    for (const check of fields.checks) {
      const failure = failedCheck(check, node);
      if (failure !== undefined) problems.push(failure.of(node));
    }
    return problems;
  } finally {
    fields.problems = machine.waitsOn === undefined && node.state === State.Finalized ? problems : undefined;
    machine.waitsOn = outermost(outer, machine.waitsOn);
  }
}
