/**
 * Most structs and lists are made of literals that only spell out fields or elements. Nothing in those has to be
 * computed or can read the node, so they need no `Unifier`.
 */

import { type DataExpr, type Expr, type ListExpr, Op, type StructExpr } from "../compile/program.js";
import { type DataList, DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { declareData, declareElement, declareFields, declareItems } from "./declare.js";
import { Env } from "./env.js";
import { Fields } from "./fields.js";
import { counters, spend } from "./machine.js";
import { Conjunct, type Node, State } from "./node.js";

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
  counters.nodes++;
  counters.conjuncts += conjuncts.length;
  spend(conjuncts.length + fields.arcs.length, node);
  node.fields = fields;
  node.value = fields;
  node.state = State.Evaluated;
  return true;
}

function structOf(node: Node, conjuncts: readonly Conjunct[]): Fields {
  const fields = new Fields(node);
  const literals = new Array<Env>(conjuncts.length);
  for (let i = 0; i < literals.length; i++) {
    const conjunct = conjuncts[i] as Conjunct;
    const literal = conjunct.expr as StructExpr | DataExpr;
    const env = new Env(conjunct.env, node, conjunct.context, literal, i + 1);
    literals[i] = env;
    if (literal.op === Op.Data) {
      declareData(fields, literal, env);
    } else {
      if (literal.active !== literal.declarations) fields.addConstraints(env);
      declareFields(fields, literal, env);
    }
  }
  fields.literals = literals;
  return fields;
}

/** Undefined if the lengths do not agree. */
function listOf(node: Node, conjuncts: readonly Conjunct[]): Fields | undefined {
  const fields = new Fields(node);
  for (let i = 0; i < conjuncts.length; i++) {
    const { expr, env, context } = conjuncts[i] as Conjunct;
    if (expr.op === Op.Data) {
      if (!fields.takeLength((expr.data as DataList).items.length, false)) return undefined;
      declareItems(fields, expr, context);
      continue;
    }
    const { elements, tail } = expr as ListExpr;
    const { length } = elements;
    if (!fields.takeLength(length, tail !== undefined)) return undefined;
    for (let index = 0; index < length; index++)
      declareElement(fields, index, new Conjunct(elements[index] as Expr, env, context));
    if (tail !== undefined) fields.addTail(length, tail, env, context);
  }
  return fields;
}
