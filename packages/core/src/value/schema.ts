/** What a value that is not concrete says about itself: the nodes behind the schema methods of `Value`. */
import { nowhere } from "../compile/data.js";
import { Decl, type Expr, isReference, linkedExpr, Op, Presence, type StructExpr } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import type { Source } from "../diagnostic/source.js";
import { conjunctsOf, patternConjunct } from "../eval/constraints.js";
import { plainContext } from "../eval/context.js";
import { emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { evaluateExpr } from "../eval/expression.js";
import type { Fields } from "../eval/fields.js";
import { Conjunct, Node, type Value } from "../eval/node.js";
import { orderedLabels } from "../eval/order.js";
import { Disjunction } from "../eval/scalar.js";
import type * as ast from "../syntax/index.js";

/** A node in the place of another, with other conjuncts. */
function standIn(node: Node, conjuncts: Conjunct[]): Node {
  const result = new Node(node.parent, node.label, conjuncts);
  result.conjuncts = conjuncts;
  return result;
}

export function nodeOfValue(value: Value, place: Node): Node {
  if (value instanceof Node) return value;
  return standIn(place, [new Conjunct(linkedExpr(value, place.declared[0]?.expr ?? nowhere), emptyEnv, plainContext)]);
}

/** The fields of a struct or list, or of its default. */
export function fieldsWithin(node: Node): Fields | undefined {
  const { value, fields } = settle(node);
  if (!(value instanceof Disjunction)) return fields;
  const [only, ...others] = value.preferred;
  return only?.value instanceof Node && others.length === 0 ? fieldsWithin(only.value) : undefined;
}

/** The node of a field, which for an optional one is made on the spot. */
export function fieldNode(fields: Fields, label: string): Node | undefined {
  const arc = fields.find(label);
  if (arc !== undefined || !fields.constraints.some(({ literal }) => (literal as StructExpr).optionals?.has(label)))
    return arc;
  const optional = new Node(fields.node, label, []);
  optional.presence = Presence.Optional;
  return optional;
}

export function allFields(fields: Fields): Node[] {
  return orderedLabels(fields).flatMap((label) => fieldNode(fields, label) ?? []);
}

export function tailNode(fields: Fields): Node | undefined {
  return fields.isList && fields.isOpenList ? new Node(fields.node, fields.elements.length, []) : undefined;
}

export function patternNodes(fields: Fields): { label: Node; value: Node }[] {
  return fields.constraints.flatMap((env) =>
    (env.literal as StructExpr).patterns.map((pattern) => {
      const label = new Node(fields.node, undefined, [new Conjunct(pattern.label, env, env.context)]);
      const value = new Node(fields.node, undefined, []);
      const conjunct = patternConjunct(pattern, env, value);
      conjunct.env.key = label;
      value.declared.push(conjunct);
      return { label, value };
    }),
  );
}

/** The conjuncts that say something, with `{ x }` taken as `x`. */
function significant(node: Node): Conjunct[] {
  return conjunctsOf(node).filter(({ expr }) => expr.op !== Op.Type || expr.kinds !== Kind.Any);
}

export function referenceTarget(node: Node): Node | undefined {
  const [only, ...others] = significant(node);
  if (only === undefined || others.length > 0 || !isReference(only.expr)) return undefined;
  const target = evaluateExpr(only.expr, only.env, only.context);
  return target instanceof Node ? target : undefined;
}

export function operandNodes(node: Node): { operator: "|" | "&"; nodes: Node[] } | undefined {
  const conjuncts = significant(node);
  const [only] = conjuncts;
  if (conjuncts.length > 1) return { operator: "&", nodes: conjuncts.map((conjunct) => standIn(node, [conjunct])) };
  if (only === undefined) return undefined;
  const { expr, env, context } = only;
  const parts = (exprs: readonly Expr[]): Node[] =>
    exprs.map((part) => standIn(node, [new Conjunct(part, env, context)]));
  if (expr.op === Op.Disjoin) return { operator: "|", nodes: parts(expr.terms) };
  if (expr.op === Op.Unify) return { operator: "&", nodes: parts(expr.operands) };
  const { value } = settle(node);
  if (!(value instanceof Disjunction)) return undefined;
  return { operator: "|", nodes: value.alternatives.map((alternative) => nodeOfValue(alternative.value, node)) };
}

/** The fields as they are written that declare a node. */
export function declarationsOf(node: Node): { source: Source; field: ast.Field }[] {
  const found = new Map<ast.Field, Source>();
  for (const { declaration } of conjunctsOf(node)) {
    const isField =
      declaration !== undefined && declaration.op !== Decl.Embedding && declaration.op !== Decl.Comprehension;
    if (isField && declaration.syntax !== undefined) found.set(declaration.syntax, declaration.source);
  }
  return Array.from(found, ([field, source]) => ({ source, field }));
}
