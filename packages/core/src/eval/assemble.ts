/**
 * Most structs and lists are made of literals that only spell out fields or elements. Nothing in those has to be
 * computed or can read the node, so they need no `Unifier`.
 */
import { membersOf } from "../compile/data.js";
import { type DataExpr, type Expr, type Field, Op, Presence, type StructExpr } from "../compile/program.js";
import { DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { Env } from "./env.js";
import { appended, Fields } from "./fields.js";
import { counters, spend } from "./machine.js";
import { Conjunct, Node, State } from "./node.js";

/** Evaluates a fresh node, if it is that simple. */
export function assemble(node: Node, conjuncts: readonly Conjunct[]): boolean {
  let kinds = Kind.Struct | Kind.List;
  for (let i = 0; i < conjuncts.length; i++) {
    const { expr } = conjuncts[i] as Conjunct;
    if (expr.op === Op.Struct) kinds &= expr.isSimple ? Kind.Struct : Kind.None;
    else if (expr.op === Op.List) kinds &= expr.hasComprehensions ? Kind.None : Kind.List;
    else if (expr.op === Op.Data) kinds &= expr.data instanceof DataStruct ? Kind.Struct : Kind.List;
    else return false;
  }
  if (kinds === Kind.None || node.waitsOn !== undefined) return false;
  const fields = kinds === Kind.Struct ? structOf(node, conjuncts) : listOf(node, conjuncts);
  if (fields === undefined) return false;
  counters.assembled++;
  node.fields = fields;
  node.value = fields;
  node.state = State.Evaluated;
  return true;
}

function structOf(node: Node, conjuncts: readonly Conjunct[]): Fields {
  const fields = new Fields(node);
  const literals = new Array<Env>(conjuncts.length);
  let steps = 1;
  for (let i = 0; i < literals.length; i++) {
    const conjunct = conjuncts[i] as Conjunct;
    const literal = conjunct.expr as StructExpr | DataExpr;
    const env = new Env(conjunct.env, node, conjunct.context, literal, i + 1);
    literals[i] = env;
    steps += literal.op === Op.Struct ? declareFields(fields, literal, env) : declareData(fields, literal, env);
  }
  fields.literals = literals;
  spend(steps, node);
  return fields;
}

function declareFields(fields: Fields, literal: StructExpr, env: Env): number {
  const { node, context, sequence } = env;
  const { active } = literal;
  const { length } = active;
  if (active !== literal.declarations) fields.addConstraints(env);
  if (length === 0) return 0;
  // The fields of the first literal have none to meet.
  const arcs = fields.arcs.length === 0 && literal.hasDistinctFields ? new Array<Node>(length) : undefined;
  for (let i = 0; i < length; i++) {
    const field = active[i] as Field;
    const { label, presence } = field;
    const conjunct = new Conjunct(field.value, env, context, field, sequence);
    let arc = arcs === undefined ? fields.find(label) : undefined;
    if (arc === undefined) {
      arc = new Node(node, label, [conjunct], presence);
      if (arcs === undefined) fields.add(arc);
      else arcs[i] = arc;
    } else {
      arc.declared = appended(arc.declared, conjunct);
      if (presence < arc.presence) arc.presence = presence;
    }
  }
  if (arcs !== undefined) fields.arcs = arcs;
  return length;
}

function declareData(fields: Fields, literal: DataExpr, env: Env): number {
  const { node, context, sequence } = env;
  const { keys } = literal.data as DataStruct;
  const values = membersOf(literal);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i] as string;
    const conjunct = new Conjunct(values[i] as Expr, env, context, undefined, sequence);
    const arc = fields.find(key);
    if (arc === undefined) {
      fields.add(new Node(node, key, [conjunct]));
    } else {
      arc.declared = appended(arc.declared, conjunct);
      arc.presence = Presence.Regular;
    }
  }
  return keys.length;
}

/** Undefined if the lengths do not agree. */
function listOf(node: Node, conjuncts: readonly Conjunct[]): Fields | undefined {
  const fields = new Fields(node);
  for (let i = 0; i < conjuncts.length; i++) {
    const { expr, env, context } = conjuncts[i] as Conjunct;
    const items = expr.op === Op.List ? (expr.elements as readonly Expr[]) : membersOf(expr as DataExpr);
    const tail = expr.op === Op.List ? expr.tail : undefined;
    if (!fields.takeLength(items.length, tail !== undefined)) return undefined;
    for (let index = 0; index < items.length; index++) {
      const conjunct = new Conjunct(items[index] as Expr, env, context);
      const { elements } = fields;
      const element = index < elements.length ? elements[index] : undefined;
      if (element === undefined) fields.elements = appended(elements, new Node(node, index, [conjunct]));
      else element.declared = appended(element.declared, conjunct);
    }
    if (tail !== undefined) fields.addTail(items.length, tail, env, context);
  }
  spend(fields.elements.length + 1, node);
  return fields;
}
