/** Optional fields, patterns and list tails: what a struct imposes on a field if that exists. */

import { isRegular, type Label } from "../compile/label.js";
import { Decl, type Field, Op, type Pattern, Shape, type StructExpr } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import { Bottom } from "./bottom.js";
import { Context } from "./context.js";
import { Env } from "./env.js";
import { settle } from "./evaluate.js";
import { evaluateExpr, inlineNode } from "./expression.js";
import type { Fields, Tail } from "./fields.js";
import { hasOwnData, Lineage, Recursion } from "./lineage.js";
import { machine, outermost, waitOn } from "./machine.js";
import { clashes, meet } from "./meet.js";
import { Conjunct, Flag, Node, State, type Value } from "./node.js";
import { Constraint, Disjunction, isAtom, top } from "./scalar.js";

export function conjunctsOf(node: Node): readonly Conjunct[] {
  if (node.conjuncts !== undefined) return node.conjuncts;
  const { declared, label } = node;
  const fields = label === undefined ? undefined : node.parent?.fields;
  let conjuncts: readonly Conjunct[] = declared;
  if (fields !== undefined) {
    if (fields.hasComputedPatterns) return withComputedPatterns(node, fields);
    if (fields.isList || fields.constraints.length > 0) conjuncts = withConstraints(node, fields);
  }
  node.conjuncts = conjuncts;
  return conjuncts;
}

function withComputedPatterns(node: Node, fields: Fields): readonly Conjunct[] {
  // A pattern's label may itself depend on this node, which then makes do with what it has.
  node.conjuncts = node.declared;
  const outer = machine.waitsOn;
  machine.waitsOn = undefined;
  try {
    const conjuncts = withConstraints(node, fields);
    if (conjuncts !== node.declared && node.state !== State.Fresh) node.reset();
    node.conjuncts = conjuncts;
    if (machine.waitsOn !== undefined) {
      node.waitsOn = machine.waitsOn;
      machine.trail.push(node);
    }
    return conjuncts;
  } catch (error) {
    node.conjuncts = undefined;
    throw error;
  } finally {
    if (outer !== undefined) machine.waitsOn = outermost(outer, machine.waitsOn);
  }
}

function withConstraints(node: Node, { constraints, tails }: Fields): readonly Conjunct[] {
  const label = node.label as Label;
  let conjuncts: readonly Conjunct[] = node.declared;
  let hasPatterns = false;
  for (let i = 0; i < constraints.length; i++) {
    const env = constraints[i] as Env;
    const { optionals, patterns } = env.literal as StructExpr;
    if (patterns.length > 0) hasPatterns = true;
    const declarations = optionals?.get(label as string);
    for (let j = 0; declarations !== undefined && j < declarations.length; j++) {
      const field = declarations[j] as Field;
      conjuncts = inserted(
        conjuncts,
        new Conjunct(field.value, env, contextAt(node, env.context), field, env.sequence),
        0,
      );
    }
  }
  for (let i = 0; typeof label === "number" && i < tails.length; i++) {
    const { from, conjunct } = tails[i] as Tail;
    if (label < from) continue;
    const context = contextAt(node, conjunct.context);
    const own = context === conjunct.context ? conjunct : new Conjunct(conjunct.expr, conjunct.env, context);
    conjuncts = inserted(conjuncts, own, conjuncts.length);
  }
  return hasPatterns && !(node.flags & Flag.Irregular) ? withPatterns(conjuncts, node, constraints) : conjuncts;
}

function withPatterns(own: readonly Conjunct[], node: Node, constraints: readonly Env[]): readonly Conjunct[] {
  const label = node.label as Label;
  let conjuncts = own;
  for (let i = 0; i < constraints.length; i++) {
    const env = constraints[i] as Env;
    const { patterns } = env.literal as StructExpr;
    for (let index = 0; index < patterns.length; index++) {
      const pattern = patterns[index] as Pattern;
      const type = pattern.label;
      const isAnyName = type.op === Op.Type && type.kinds & Kind.String && typeof label === "string";
      // A field that comes after the pattern has its first conjunct before it all the same.
      if (isAnyName || matches(patternLabel(env, index), label))
        conjuncts = inserted(conjuncts, patternConjunct(pattern, env, node), 1);
    }
  }
  return conjuncts;
}

