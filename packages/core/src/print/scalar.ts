/** Atoms, types, bounds and validators. */
import type { AtomExpr } from "../compile/program.js";
import { ranges } from "../compile/universe.js";
import type { Atom } from "../data/data.js";
import { Kind, type Kinds, kindNames } from "../data/kind.js";
import type { Builtin, Operand } from "../eval/builtin.js";
import { kindsOfCheck } from "../eval/describe.js";
import { Node } from "../eval/node.js";
import type { Bound, Check, Constraint } from "../eval/scalar.js";
import { compare, formatNumber, isNum, type Num, negate } from "../number/index.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { printDefinition } from "./definition.js";
import { termsOf } from "./frame.js";
import { joined, type Output } from "./output.js";

const token = /[\d.][\w.]*(?:(?<=[eE])[+-]\d+)?|(#*)("""|'''|"|')(?:\\\1.|.)*?\2\1/sy;

export function printAtom(atom: Atom): ast.Expression {
  if (typeof atom === "string" || atom instanceof Uint8Array) return build.textLiteral(atom);
  if (!isNum(atom) || !formatNumber(atom).startsWith("-")) return build.literal(atom);
  return build.unary("-", build.literal(negate(atom)));
}

/** A literal as its author spelled it, if that was in CUE. */
export function printLiteral({ value, source, offset }: AtomExpr): ast.Expression {
  token.lastIndex = offset;
  const text = source.name.endsWith(".cue") ? token.exec(source.text)?.[0] : undefined;
  return text === undefined ? printAtom(value) : build.literal(value, text);
}

export function printType(output: Output, kinds: Kinds): ast.Expression {
  if (kinds === Kind.Any) return build.identifier("_");
  if (kinds === Kind.Number) return output.predeclared("number");
  const types = kindNames(kinds).map((name) => {
    if (name === "struct") return build.struct([{ kind: "Ellipsis", ...build.nowhere, type: undefined }]);
    if (name === "list") return build.list([{ kind: "Ellipsis", ...build.nowhere, type: undefined }]);
    return name === "null" ? build.literal(null) : output.predeclared(name);
  });
  return joined("|", types);
}

export function printConstraint(output: Output, constraint: Constraint): ast.Expression {
  const { kinds, lower, upper, checks } = constraint;
  const range = rangeName(constraint);
  if (range !== undefined) return output.predeclared(range);

  const bounds = [lower, upper].filter((bound) => bound !== undefined);
  const implied = [...bounds, ...checks].reduce((rest, check) => rest & kindsOfCheck(check), Kind.Any as Kinds);
  const type = kinds === implied ? [] : [printType(output, kinds)];
  const print = (list: readonly Check[]): ast.Expression[] => list.map((check) => printCheck(output, check));
  if (lower === undefined || upper === undefined || !isNum(lower.limit)) {
    return joined("&", [...type, ...print([...bounds, ...checks].sort(bySourceOrder))]);
  }
  // `cue` has a form of its own for a range of numbers.
  if (kinds !== Kind.Int) return joined("&", [...print(bounds), ...type, ...print(checks)]);
  const sign = compare(lower.limit, 0);
  const needed = isBound(lower, ">=", 0) ? [upper] : bounds;
  return joined("&", [output.predeclared(sign < 0 ? "int" : "uint"), ...print([...needed, ...checks])]);
}

function bySourceOrder({ at: a }: Check, { at: b }: Check): number {
  return a.source === b.source ? a.offset - b.offset : 0;
}

/** The predeclared name, such as `uint8`, that a constraint is equal to. */
function rangeName({ kinds, lower, upper, checks }: Constraint): string | undefined {
  if (checks.length > 0) return undefined;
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
  return operand instanceof Node ? printDefinition(output, termsOf(operand)) : printAtom(operand);
}

export function printBuiltin(output: Output, { name, packagePath }: Builtin): ast.Expression {
  if (packagePath === undefined) return output.predeclared(name);
  const [packageName = "", member = ""] = name.split(".");
  return build.selector(output.imported(packagePath, packageName, false), build.identifier(member));
}
