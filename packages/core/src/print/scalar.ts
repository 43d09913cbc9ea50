/** Atoms, types, bounds and validators. */
import type { AtomExpr } from "../compile/program.js";
import { ranges } from "../compile/universe.js";
import type { Atom } from "../data/data.js";
import { Kind, type Kinds, kindNames } from "../data/kind.js";
import type { Builtin, Operand } from "../eval/builtin.js";
import { kindsOfCheck } from "../eval/describe.js";
import { failedCheck } from "../eval/meet.js";
import { type Bound, type Check, Constraint, isAtom, type Scalar } from "../eval/scalar.js";
import { compare, formatNumber, isNum, type Num, negate } from "../number/index.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { printDefinition } from "./definition.js";
import { Node, termsOf } from "./nodes.js";
import type { Output } from "./output.js";
import { ellipsis, joined } from "./pieces.js";
import { writtenLiteral } from "./source.js";

export function printAtom(output: Output, atom: Atom): ast.Expression {
  if (typeof atom === "string" || atom instanceof Uint8Array) {
    // The only tabs in the text are its margin.
    return build.literal(atom, build.textLiteral(atom).layout?.text?.replaceAll("\t", output.margin));
  }
  if (!isNum(atom) || !formatNumber(atom).startsWith("-")) return build.literal(atom);
  return build.unary("-", build.literal(negate(atom)));
}

/** A literal as its author spelled it. */
export function printLiteral(output: Output, expr: AtomExpr): ast.Expression {
  const text = writtenLiteral(expr);
  return text === undefined ? printAtom(output, expr.value) : build.literal(expr.value, text);
}

export function printScalar(output: Output, scalar: Scalar): ast.Expression {
  return scalar instanceof Constraint ? printConstraint(output, scalar) : printAtom(output, scalar);
}

export function printType(output: Output, kinds: Kinds): ast.Expression {
  if (kinds === Kind.Any) return build.identifier("_");
  if (kinds === Kind.Number) return output.predeclared("number");
  const types = kindNames(kinds).map((name) => {
    if (name === "struct") return build.struct([ellipsis()]);
    if (name === "list") return build.list([ellipsis()]);
    return name === "null" ? build.literal(null) : output.predeclared(name);
  });
  return joined("|", types);
}

function printConstraint(output: Output, constraint: Constraint): ast.Expression {
  const { kinds, lower, upper } = constraint;
  const checks = constraint.checks.filter((check) => !isImplied(check, constraint)).sort(boundsFirst);
  const range = checks.length === 0 ? rangeName(constraint) : undefined;
  if (range !== undefined) return output.predeclared(range);

  const bounds = [lower, upper].filter((bound) => bound !== undefined);
  const implied = [...bounds, ...checks].reduce((rest, check) => rest & kindsOfCheck(check), Kind.Any as Kinds);
  const type = kinds === implied ? [] : [printType(output, kinds)];
  const print = (list: readonly Check[]): ast.Expression[] => list.map((check) => printCheck(output, check));
  if (lower === undefined || upper === undefined || !isNum(lower.limit)) {
    return joined("&", [
      ...type,
      ...print([...bounds, ...checks].sort((a, b) => boundsFirst(a, b) || bySourceOrder(a, b))),
    ]);
  }
  // `cue` has a form of its own for a range of numbers.
  if (kinds !== Kind.Int) return joined("&", [...print(bounds), ...type, ...print(checks)]);
  const sign = compare(lower.limit, 0);
  const needed = isBound(lower, ">=", 0) ? [upper] : bounds;
  return joined("&", [output.predeclared(sign < 0 ? "int" : "uint"), ...print([...needed, ...checks])]);
}

/** Whether it is `!=x`, and another bound keeps `x` out already. */
function isImplied(check: Check, { lower, upper, checks }: Constraint): boolean {
  if (check.operator !== "!=" || !isAtom(check.limit)) return false;
  const others = [lower, upper, ...checks.filter(({ operator }) => operator === "=~" || operator === "!~")];
  return others.some((bound) => bound !== undefined && failedCheck(bound, check.limit) !== undefined);
}

function boundsFirst(a: Check, b: Check): number {
  return Number(a.operator === "call") - Number(b.operator === "call");
}

function bySourceOrder({ at: a }: Check, { at: b }: Check): number {
  return a.source === b.source ? a.offset - b.offset : 0;
}

/** The predeclared name, such as `uint8`, that a constraint is equal to. */
function rangeName({ kinds, lower, upper }: Constraint): string | undefined {
  for (const [name, [type, low, high]] of ranges) {
    const hasUpper = high === undefined ? upper === undefined : isBound(upper, "<=", high);
    if (name !== "rune" && kinds === type && isBound(lower, ">=", low) && hasUpper) return name;
  }
  return undefined;
}

function isBound(bound: Bound | undefined, operator: string, limit: Num): boolean {
  return bound?.operator === operator && isNum(bound.limit) && compare(bound.limit, limit) === 0;
}

function printCheck(output: Output, check: Check): ast.Expression {
  if (check.operator !== "call") return build.unary(check.operator, printOperand(output, check.limit));
  const args = check.args.map((argument) => printOperand(output, argument));
  return build.call(printBuiltin(output, check.builtin), args);
}

/** An argument may be a schema, so nothing of it is left out. */
function printOperand(output: Output, operand: Operand): ast.Expression {
  return operand instanceof Node ? printDefinition(output, termsOf(operand)) : printAtom(output, operand);
}

export function printBuiltin(output: Output, { name, packagePath }: Builtin): ast.Expression {
  if (packagePath === undefined) return output.predeclared(name);
  const [packageName = "", member = ""] = name.split(".");
  return build.selector(output.imported(packagePath, packageName), build.identifier(member));
}
