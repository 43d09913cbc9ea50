/** Adds structs and lists to a node. */

import {
  type Comprehension,
  type DataExpr,
  Decl,
  type Expr,
  type ListExpr,
  type PackageExpr,
  type StructExpr,
} from "../compile/program.js";
import { DataStruct } from "../data/data.js";
import { conflict } from "./bottom.js";
import type { Yield } from "./comprehension.js";
import type { Context } from "./context.js";
import { declare, declareData, declareElement, declareFields, declareItems } from "./declare.js";
import { describe, describeExpr } from "./describe.js";
import { Env, emptyEnv } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { Group, GroupKind } from "./group.js";
import { spend } from "./machine.js";
import { conflictMessage } from "./meet.js";
import { Conjunct, Flag, type Node } from "./node.js";
import { kindsOf } from "./operand.js";
import { type Constraint, listType, structType, top } from "./scalar.js";
import { Task } from "./task.js";
import { Role, type Unifier } from "./unifier.js";

/** If a comprehension yields the struct, `turn` is that of the comprehension. */
export function addStruct(
  unifier: Unifier,
  literal: StructExpr,
  up: Env,
  outer: Context,
  sequence: number,
  turn?: number,
): void {
  const { node } = unifier;
  const context =
    literal.hasEmbeddings && literal.syntax?.kind !== "File" && outer.group?.isEmbedded !== true
      ? outer.within(new Group(GroupKind.Literal, outer.group, node))
      : outer;
  const fields = node.fields ?? unifier.fields;
  const env = enter(unifier, fields, new Env(up, node, context, literal, sequence));
  if (literal.isStruct) requireType(unifier, structType, literal, context);
  else if (!onlyEmbeds(literal)) unifier.hasContent = true;
  if (literal.active !== literal.declarations) addConstraints(unifier, literal, env);
  const { active } = literal;
  spend(active.length);
  if (literal.isSimple) {
    declareFields(fields, literal, env);
    return;
  }
  for (let i = 0; i < active.length; i++) {
    const declaration = active[i] as (typeof active)[number];
    if (declaration.op === Decl.Field) {
      declare(
        fields,
        declaration.label,
        declaration.presence,
        new Conjunct(declaration.value, env, context, declaration, sequence),
      );
    } else if (declaration.op === Decl.Embedding) {
      unifier.add(
        declaration.value,
        env,
        declaration.widens ? embedded(context, node) : context,
        Role.Embedded,
        sequence,
      );
    } else if (declaration.op !== Decl.Pattern) {
      const task = new Task(declaration, env, context, Role.Alone, unifier.within);
      if (declaration.op === Decl.Comprehension && turn === undefined) {
        fields.mentions = appended(fields.mentions, { comprehension: declaration, sequence });
      }
      task.turn = turn ?? 0;
      unifier.enqueue(task);
    }
  }
}

export function addPackage(unifier: Unifier, { files }: PackageExpr, outer: Context): void {
  const hasEmbeddings = files.some(({ body }) => body.hasEmbeddings);
  const context = hasEmbeddings ? outer.within(new Group(GroupKind.Package, outer.group, unifier.node)) : outer;
  for (const { body, imports } of files) {
    const env = new Env(undefined, unifier.node, context);
    env.slots = imports as Node[];
    addStruct(unifier, body, env, context, ++unifier.sequence);
  }
}

function onlyEmbeds({ declarations, isOpen }: StructExpr): boolean {
  return !isOpen && declarations.every(({ op }) => op === Decl.Embedding || op === Decl.Comprehension);
}

function embedded(context: Context, node: Node): Context {
  return context.within(new Group(GroupKind.Embedding, context.group, node));
}

function enter(unifier: Unifier, fields: Fields, env: Env): Env {
  fields.literals = appended(fields.literals, env);
  unifier.sawComposite = true;
  return env;
}

function addConstraints(unifier: Unifier, literal: StructExpr, env: Env): void {
  const { fields } = unifier;
  fields.addConstraints(env);
  if (literal.patterns.length > 0) unifier.schedule?.addPatterns(env);
  if (!unifier.wasRead) return;
  spend(fields.arcs.length + fields.constraints.length);
  for (const arc of [...fields.arcs, ...fields.elements]) {
    const mayMatch = literal.patterns.length > 0 && !(arc.flags & Flag.Irregular);
    if (mayMatch || literal.optionals?.has(arc.label as string)) unifier.reopen(arc);
  }
}

function requireType(unifier: Unifier, type: Constraint, literal: Expr, context: Context): void {
  const { scalar } = unifier;
  if (scalar === type || (scalar === top && !unifier.wasAskedForValue)) {
    unifier.scalar = type;
    unifier.noteContent(context);
    return;
  }
  const kinds = kindsOf(scalar);
  if ((kinds & type.kinds) !== 0) unifier.narrow(type, context, literal);
  else
    unifier.fail(conflict(() => conflictMessage(describe(scalar), kinds, describeExpr(literal), type.kinds), literal));
}

export function addYields(
  unifier: Unifier,
  comprehension: Comprehension,
  yields: readonly Yield[],
  scope: Env,
  turn: number,
): void {
  for (let i = 0; i < yields.length; i++) {
    const { expr, env } = yields[i] as Yield;
    const context = comprehension.widens ? embedded(scope.context, unifier.node) : scope.context;
    addStruct(unifier, expr as StructExpr, env, context, turn || ++unifier.sequence, turn);
  }
}

export function addData(unifier: Unifier, expr: DataExpr, context: Context, sequence: number): void {
  const { fields, node } = unifier;
  if (expr.data instanceof DataStruct) {
    const env = enter(unifier, fields, new Env(emptyEnv, node, context, expr, sequence));
    requireType(unifier, structType, expr, context);
    declareData(fields, expr, env);
  } else if (startList(unifier, expr, context, expr.data.items.length, false)) {
    declareItems(fields, expr, context);
  }
}

/** `computed` stands in for the elements of a list that has comprehensions. */
export function addList(
  unifier: Unifier,
  list: ListExpr,
  env: Env,
  context: Context,
  computed: readonly Yield[] | undefined,
): void {
  const length = (computed ?? list.elements).length;
  if (!startList(unifier, list, context, length, list.tail !== undefined)) return;
  const { fields } = unifier;
  // As in `cue`, what a comprehension yields counts as embedded, in a list too.
  const yielded =
    computed === undefined || context.group?.isEmbedded
      ? context
      : embedded(context.within(new Group(GroupKind.Literal, context.group, unifier.node)), unifier.node);
  for (let index = 0; index < length; index++) {
    const element = computed?.[index];
    const own = element?.from === undefined ? context : yielded;
    declareElement(
      fields,
      index,
      new Conjunct(element?.expr ?? (list.elements[index] as Expr), element?.env ?? env, own, element?.from),
    );
  }
  if (list.tail === undefined || !fields.addTail(length, list.tail, env, context)) return;
  if (unifier.wasRead) for (const element of fields.elements) unifier.reopen(element);
}

function startList(unifier: Unifier, list: Expr, context: Context, length: number, isOpen: boolean): boolean {
  const { fields } = unifier;
  const known = fields.elements.length;
  unifier.sawComposite = true;
  requireType(unifier, listType, list, context);
  if (fields.takeLength(length, isOpen)) return true;
  unifier.fail(conflict(`incompatible list lengths (${Math.min(known, length)} and ${Math.max(known, length)})`, list));
  return false;
}