export function patternConjunct(pattern: Pattern, env: Env, node: Node): Conjunct {
  const { value } = pattern;
  let scope = env;
  if (value.shape !== Shape.Constant) {
    scope = new Env(env, node, env.context);
    scope.key = node.label ?? null;
  }
  return new Conjunct(value, scope, contextAt(node, env.context), pattern, env.patternSequence);
}

/** A recursive schema goes round again for each field that finite data gives it. */
function contextAt(node: Node, context: Context): Context {
  const { lineage } = context;
  if (lineage === undefined || lineage.recursion < Recursion.Once || !hasOwnData(node)) return context;
  return new Context(context.group, new Lineage(node, node, Recursion.Renewed, lineage), context.anchor);
}

/** Where a conjunct goes among those of a field, to stand as it would if every declaration acted at once. */
export function placeOf(conjuncts: readonly Conjunct[], conjunct: Conjunct): number {
  let index = conjuncts.length;
  for (; index > 0; index--) {
    const before = conjuncts[index - 1] as Conjunct;
    if ((before.sequence - conjunct.sequence || compareArrival(before, conjunct)) <= 0) break;
  }
  return index;
}

export function compareArrival(a: Conjunct, b: Conjunct): number {
  return a.sequence - b.sequence || staticOffset(a) - staticOffset(b);
}

export function staticOffset({ declaration }: Conjunct): number {
  return declaration?.op === Decl.Field ? declaration.offset : 0;
}

/** A copy with one more conjunct: in its place, or at `earliest` if that is later. */
function inserted(conjuncts: readonly Conjunct[], conjunct: Conjunct, earliest: number): Conjunct[] {
  const place = earliest >= conjuncts.length ? conjuncts.length : Math.max(earliest, placeOf(conjuncts, conjunct));
  if (conjuncts.length !== 1) return conjuncts.toSpliced(place, 0, conjunct);
  return place === 0 ? [conjunct, conjuncts[0] as Conjunct] : [conjuncts[0] as Conjunct, conjunct];
}

/** The value of the label of a literal's pattern. */
function patternLabel(env: Env, index: number): Value {
  const { patterns, lets } = env.literal as StructExpr;
  const { label } = patterns[index] as Pattern;
  if (label.shape === Shape.Constant) return evaluateExpr(label, env, env.context);
  env.slots ??= [];
  const slot = lets.length + index;
  env.slots[slot] ??= inlineNode(label, env, env.context, env.node);
  const node = settle(env.slots[slot]);
  if (node.unifier === undefined) return node.value;
  waitOn(node);
  node.unifier.noteAskedForValue();
  return null;
}

function matches(pattern: Value, label: Label): boolean {
  if (pattern === top) return true;
  if (pattern instanceof Disjunction) return pattern.alternatives.some(({ value }) => matches(value, label));
  if (pattern instanceof Node) return matches(settle(pattern).value, label);
  if (pattern instanceof Constraint)
    return !clashes(pattern, label) && (pattern.isType || !(meet(pattern, label) instanceof Bottom));
  return isAtom(pattern) && pattern === label;
}

/** Whether a literal says anything of a field that it does not create. */
export function constrains(env: Env, label: string): boolean {
  const { optionals, patterns } = env.literal as StructExpr;
  if (optionals?.has(label)) return true;
  return isRegular(label) && patterns.some((_, index) => matches(patternLabel(env, index), label));
}

export function declaresOptional(fields: Fields, label: string): boolean {
  return fields.constraints.some((env) => (env.literal as StructExpr).optionals?.has(label));
}

/** The errors in the labels of a struct's patterns. */
export function patternErrors(fields: Fields): Bottom[] {
  const errors: Bottom[] = [];
  for (const env of fields.constraints) {
    for (let index = 0; index < (env.literal as StructExpr).patterns.length; index++) {
      const label = patternLabel(env, index);
      const failure = label instanceof Constraint && !label.isType && fields.arcs.length > 0 ? meet(label, "") : label;
      if (failure instanceof Bottom && (failure === label || failure.code === "invalid")) errors.push(failure);
    }
  }
  return errors;
}
