/** Checks finished data against a schema, as validators do. */

import { dataExpr, documentExpr, nowhere } from "../compile/data.js";
import { type Expr, type Field, fieldsExpr, linkedExpr, listExpr, Op, unifyExpr } from "../compile/program.js";
import { type Data, DataList, DataStruct, type Document } from "../data/data.js";
import { Bottom, structuralCycle } from "./bottom.js";
import { emptyEnv } from "./env.js";
import { toData } from "./export.js";
import { inlineNode } from "./expression.js";
import { finalize } from "./finalize.js";
import { machine, strictSession } from "./machine.js";
import { Node, State } from "./node.js";
import { fieldsOf, withDefault } from "./operand.js";
import { regularFields } from "./order.js";
import { Disjunction } from "./scalar.js";
import { firstError, type Strictness } from "./validate.js";

/** Why a subject does not unify with a schema. A required field that is absent is always a reason. */
export function mismatch(
  subject: Node | Data | Document,
  schema: Node,
  options: { readonly concrete: boolean },
): Bottom | undefined {
  return firstFailure(subjectExpr(subject), schema, options.concrete ? "concrete" : "final");
}

/** The same, but only for what no further data could mend. */
export function conflictOf(subject: Node | Data | Document, schema: Node): Bottom | undefined {
  return firstFailure(subjectExpr(subject), schema, "consistent");
}

/** Whether a node unifies with a schema as it is, with its alternatives and its closedness. */
export function unifies(node: Node, schema: Node): boolean {
  return firstFailure(linkedExpr(node, nowhere), schema, "final") === undefined;
}

function firstFailure(subject: Expr, schema: Node, strictness: Strictness): Bottom | undefined {
  const match = { schema: schema.declared[0]?.expr, subject };
  if (goesRound(match)) return structuralCycle(match.schema);
  const unified = unifyExpr([subject, linkedExpr(schema, nowhere)], nowhere.source, 0);
  const node = inlineNode(unified, emptyEnv, emptyEnv.context);
  const { session } = machine;
  machine.session = strictSession;
  underWay.push(match);
  try {
    return finalize(node) ?? firstError(node, strictness);
  } finally {
    underWay.pop();
    machine.session = session;
  }
}

interface Match {
  readonly schema: Expr | undefined;
  readonly subject: Expr;
}

const underWay: Match[] = [];

/** A schema that keeps asking for itself has to do so on ever smaller parts of the subject. */
function goesRound({ schema, subject }: Match): boolean {
  const outer = underWay.filter((match) => match.schema === schema).at(-2);
  return outer !== undefined && heightOf(subject) >= heightOf(outer.subject);
}

/** Not a number if the subject holds a node, whose height is not known. */
function heightOf(expr: Expr): number {
  if (expr.op === Op.Data) return heightOfData(expr.data);
  if (expr.op === Op.List) return 1 + highest(expr.elements as Expr[], heightOf);
  if (expr.op === Op.Struct) return 1 + highest(expr.declarations as Field[], ({ value }) => heightOf(value));
  return expr.op === Op.Linked && expr.value instanceof Node ? Number.NaN : 0;
}

function heightOfData(data: Data): number {
  if (data instanceof DataStruct) return 1 + highest(data.values, heightOfData);
  return data instanceof DataList ? 1 + highest(data.items, heightOfData) : 0;
}

function highest<T>(parts: readonly T[], measure: (part: T) => number): number {
  return parts.reduce((most, part) => Math.max(most, measure(part)), 0);
}

function subjectExpr(subject: Node | Data | Document): Expr {
  if (subject instanceof Node) return snapshot(subject);
  const isDocument = typeof subject === "object" && subject !== null && "repeatsKeys" in subject;
  return isDocument ? documentExpr(subject) : dataExpr(subject, nowhere.source, 0, false);
}

/** A value with its defaults taken, and without the expressions that made it, among which is the validator. */
function snapshot(node: Node): Expr {
  const at = node.declared[0]?.expr ?? nowhere;
  const data = toData(node);
  if (!(data instanceof Bottom)) return dataExpr(data, at.source, at.offset, false);
  const value = withDefault(node);
  if (value instanceof Disjunction) return linkedExpr(node, at);
  if (!(value instanceof Node) || value.state === State.Evaluating || finalize(value) !== undefined)
    return linkedExpr(value, at);
  const fields = fieldsOf(value);
  if (fields.isList) return listExpr(fields.elements.map(snapshot), at);
  return fieldsExpr(
    regularFields(fields).map((arc) => [arc.label as string, snapshot(arc)] as const),
    at,
  );
}
