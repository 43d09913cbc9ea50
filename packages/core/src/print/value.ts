/** Values as they have been evaluated, with defaults taken. What cannot be evaluated yet is shown by its conjuncts. */
import { isDefinition, isHidden, isRegular } from "../compile/label.js";
import { Op, Presence } from "../compile/program.js";
import { headline } from "../diagnostic/error.js";
import { limits } from "../diagnostic/limits.js";
import { Bottom } from "../eval/bottom.js";
import { Builtin } from "../eval/builtin.js";
import { disallowedFields } from "../eval/closedness.js";
import { conjunctsOf } from "../eval/constraints.js";
import { diagnose } from "../eval/diagnose.js";
import { settle } from "../eval/evaluate.js";
import { Fields } from "../eval/fields.js";
import { finalize, plainData, problemsOf } from "../eval/finalize.js";
import { limitError, spend } from "../eval/machine.js";
import { Node, State, type Value } from "../eval/node.js";
import { orderedFields } from "../eval/order.js";
import { presenceOf } from "../eval/required.js";
import { Constraint, Disjunction } from "../eval/scalar.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { allFields } from "../value/schema.js";
import { annotations, declarationAttributes } from "./annotations.js";
import { printDefinition } from "./definition.js";
import { bottom, printData, printExpr } from "./expression.js";
import { termsOf } from "./frame.js";
import { joined, type Output } from "./output.js";
import { printAtom, printBuiltin, printConstraint } from "./scalar.js";
import { markers } from "./struct.js";

export function printValue(output: Output, value: Value): ast.Expression {
  if (value instanceof Node) return printNode(output, value);
  if (value instanceof Fields) return printNode(output, value.node);
  if (value instanceof Bottom) return printError(value);
  if (value instanceof Builtin) return printBuiltin(output, value);
  if (value instanceof Constraint) return printConstraint(output, value);
  if (!(value instanceof Disjunction)) return printAtom(value);
  return joined(
    "|",
    value.preferred.map((alternative) => printValue(output, alternative.value)),
  );
}

export function printError(error: Bottom): ast.Expression {
  const [first, ...others] = diagnose([error]);
  const more = others.length > 0 ? ` (and ${others.length} more errors)` : "";
  return build.withLayout(bottom, { beside: `// ${first && headline(first).replace(/\s*\n\s*/g, " ")}${more}` });
}

function printNode(output: Output, start: Node): ast.Expression {
  spend(1);
  const data = start.state === State.Fresh ? plainData(start) : undefined;
  if (data !== undefined) return printData(output, data);
  const fault = finalize(start);
  const node = settle(start);
  const { value, fields } = node;
  // An optional field that cannot be there is no error. It is how a recursive schema ends.
  const isImpossible = start.presence === Presence.Optional && fault !== undefined;
  if (isImpossible || output.enclosing.has(node)) return printConjuncts(output, start);
  if (value instanceof Bottom) return value.incomplete ? printConjuncts(output, start) : printError(value);
  if (fields === undefined || value instanceof Disjunction) return printValue(output, value);

  const problems = fault === undefined || fault.node === node ? problemsOf(fields) : [];
  const failure = problems.find(({ incomplete }) => !incomplete);
  if (failure !== undefined) return printError(failure);
  if (problems.length > 0) return printConjuncts(output, start);
  if (output.enclosing.size > limits.nestingDepth) {
    throw limitError(
      `values are nested more than ${limits.nestingDepth} deep`,
      "nestingDepth",
      start.declared[0]?.expr,
    );
  }
  output.enclosing.add(node);
  const printed = printFields(output, node, fields);
  output.enclosing.delete(node);
  return printed;
}

function printConjuncts(output: Output, node: Node): ast.Expression {
  const terms = termsOf(node.origin);
  const isWhole = ({ expr }: (typeof terms)[number]): boolean =>
    expr.op === Op.Alias || expr.op === Op.Linked || expr.op === Op.Package;
  if (terms.some(isWhole)) return printDefinition(output, terms, node);
  return joined(
    "&",
    terms.map(({ expr, scope }) => printExpr(output, expr, scope)),
  );
}

function printFields(output: Output, node: Node, fields: Fields): ast.Expression {
  const { style } = output;
  const arcs = style.optional && !fields.isList ? allFields(fields) : orderedFields(fields);
  const shown = arcs.filter((arc) => isShown(output, arc));
  const printInner = (): ast.Expression =>
    fields.isList
      ? build.list(fields.elements.map((element) => printNode(output, element)))
      : printValue(output, node.value);
  const isStruct = node.value instanceof Fields && !fields.isList;
  if (!isStruct && shown.length === 0) return printInner();

  const disallowed = disallowedFields(fields);
  const literals = fields.literals.flatMap(({ literal }) => (literal?.op === Op.Struct ? [literal] : []));
  return output.struct(
    arcs.map(({ label }) => label as string),
    node,
    () => [
      ...declarationAttributes(output, literals),
      ...(isStruct ? [] : [build.embedding(printInner())]),
      ...shown.map((arc) => {
        const error = disallowed.find((each) => each.node === arc);
        const value = error === undefined ? printNode(output, arc) : printError(error);
        const declarations = conjunctsOf(arc).map(({ declaration }) => declaration);
        return output.field(arc.label as string, value, {
          constraint: markers[presenceOf(arc)],
          ...annotations(output, declarations),
        });
      }),
    ],
  );
}

function isShown({ style }: Output, { label, presence }: Node): boolean {
  if (presence === Presence.Optional && !style.optional) return false;
  if (label === undefined || isRegular(label)) return true;
  return (style.hidden || !isHidden(label)) && (style.definitions || !isDefinition(label));
}
