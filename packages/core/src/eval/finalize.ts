/** Evaluates everything beneath a node. */
import { Op, Presence } from "../compile/program.js";
import type { Data } from "../data/data.js";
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
  return visit(node, ++lastWalk, 0);
}

/** The decoded data that is all there is to a node. Until something is unified with it, it needs no evaluation. */
export function plainData(node: Node): Data | undefined {
  const conjuncts = conjunctsOf(node);
  const only = conjuncts.length === 1 ? (conjuncts[0] as Conjunct).expr : undefined;
  return only?.op === Op.Data && !only.repeatsKeys ? only.data : undefined;
}

/** Whether a node that has not been evaluated is data, decoded or spelled out. */
export function isPlainData(node: Node): boolean {
  const conjuncts = node.conjuncts ?? conjunctsOf(node);
  if (conjuncts.length !== 1) return false;
  const { expr } = conjuncts[0] as Conjunct;
  return expr.op === Op.Struct || expr.op === Op.List ? expr.isPlain : expr.op === Op.Data && !expr.repeatsKeys;
}

/** `cue` copies what it selects from an operand, and the definitions around that do not close the copy. */
export function mayPassAsCopy(shared: Node, fault: Bottom | undefined): boolean {
  return fault?.code === "not-allowed" && isPartOfOperand(shared);
}

function visit(start: Node, walk: number, depth: number): Bottom | undefined {
  if (start.state === State.Fresh && isPlainData(start)) return undefined;
  evaluate(start);
  if (start.state === State.Finalized) return start.fault;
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
  if (value instanceof Bottom && !value.incomplete) return finish(node, value);
  if (fields === undefined || value instanceof Disjunction) return finish(node, undefined);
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
  if (fault === undefined && (fields.checks.length > 0 || fields.constraints.length > 0)) {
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
  if (fields.problems !== undefined) return fields.problems;
  if (fields.checks.length === 0 && fields.constraints.length === 0) return none;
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
