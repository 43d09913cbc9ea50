/**
 * How a value is written, which tells what it may still become. In `{n: *1 | int, m: n + 1}` the value of `m` is 2,
 * but only until `n` is given.
 */
import { Decl, type Declaration, type Expr, isReference, Op, Shape } from "../compile/program.js";
import { Kind, type Kinds } from "../data/kind.js";
import { Builtin } from "../eval/builtin.js";
import { conjunctsOf } from "../eval/constraints.js";
import { Env } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { evaluateExpr } from "../eval/expression.js";
import { type Conjunct, Node } from "../eval/node.js";
import { kindsOf } from "../eval/operand.js";
import { Constraint, Disjunction } from "../eval/scalar.js";

type Term = Pick<Conjunct, "expr" | "env" | "context">;

/** What is left of a node once `&`, `|`, `close`, embeddings and references are opened. `nodes` gets those passed. */
function termsOf(start: Node, nodes: Set<Node> = new Set()): Term[] {
  const terms: Term[] = [];
  const visit = ({ expr, env, context }: Term, node: Node): void => {
    const open = (parts: readonly Expr[], scope = env): void => {
      for (const part of parts) visit({ expr: part, env: scope, context }, node);
    };
    const isFixed = expr.op === Op.Linked || (isReference(expr) && !isChosen({ expr, env, context }));
    const target = isFixed ? evaluateExpr(expr, env, context) : undefined;
    if (target instanceof Node) nodes.add(target);
    else if (expr.op === Op.Unify) open(expr.operands);
    else if (expr.op === Op.Disjoin) open(expr.terms);
    else if (expr.op === Op.Open) open([expr.operand]);
    else if (expr.op === Op.Alias) open([expr.body], new Env(env, node, context));
    else if (expr.op === Op.Call && expr.callee.op === Op.Predeclared && expr.callee.name === "close") open(expr.args);
    else terms.push({ expr, env, context });
    if (expr.op !== Op.Struct) return;
    const embedded = expr.declarations.flatMap((each) => (each.op === Decl.Embedding ? [each.value] : []));
    open(embedded, new Env(env, node, context, expr));
  };
  for (const node of nodes.add(start)) for (const conjunct of conjunctsOf(node)) visit(conjunct, node);
  return terms;
}

/** Whether other data may lead a reference elsewhere: it has an index, or selects from a default. */
function isChosen({ expr, env, context }: Term): boolean {
  if (expr.op !== Op.Select) return expr.op === Op.Index;
  return (
    resultOf({ expr: expr.operand, env, context }) instanceof Disjunction ||
    isChosen({ expr: expr.operand, env, context })
  );
}

function resultOf({ expr, env, context }: Term): Node["value"] {
  const result = evaluateExpr(expr, env, context);
  return result instanceof Node ? settle(result).value : result;
}

function computes({ expr, env, context }: Term): boolean {
  // A validator only checks.
  if (expr.op === Op.Call) return !(evaluateExpr(expr, env, context) instanceof Constraint);
  if (expr.op === Op.Struct)
    return expr.declarations.some(({ op }) => op === Decl.Comprehension || op === Decl.Dynamic);
  if (expr.op === Op.List) return expr.hasComprehensions;
  return expr.shape !== Shape.Constant && ![Op.Bound, Op.Data, Op.Linked, Op.Package].includes(expr.op);
}

/** For each declaration of a field, whether a comprehension made it. Those of a package are settled already. */
function conditionsOf(node: Node): boolean[] {
  const { parent, label } = node;
  const terms = label === undefined || parent?.parent === undefined ? [] : termsOf(parent);
  if (!terms.some(computes)) return [false];
  const isPlain = (declaration: Declaration): boolean =>
    declaration.op !== Decl.Dynamic &&
    terms.some(({ expr }) => expr.op === Op.Struct && expr.declarations.includes(declaration));
  return conjunctsOf(node).map(({ declaration }) => declaration !== undefined && !isPlain(declaration));
}

export function isComputed(node: Node): boolean {
  const nodes = new Set<Node>();
  return termsOf(node, nodes).some(computes) || [...nodes].some((each) => conditionsOf(each).includes(true));
}

export function isConditional(node: Node): boolean {
  return !conditionsOf(node).includes(false);
}

/** The kinds that a node may have once it can be computed. */
export function kindsAsWritten(node: Node): Kinds {
  return termsOf(node).reduce((kinds, term) => kinds | kindsOfTerm(term), 0) || Kind.Any;
}

function kindsOfTerm({ expr, env, context }: Term): Kinds {
  const ofOperand = (operand: Expr): Kinds => {
    const kinds = kindsOfTerm({ expr: operand, env, context });
    return kinds & Kind.Number ? kinds | Kind.Number : kinds;
  };
  if (expr.op === Op.Interpolation) return expr.syntax.isBytes ? Kind.Bytes : Kind.String;
  if (expr.op === Op.Binary) {
    if (expr.operator === "+") return ofOperand(expr.left) & ofOperand(expr.right);
    if (expr.operator === "*") return ofOperand(expr.left) | ofOperand(expr.right);
    return expr.operator === "-" || expr.operator === "/" ? Kind.Number : Kind.Bool;
  }
  const callee = expr.op === Op.Call ? resultOf({ expr: expr.callee, env, context }) : undefined;
  return (
    kindsOf(resultOf({ expr, env, context })) ||
    (callee instanceof Builtin && callee.result !== Kind.Bool ? callee.result : Kind.Any)
  );
}
