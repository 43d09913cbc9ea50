/** Turns errors into diagnostics, finding the positions that evaluation did not stop to record. */
import { nowhere } from "../compile/data.js";
import { type Label, labelText } from "../compile/label.js";
import { type Expr, isReference, Op } from "../compile/program.js";
import type { Diagnostic } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import type { Bottom } from "./bottom.js";
import { conjunctsOf } from "./constraints.js";
import type { Context } from "./context.js";
import type { Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { Flag, labelsOf, Node } from "./node.js";

const MOST_POSITIONS = 12;
const REFERENCES_TO_FOLLOW = 4;

export function pathOf(node: Node | undefined): (string | number)[] {
  return written(labelsOf(node));
}

function written(labels: readonly Label[]): (string | number)[] {
  return labels.map((label) => (typeof label === "string" ? labelText(label) : label));
}

export function diagnose(errors: readonly Bottom[]): Diagnostic[] {
  const diagnostics = errors.flatMap((error) =>
    error.causes === undefined ? [diagnosticOf(error)] : explainDisjunction(error),
  );
  return [...new Map(diagnostics.map((each) => [JSON.stringify([each.path, each.message]), each])).values()];
}

function diagnosticOf(error: Bottom): Diagnostic {
  const locations = new Set<Location>();
  for (let part: Bottom | undefined = error; part !== undefined; part = part.detail) {
    if (part.at !== undefined) locations.add(part.at);
    if (part.related !== undefined) locations.add(part.related);
    for (const location of part.node === undefined ? [] : participants(part.node, part.code === "required"))
      locations.add(location);
  }
  const inFiles = [...locations].filter(({ source, offset }) => source !== nowhere.source && offset >= 0);
  const positions = new Map(inFiles.map(({ source, offset }) => [`${offset} ${source.name}`, { source, offset }]));
  const hint = error.hint?.();
  return {
    code: error.code,
    message: error.message,
    path: written(error.labels ?? labelsOf(error.node)),
    positions: [...positions.values()].slice(0, MOST_POSITIONS).map(({ source, offset }) => source.position(offset)),
    ...(hint === undefined ? {} : { hint }),
  };
}

/** Where the conjuncts of a node are written. For an absent field, also where the struct that lacks it is. */
function participants(node: Node, withParent: boolean): Location[] {
  const found: Location[] = [];
  const seen = new Set<Node>();
  const visitNode = (target: Node, hops: number): void => {
    if (seen.has(target) || found.length > MOST_POSITIONS) return;
    seen.add(target);
    for (const { expr, env, context } of conjunctsOf(target).slice(0, MOST_POSITIONS))
      visitExpr(expr, env, context, hops);
  };
  const visitExpr = (expr: Expr, env: Env, context: Context, hops: number): void => {
    if (expr.op === Op.Unify) {
      for (const operand of expr.operands) visitExpr(operand, env, context, hops);
      return;
    }
    found.push(expr);
    const target =
      hops > 0 && (isReference(expr) || expr.op === Op.Linked) ? evaluateExpr(expr, env, context) : undefined;
    if (target instanceof Node) visitNode(target, hops - 1);
  };
  visitNode(node, REFERENCES_TO_FOLLOW);
  if (node.parent !== undefined && (withParent || (node.flags & Flag.Detached && node.label === undefined)))
    visitNode(node.parent, 0);
  return found;
}

/** Of all the reasons why each alternative failed, those of the one that came closest are the ones worth reading. */
function explainDisjunction(error: Bottom): Diagnostic[] {
  const causes = leafCauses(error);
  if (error.isCustom)
    return causes.map((cause) => ({ ...diagnosticOf(cause), hint: "every alternative failed (empty disjunction)" }));
  const closest = causes.reduce((best, cause) => (closeness(cause) > closeness(best) ? cause : best));
  const diagnostic = diagnosticOf(closest);
  const whole = diagnosticOf(error);
  const own = new Set(diagnostic.positions.map((position) => JSON.stringify(position)));
  const positions = [
    ...diagnostic.positions,
    ...whole.positions.filter((position) => !own.has(JSON.stringify(position))),
  ];
  const where =
    whole.path.length > 0 && whole.path.join(".") !== diagnostic.path.join(".") ? ` at ${whole.path.join(".")}` : "";
  const message = `${diagnostic.message} (the closest of ${causes.length} alternatives in an empty disjunction${where})`;
  return [{ ...diagnostic, message, positions }];
}

function leafCauses(error: Bottom): Bottom[] {
  return error.causes?.flatMap(leafCauses) ?? [error];
}

/** An alternative got further if it failed deeper, and on something other than its kind or a field too many. */
function closeness(error: Bottom): number {
  const depth = labelsOf(error.node).length;
  if (error.incomplete) return depth + 0.75;
  // A field that is only misspelt shows which alternative was meant.
  if (error.code === "not-allowed") return error.hint?.() === undefined ? depth - 0.25 : depth + 0.6;
  return depth + (error.message.includes("mismatched types") ? 0 : 0.5);
}
