/** Several conjuncts as one expression that means the same: constants are folded, and struct literals merged. */
import { dataExpr } from "../compile/data.js";
import { identifierLabel } from "../compile/label.js";
import { Decl, type Embedding, type Expr, fieldsExpr, Op, Shape, type StructExpr } from "../compile/program.js";
import { type Data, DataStruct } from "../data/data.js";
import { cueError } from "../diagnostic/error.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { chainOf, printConjunct, printExpr } from "./expression.js";
import { Frame, type Scope, type Term } from "./frame.js";
import { Block, type Variable } from "./names.js";
import { foldConstants, importScope, Node, noScope, termsOf } from "./nodes.js";
import type { Output } from "./output.js";
import { aliased, joined, remarkAfter } from "./pieces.js";
import { select } from "./reference.js";
import { printLiteral, printScalar } from "./scalar.js";
import { type Literal, printLiteralStruct } from "./struct.js";

/** The operands of a unification, by what can be done with them. */
interface Operands {
  readonly constants: Expr[];
  /** The files of a package are one literal. */
  readonly literals: Literal[][];
  readonly others: Term[];
  /** The name of the value alias, `X=`, if some conjunct uses one. */
  alias: Variable | undefined;
}

const heldValue = identifierLabel("_value", "");

/** `node` is what the terms define, if references from outside them may lead there. */
export function printDefinition(output: Output, terms: readonly Term[], node?: Node): ast.Expression {
  const value = printAliased(output, terms, node);
  if (value.kind !== "Alias") return value;
  if (!output.standsAlone) return value.expression;
  // Only the value of a field can have an alias.
  return selectedFrom(output, value);
}

/** `{_value: value}._value`, with more declarations if `beside` gives any. */
export function selectedFrom(output: Output, value: ast.Expression, beside?: () => ast.Declaration[]): ast.Expression {
  const holder = output.struct([heldValue], undefined, () => [output.field(heldValue, value), ...(beside?.() ?? [])]);
  return select(output, holder, heldValue);
}

export function printFieldValue(output: Output, terms: readonly Term[]): ast.Expression {
  const value = printAliased(output, terms, undefined);
  const beside = remarkAfter(value);
  return beside === undefined ? value : build.withLayout(value, { beside });
}

function printAliased(output: Output, terms: readonly Term[], node: Node | undefined): ast.Expression {
  const operands: Operands = { constants: [], literals: [], others: [], alias: undefined };
  for (const { expr, scope } of terms) sortOperand(output, expr, scope, operands);
  const expression = printOperands(output, operands, node);
  return operands.alias === undefined ? expression : aliased(operands.alias.identifier, expression);
}

function sortOperand(output: Output, expr: Expr, scope: Scope, operands: Operands): void {
  const sort = (part: Expr, within: Scope): void => sortOperand(output, part, within, operands);
  if (isConstant(expr)) {
    operands.constants.push(expr);
  } else if (expr.op === Op.Unify) {
    for (const operand of expr.operands) sort(operand, scope);
  } else if (expr.op === Op.Linked && expr.value instanceof Node && !expr.closes && expr.value.label === undefined) {
    for (const term of termsOf(expr.value)) sort(term.expr, term.scope);
  } else if (expr.op === Op.Package) {
    operands.literals.push(expr.files.map(({ body, imports }) => ({ expr: body, scope: importScope(imports) })));
  } else if (expr.op === Op.Alias) {
    sort(expr.body, aliasFrame(output, expr, scope, operands));
  } else if (expr.op === Op.Data && expr.data instanceof DataStruct) {
    const { keys, values } = expr.data;
    const entries = keys.map((key, index) => [key, dataExpr(values[index] as Data, expr.source, -1, false)] as const);
    operands.literals.push([{ expr: fieldsExpr(entries, expr), scope }]);
  } else if (expr.op !== Op.Struct) {
    operands.others.push({ expr, scope });
  } else if (isMereEmbedding(output, expr)) {
    sort((expr.declarations[0] as Embedding).value, new Frame(scope, output.block));
  } else {
    operands.literals.push([{ expr, scope }]);
  }
}

function aliasFrame(output: Output, alias: Expr, scope: Scope, operands: Operands): Frame {
  const frame = new Frame(scope, new Block(output.block));
  frame.self = (name) => {
    if (output.style.postfixAliases) {
      throw cueError(
        "unsupported",
        "cannot print a value alias together with files that have @experiment(aliasv2)",
        alias,
      );
    }
    operands.alias ??= output.names.variable(name, true);
    return operands.alias;
  };
  return frame;
}

/** A scalar that is the same in every scope. A choice stays as it is written, with its defaults. */
function isConstant(expr: Expr): boolean {
  if (expr.op === Op.Unify) return expr.operands.every(isConstant);
  if (expr.op !== Op.Binary) return expr.shape === Shape.Constant && expr.op !== Op.Disjoin;
  const { first, links } = chainOf(expr);
  return isConstant(first) && links.every(({ right }) => isConstant(right));
}

/** `{ x }` is `x`, unless the braces are what `self` names or what `x...` is opened for. */
function isMereEmbedding({ style, standsAlone }: Output, { declarations: [only], syntax }: StructExpr): boolean {
  if (only?.op !== Decl.Embedding || syntax?.declarations.length !== 1 || only.value.op === Op.Open) return false;
  if (isConstant(only.value)) return true;
  // Embedding can change which default of a choice survives.
  return !style.postfixAliases && (!standsAlone || only.value.op === Op.Struct || only.value.op === Op.List);
}

/** What a literal embeds lets in the literal's other fields, so a merger would let in more. */
function mayEmbedClosed({ declarations }: StructExpr): boolean {
  const isRisky = (expr: Expr | undefined): boolean =>
    expr !== undefined && (expr.op === Op.Struct ? mayEmbedClosed(expr) : expr.shape !== Shape.Constant);
  return declarations.some((declaration) => {
    if (declaration.op === Decl.Embedding) return isRisky(declaration.value);
    return declaration.op === Decl.Comprehension && (isRisky(declaration.body) || isRisky(declaration.fallback));
  });
}

function printOperands(
  output: Output,
  { constants, literals, others }: Operands,
  node: Node | undefined,
): ast.Expression {
  const standApart = literals.length > 1 && literals.flat().some(({ expr }) => mayEmbedClosed(expr));
  const merged = standApart ? [] : literals.flat();
  const printed = [
    ...others.map(({ expr, scope }) => printConjunct(output, expr, scope)),
    ...(standApart ? literals.map((group) => printLiteralStruct(output, group)) : []),
  ];
  const scalar = printConstants(output, constants);
  if (merged.length > 0) return joined("&", [...printed, printLiteralStruct(output, merged, scalar, node)]);
  if (scalar === undefined) return joined("&", printed);
  return printed.length === 0 ? scalar : joined("&", [...printed, build.struct([build.embedding(scalar)])]);
}

/** Undefined for top. */
function printConstants(output: Output, constants: readonly Expr[]): ast.Expression | undefined {
  if (constants.length === 0) return undefined;
  for (const expr of constants) output.noteExperiments(expr);
  const value = foldConstants(constants);
  if (value === undefined)
    return joined(
      "&",
      constants.map((expr) => printExpr(output, expr, noScope)),
    );
  const spelled = constants.find((expr) => expr.op === Op.Atom);
  const printed = spelled === undefined ? printScalar(output, value) : printLiteral(output, spelled);
  return printed.kind === "Identifier" && printed.name === "_" ? undefined : printed;
}
