/** Several conjuncts as one expression that means the same: constants are folded, and struct literals merged. */
import { dataExpr } from "../compile/data.js";
import { labelName } from "../compile/label.js";
import {
  Decl,
  type Expr,
  type Field,
  fieldsExpr,
  Op,
  type Presence,
  Shape,
  type StructExpr,
} from "../compile/program.js";
import { type Data, DataStruct } from "../data/data.js";
import { compareStrings } from "../data/text.js";
import { plainContext } from "../eval/context.js";
import { Env, emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { LabelGraph } from "../eval/label-graph.js";
import { Conjunct, Node } from "../eval/node.js";
import { Constraint, isAtom, top } from "../eval/scalar.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { annotations, declarationAttributes } from "./annotations.js";
import { printExpr } from "./expression.js";
import { Frame, type Scope, type Term, termsOf } from "./frame.js";
import { Block, type Variable } from "./names.js";
import { joined, type Output } from "./output.js";
import { printLiteral } from "./scalar.js";
import { ellipsis, frameOf, labelsOf, markers, printDeclaration, printStruct } from "./struct.js";
import { printValue } from "./value.js";

interface Literal {
  readonly expr: StructExpr;
  readonly scope: Scope;
}

/** The operands of a unification, by what can be done with them. */
interface Operands {
  readonly constants: Expr[];
  readonly literals: Literal[];
  readonly others: Term[];
  /** Where a value alias, `X=`, is declared if some conjunct has one. */
  readonly aliasBlock: Block;
  alias: Variable | undefined;
}

/** `node` is what the terms define, if references from outside them may lead there. */
export function printDefinition(output: Output, terms: readonly Term[], node?: Node): ast.Expression {
  const aliasBlock = new Block(output.block);
  const operands: Operands = { constants: [], literals: [], others: [], aliasBlock, alias: undefined };
  for (const { expr, scope } of terms) sortOperands(output, expr, scope, operands);
  const expression = output.within(aliasBlock, () => printOperands(output, operands, node));
  const name = operands.alias?.identifier;
  return name === undefined ? expression : { kind: "Alias", ...build.nowhere, name, expression };
}

function sortOperands(output: Output, expr: Expr, scope: Scope, operands: Operands): void {
  if (isConstant(expr)) {
    operands.constants.push(expr);
  } else if (expr.op === Op.Unify) {
    for (const operand of expr.operands) sortOperands(output, operand, scope, operands);
  } else if (expr.op === Op.Linked && expr.value instanceof Node && !expr.closes && expr.value.label === undefined) {
    for (const term of termsOf(expr.value)) sortOperands(output, term.expr, term.scope, operands);
  } else if (expr.op === Op.Package) {
    for (const { body, imports } of expr.files) {
      const env = new Env(undefined, emptyEnv.node, plainContext);
      env.slots = imports as Node[];
      operands.literals.push({ expr: body, scope: env });
    }
  } else if (expr.op === Op.Alias) {
    const frame = new Frame(scope, operands.aliasBlock);
    operands.alias ??= output.names.variable("X", true);
    frame.self = operands.alias;
    sortOperands(output, expr.body, frame, operands);
  } else if (expr.op === Op.Data && expr.data instanceof DataStruct) {
    const { keys, values } = expr.data;
    const entries = keys.map((key, index) => [key, dataExpr(values[index] as Data, expr.source, -1, false)] as const);
    operands.literals.push({ expr: fieldsExpr(entries, expr), scope });
  } else if (expr.op !== Op.Struct) {
    operands.others.push({ expr, scope });
  } else if (isMereEmbedding(expr)) {
    sortOperands(output, (expr.declarations[0] as Field).value, new Frame(scope, operands.aliasBlock), operands);
  } else {
    operands.literals.push({ expr, scope });
  }
}

/** A scalar that is the same in every scope. A choice stays as it is written, with its defaults. */
function isConstant(expr: Expr): boolean {
  if (expr.op === Op.Unify) return expr.operands.every(isConstant);
  if (expr.op === Op.Binary) return expr.left.op === Op.Atom && expr.right.op === Op.Atom;
  return expr.shape === Shape.Constant && expr.op !== Op.Disjoin;
}

/** `{ x }`, where `x` is not a reference, whose closedness the braces would change. */
function isMereEmbedding({ declarations, lets, isOpen, syntax }: StructExpr): boolean {
  const [only] = declarations;
  if (only?.op !== Decl.Embedding || syntax?.declarations.length !== 1 || lets.length > 0 || isOpen) return false;
  return isConstant(only.value) || only.value.op === Op.List;
}

function printOperands(
  output: Output,
  { constants, literals, others }: Operands,
  node: Node | undefined,
): ast.Expression {
  // A file's names are seen by the other files, so those must share a struct whatever they embed.
  const standsApart = ({ expr }: Literal): boolean =>
    literals.length > 1 && expr.syntax?.kind !== "File" && expr.declarations.some(({ op }) => op === Decl.Embedding);
  const merged = literals.filter((literal) => !standsApart(literal));
  const printed = [...others, ...literals.filter(standsApart)].map(({ expr, scope }) => printExpr(output, expr, scope));
  const scalar = printConstants(output, constants);
  if (merged.length > 0) return joined("&", [...printed, printMerged(output, merged, scalar, node)]);
  if (scalar === undefined) return joined("&", printed);
  return printed.length === 0 ? scalar : joined("&", [...printed, build.struct([build.embedding(scalar)])]);
}

function printConstants(output: Output, constants: readonly Expr[]): ast.Expression | undefined {
  if (constants.length === 0) return undefined;
  const conjuncts = constants.map((expr) => new Conjunct(expr, emptyEnv, plainContext));
  const { value } = settle(new Node(undefined, undefined, conjuncts));
  if (value === top) return undefined;
  if (!isAtom(value) && !(value instanceof Constraint)) {
    return joined(
      "&",
      constants.map((expr) => printExpr(output, expr, emptyEnv)),
    );
  }
  const spelled = constants.find((expr) => expr.op === Op.Atom);
  return spelled === undefined ? printValue(output, value) : printLiteral(spelled);
}

/** Whether a literal holds fields alone, so that it loses nothing if those of one label are printed as one. */
function isPlain({ declarations }: StructExpr): boolean {
  return declarations.every(({ op }) => op === Decl.Field || op === Decl.Embedding);
}

function printMerged(
  output: Output,
  literals: readonly Literal[],
  scalar: ast.Expression | undefined,
  node?: Node,
): ast.Struct {
  // Any other literal is printed as it is written: embedded, unless it is alone or a file.
  const isEmbedded = ({ expr }: Literal): boolean =>
    literals.length > 1 && !isPlain(expr) && expr.syntax?.kind !== "File";
  const direct = literals.filter((literal) => !isEmbedded(literal));
  const exprs = direct.map(({ expr }) => expr);
  return output.struct(exprs.flatMap(labelsOf), node, (block) => {
    const declarations: ast.Declaration[] = [
      ...declarationAttributes(output, exprs),
      ...(scalar === undefined ? [] : [build.embedding(scalar)]),
      ...literals.filter(isEmbedded).map(({ expr, scope }) => build.embedding(printStruct(output, expr, scope))),
    ];
    const fields = new Map<string, (Term & { declaration: Field })[]>();
    for (const { expr, scope } of direct) {
      const frame = frameOf(output, expr, scope, block);
      const mergesFields = isPlain(expr);
      for (const declaration of expr.declarations) {
        if (declaration.op !== Decl.Field || !mergesFields)
          declarations.push(printDeclaration(output, declaration, frame));
        else addTo(fields, declaration.label, { expr: declaration.value, scope: frame, declaration });
      }
    }
    for (const label of fieldOrder(exprs.filter(isPlain))) {
      const terms = fields.get(label) ?? [];
      const written = terms.map(({ declaration }) => declaration);
      const constraint = markers[Math.min(...written.map(({ presence }) => presence)) as Presence];
      declarations.push(
        output.field(label, printDefinition(output, terms), { constraint, ...annotations(output, written) }),
      );
    }
    return exprs.some(({ isOpen }) => isOpen) ? [...declarations, ellipsis] : declarations;
  });
}

function addTo<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [item]);
  else group.push(item);
}

function fieldOrder(literals: readonly StructExpr[]): readonly string[] {
  const graph = new LabelGraph();
  for (const literal of literals) {
    let before: string[] = [];
    for (const label of new Set(labelsOf(literal))) {
      graph.add(label, before);
      before = [label];
    }
  }
  return graph.sorted((a, b) => compareStrings(labelName(a), labelName(b)));
}
