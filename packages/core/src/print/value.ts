/** Values as they have been evaluated, with defaults taken. What cannot be evaluated yet is shown by its conjuncts. */

import { nowhere } from "../compile/data.js";
import { isDefinition, isHidden, isRegular } from "../compile/label.js";
import { type AtomExpr, type LinkedExpr, Op, Presence } from "../compile/program.js";
import { headline } from "../diagnostic/error.js";
import { limits } from "../diagnostic/limits.js";
import { Bottom } from "../eval/bottom.js";
import { Builtin } from "../eval/builtin.js";
import { asValidator } from "../eval/call.js";
import { disallowedFields } from "../eval/closedness.js";
import { diagnose } from "../eval/diagnose.js";
import { settle } from "../eval/evaluate.js";
import { orderWithin } from "../eval/export.js";
import { Fields } from "../eval/fields.js";
import { finalize, plainExpr, problemsOf } from "../eval/finalize.js";
import { limitError } from "../eval/machine.js";
import type { Value } from "../eval/node.js";
import { orderedFields, orderedLabels } from "../eval/order.js";
import { presenceOf } from "../eval/required.js";
import { Disjunction, isAtom } from "../eval/scalar.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { fieldNode } from "../value/schema.js";
import { annotations, declarationAttributes } from "./annotations.js";
import { printDefinition } from "./definition.js";
import { printData, printUnification } from "./expression.js";
import { hasFailed, Node, referentOf, spend, termsOf } from "./nodes.js";
import type { Output } from "./output.js";
import { bottom, joined, markers, remarkAfter } from "./pieces.js";
import { printBuiltin, printLiteral, printScalar } from "./scalar.js";

/** `order` holds the order flags of the struct around the value. */
export function printValue(output: Output, value: Value, order = 0): ast.Expression {
  if (value instanceof Node) return printNode(output, value, order);
  if (value instanceof Fields) return printNode(output, value.node, order);
  if (value instanceof Bottom) return printError(value);
  if (value instanceof Builtin) return printBuiltin(output, value);
  if (!(value instanceof Disjunction)) return printScalar(output, value);
  return joined(
    "|",
    value.preferred.map((alternative) => printValue(output, alternative.value, order)),
  );
}

export function printLinked(output: Output, { value }: LinkedExpr): ast.Expression {
  return printValue(output, value as Value);
}

/** Why an expression that is no part of a configuration has no value, if it has none. */
export function printFailure(node: Node): ast.Expression | undefined {
  const { value, fields } = settle(node);
  if (!(value instanceof Bottom) || fields !== undefined) return undefined;
  return value.node?.label === undefined ? printRemark(value.message) : printError(value);
}

function printError(error: Bottom): ast.Expression {
  const [first, ...others] = diagnose([error]);
  return printRemark(`${first && headline(first)}${others.length > 0 ? ` (and ${others.length} more errors)` : ""}`);
}

function printRemark(message: string): ast.Expression {
  return build.withLayout(bottom, { beside: `// ${message.replace(/\s*[\r\n]\s*/g, " ")}` });
}

function printNode(output: Output, start: Node, outer: number): ast.Expression {
  spend(1);
  const plain = plainExpr(start);
  if (plain?.op === Op.Data) return printData(output, plain.data);
  const fault = finalize(start);
  const node = settle(start);
  const { value, fields } = node;
  // An optional field that cannot be there is no error. It is how a recursive schema ends.
  const isImpossible = start.presence === Presence.Optional && fault !== undefined;
  if (isImpossible || output.enclosing.has(node)) return printConjuncts(output, start);
  if (value instanceof Bottom) return value.incomplete ? printConjuncts(output, sourceOf(start)) : printError(value);
  if (value instanceof Builtin && !output.standsAlone && asValidator(value, nowhere))
    return build.call(printBuiltin(output, value), []);
  const order = orderWithin(outer, start, node);
  if (fields === undefined || value instanceof Disjunction) return printValue(output, value, order);

  const problems = fault === undefined || fault.node === node ? problemsOf(fields) : [];
  const failure = problems.find(({ incomplete }) => !incomplete);
  if (failure !== undefined) return printError(failure);
  if (problems.length > 0) return printConjuncts(output, sourceOf(start));
  if (output.enclosing.size > limits.nestingDepth) {
    throw limitError(
      `values are nested more than ${limits.nestingDepth} deep`,
      "nestingDepth",
      start.declared[0]?.expr,
    );
  }
  output.enclosing.add(node);
  const printed = printFields(output, node, fields, order);
  output.enclosing.delete(node);
  return printed;
}

