import {
  type CallExpr,
  disjoinExpr,
  type Expr,
  linkedExpr,
  Op,
  type PredeclaredFunction,
  unifyExpr,
} from "../compile/program.js";
import { describeKinds, Kind, type Kinds } from "../data/kind.js";
import { byteLength } from "../data/text.js";
import { div, type Int, mod, quo, rem } from "../number/index.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import { type Builtin, CallError, type Operand } from "./builtin.js";
import type { Context } from "./context.js";
import { describe } from "./describe.js";
import type { Env } from "./env.js";
import { settle } from "./evaluate.js";
import { evaluateExpr, inlineNode } from "./expression.js";
import { interpolate } from "./interpolation.js";
import { fn, param, parameter } from "./library.js";
import { mismatch } from "./match.js";
import { Node, type Value } from "./node.js";
import { concrete, fieldsOf, kindsOf } from "./operand.js";
import { isRegularField } from "./required.js";

const builtins = new Map<PredeclaredFunction, Builtin>();

export function predeclared(name: PredeclaredFunction): Builtin {
  let builtin = builtins.get(name);
  if (builtin === undefined) {
    builtin = Object.assign(declare(name), { name, checksArguments: false, opensStruct: name.startsWith("match") });
    builtins.set(name, builtin);
  }
  return builtin;
}

const divisions = { div, mod, quo, rem } satisfies Record<string, (a: Int, b: Int) => Int>;

function declare(name: PredeclaredFunction): Builtin {
  switch (name) {
    case "len":
      return fn([parameter(Kind.String | Kind.Bytes | Kind.List | Kind.Struct, length)], Kind.Int, (size) => size);
    case "div":
    case "mod":
    case "quo":
    case "rem":
      return fn([param.integer, param.integer], Kind.Int, divisions[name]);
    case "matchN":
      return fn([param.schema, param.schema, param.list], Kind.Bool, matchN);
    case "matchIf":
      return fn([param.schema, param.schema, param.schema, param.schema], Kind.Bool, matchIf);
    case "validator":
      return fn(
        [param.schema, param.schema],
        Kind.Bool,
        (subject, schema) => mismatch(subject, schema, { concrete: false }) ?? true,
      );
    default:
      return fn([param.schema], Kind.Any, () => invalid(`${name} must be called by that name, with one argument`));
  }
}

function length(value: Operand): number {
  if (typeof value === "string") return byteLength(value);
  if (!(value instanceof Node)) return (value as Uint8Array).length;
  const fields = fieldsOf(value);
  if (fields.isList) return fields.elements.length;
  return fields.arcs.filter(isRegularField).length;
}

function matchN(subject: Node, count: Node, schemas: readonly Node[]): boolean {
  const failures = schemas
    .map((schema) => mismatch(subject, schema, { concrete: false }))
    .filter((failure) => failure !== undefined);
  const matched = schemas.length - failures.length;
  const fits = (matches: number): boolean => mismatch(matches, count, { concrete: false }) === undefined;
  if (fits(matched)) return true;
  const undecided = failures.filter((failure) => failure.incomplete);
  const mayYetFit = undecided.some((_, index) => fits(matched + index + 1));
  const closest = undecided[0] ?? failures[0];
  const why = matched === 0 && closest !== undefined ? ` (${closest.message})` : "";
  throw new CallError(`${matched} matched, expected ${describe(count)}${why}`, mayYetFit);
}

function matchIf(subject: Node, condition: Node, then: Node, otherwise: Node): true | Bottom {
  const schema = mismatch(subject, condition, { concrete: false }) === undefined ? then : otherwise;
  return mismatch(subject, schema, { concrete: false }) ?? true;
}

/** The functions that work on expressions and not on values. Undefined for the others. */
export function callSpecial(name: PredeclaredFunction, call: CallExpr, env: Env, context: Context): Value | undefined {
  const [argument] = call.args;
  if ((name === "closeAll" || name === "reclose") && argument === undefined) {
    return invalid(`error in call to __${name}: it may only be used when explicitopen is enabled`, call);
  }
  if (argument === undefined || call.args.length > 1) return undefined;
  switch (name) {
    case "close":
      return argument.op === Op.Struct
        ? inlineNode(argument, env, context)
        : composite(name, Kind.Struct, argument, env, context);
    case "closeAll":
    case "reclose":
      if (argument.op === Op.Struct || argument.op === Op.List || argument.op === Op.Call)
        return inlineNode(argument, env, context);
      return invalid(`error in call to __${name}: argument must be a struct or list literal`, call);
    case "and":
    case "or": {
      const list = composite(name, Kind.List, argument, env, context);
      if (list instanceof Bottom) return list;
      const operands = fieldsOf(list).elements.map((element) => linkedExpr(element, call));
      if (name === "and") return inlineNode(unifyExpr(operands, call.source, call.offset), env, context);
      return operands.length === 0
        ? incomplete("empty list in call to or", call)
        : inlineNode(disjoinExpr(operands, undefined, call), env, context);
    }
    case "error":
      return customError(argument, call, env, context);
    default:
      return undefined;
  }
}

function composite(name: string, kind: Kinds, argument: Expr, env: Env, context: Context): Node | Bottom {
  const node = inlineNode(argument, env, context);
  const operand = concrete(node, argument);
  // What a struct lacks to be complete may come from where it is unified.
  if (operand instanceof Bottom)
    return operand.incomplete && kind === Kind.Struct && settle(node).fields !== undefined ? node : operand;
  const kinds = kindsOf(operand === undefined ? node : operand);
  if ((kinds & kind) === 0) {
    return invalid(
      () =>
        `cannot use ${describe(node)} (type ${describeKinds(kinds)}) as ${describeKinds(kind)} in argument 1 to ${name}`,
      argument,
    );
  }
  if (!(operand instanceof Node))
    return incomplete(() => `error in call to ${name}: non-concrete value ${describe(node)}`, argument);
  return kind === Kind.Struct && operand.trial === undefined && operand === settle(node) ? node : operand;
}

function customError(argument: Expr, call: CallExpr, env: Env, context: Context): Bottom {
  const value =
    argument.op === Op.Interpolation ? interpolate(argument, env, context, true) : evaluateExpr(argument, env, context);
  const message = concrete(value, argument);
  if (message instanceof Bottom) return message;
  if (message === undefined)
    return incomplete(() => `error in call to error: non-concrete value ${describe(value)}`, argument);
  if (typeof message !== "string")
    return invalid(() => `cannot use ${describe(value)} as string in argument 1 to error`, argument);
  return Object.assign(invalid(message, call), { isCustom: true });
}
