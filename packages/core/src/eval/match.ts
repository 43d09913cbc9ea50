/** Checks finished data against a schema, as validators do. */

import { dataExpr, documentExpr, nowhere } from "../compile/data.js";
import { type Expr, fieldsExpr, linkedExpr, listExpr, unifyExpr } from "../compile/program.js";
import type { Data, Document } from "../data/data.js";
import { Bottom } from "./bottom.js";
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
  const unified = unifyExpr([subject, linkedExpr(schema, nowhere)], nowhere.source, 0);
  const node = inlineNode(unified, emptyEnv, emptyEnv.context);
  const { session } = machine;
  machine.session = strictSession;
  const error = finalize(node) ?? firstError(node, strictness);
  machine.session = session;
  return error;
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