/** The node at the end of a chain of mere references. */
function sourceOf(start: Node): Node {
  const seen = new Set([start]);
  let node = start;
  for (let next = referentOf(node)?.node; next !== undefined && !hasFailed(next); next = referentOf(node)?.node) {
    if (seen.has(next)) return start;
    seen.add(next);
    node = next;
  }
  return node;
}

function printConjuncts(output: Output, node: Node): ast.Expression {
  const terms = termsOf(node.origin).sort(({ expr: a }, { expr: b }) =>
    a.source === b.source ? a.offset - b.offset : 0,
  );
  const isWhole = terms.some(({ expr }) => expr.op === Op.Linked || expr.op === Op.Package);
  const printed = isWhole ? printDefinition(output, terms, node) : printUnification(output, terms, true);
  const beside = remarkAfter(printed);
  return beside === undefined ? printed : build.withLayout(printed, { beside });
}

function printFields(output: Output, node: Node, fields: Fields, order: number): ast.Expression {
  const arcs =
    output.style.optional && !fields.isList
      ? orderedLabels(fields, order).flatMap((label) => fieldNode(fields, label) ?? [])
      : orderedFields(fields, order);
  const shown = arcs.filter((arc) => isShown(output, arc));
  const printInner = (): ast.Expression =>
    fields.isList
      ? build.list(output.nested(() => fields.elements.map((element) => printSpelled(output, element, order))))
      : printValue(output, node.value);
  const isStruct = node.value instanceof Fields && !fields.isList;
  if (!isStruct && shown.length === 0) return printInner();

  const disallowed = disallowedFields(fields);
  const literals = fields.literals.flatMap(({ literal }) => (literal?.op === Op.Struct ? [literal] : []));
  const printField = (arc: Node): ast.Field => {
    const error = disallowed.find((each) => each.node === arc);
    const value = error === undefined ? printNode(output, arc, order) : printError(error);
    const declarations = termsOf(arc).map(({ declaration }) => declaration);
    return output.field(arc.label as string, value, {
      constraint: markers[presenceOf(arc)],
      ...annotations(output, declarations),
    });
  };
  return output.struct(
    shown.map(({ label }) => label as string),
    node,
    () => {
      const attributes = declarationAttributes(output, literals);
      if (isStruct) return [...attributes, ...shown.map(printField)];
      const inner = build.withLayout(build.embedding(printInner()), { before: "line" });
      return fields.isList
        ? [...attributes, ...shown.map(printField), inner]
        : [...attributes, inner, ...shown.map(printField)];
    },
  );
}

/** A value, spelled as its literal was if it had one. `cue` does this for elements, and not for fields. */
export function printSpelled(output: Output, element: Node, order = 0): ast.Expression {
  const literal =
    isAtom(settle(element).value) && settle(element).fields === undefined
      ? termsOf(sourceOf(element)).find(({ expr }) => expr.op === Op.Atom)?.expr
      : undefined;
  return literal === undefined ? printNode(output, element, order) : printLiteral(output, literal as AtomExpr);
}

function isShown({ style }: Output, { label, presence }: Node): boolean {
  if (presence === Presence.Optional && !style.optional) return false;
  if (label === undefined || isRegular(label)) return true;
  return (style.hidden || !isHidden(label)) && (style.definitions || !isDefinition(label));
}
