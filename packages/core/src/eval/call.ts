/** Calls of builtins, and their use as validators. */
import { dataExpr } from "../compile/data.js";
import { type CallExpr, type Expr, fieldsExpr, linkedExpr, listExpr, Op, Shape } from "../compile/program.js";
import type { Data } from "../data/data.js";
import { describeKinds, Kind } from "../data/kind.js";
import type { Location } from "../diagnostic/source.js";
import { NumberError } from "../number/index.js";
import { RegexpError } from "../regexp/index.js";
import { Bottom, graver, incomplete, invalid } from "./bottom.js";
import { Builtin, CallError, type Operand, type Parameter, type Result, Unsatisfied } from "./builtin.js";
import type { Context } from "./context.js";
import { describe, describeCheck, describeExpr } from "./describe.js";
import { type Env, emptyEnv } from "./env.js";
import { evaluateExpr, inlineNode } from "./expression.js";
import { finalize } from "./finalize.js";
import { Group, GroupKind } from "./group.js";
import { Node, type Value } from "./node.js";
import { concrete, kindsOf, withDefault } from "./operand.js";
import { callSpecial } from "./predeclared.js";
import { Constraint, isAtom, type Validator } from "./scalar.js";

export function evaluateCall(expr: CallExpr, env: Env, context: Context): Value {
  const special = expr.callee.op === Op.Predeclared ? callSpecial(expr.callee.name, expr, env, context) : undefined;
  if (special !== undefined) return special;
  const callee = withDefault(evaluateExpr(expr.callee, env, context));
  if (!(callee instanceof Builtin)) return notCallable(callee, expr);
  if (expr.callee.op !== Op.Predeclared && (callee.name === "and" || callee.name === "or" || callee.name === "close")) {
    const renamed = callSpecial(callee.name, expr, env, context);
    if (renamed !== undefined) return callee.name === "close" ? closed(renamed, expr, env, context) : renamed;
  }

  const { parameters } = callee;
  const count = expr.args.length;
  const isValidator =
    callee.result === Kind.Bool && count === parameters.length - 1 && parameters[count]?.fallback === undefined;
  if (
    count > parameters.length ||
    (!isValidator &&
      count < parameters.length &&
      parameters.slice(count).some(({ fallback }) => fallback === undefined))
  ) {
    const amount = count > parameters.length ? "too many" : "not enough";
    return invalid(`${amount} arguments in call to ${callee.name} (have ${count}, want ${parameters.length})`, expr);
  }
  const first = isValidator ? 1 : 0;
  const args = new Array<Operand>(parameters.length - first);
  let failure: Bottom | undefined;
  for (let index = 0; index < args.length; index++) {
    const argument = argumentOf(callee, first + index, expr.args[index], env, context);
    if (typeof argument === "object" && argument instanceof Bottom) failure = graver(failure, argument);
    else args[index] = argument;
  }
  if (failure !== undefined) return failure;
  if (isValidator) return validatorOf(callee, args, expr);
  const result = invoke(callee, args);
  if (typeof result !== "object") return result;
  if (result instanceof Unsatisfied) return false;
  return result instanceof CallError ? failedCall(callee, result, expr) : resultValue(result, expr, context);
}

function failedCall(callee: Builtin, result: CallError, expr: CallExpr): Bottom {
  const { reason } = result;
  const message = (): string =>
    `error in call to ${callee.name}: ${typeof reason === "string" ? reason : reason.message}`;
  if (reason instanceof Bottom) return reason.incomplete ? new Bottom(reason.code, true, message, expr) : reason;
  return (result.incomplete ? incomplete : invalid)(message, expr);
}

/** `close` acts where it is written by that name, so under another name it is written anew. */
function closed(struct: Value, call: CallExpr, env: Env, context: Context): Value {
  const callee: Expr = {
    op: Op.Predeclared,
    shape: Shape.Unknown,
    source: call.source,
    offset: call.offset,
    name: "close",
  };
  return struct instanceof Bottom ? struct : inlineNode({ ...call, shape: Shape.Composite, callee }, env, context);
}

function notCallable(callee: Value, expr: CallExpr): Value {
  if (callee instanceof Bottom) {
    return callee.isAbsence && expr.callee.op === Op.Select && expr.callee.operand.op === Op.Let
      ? Object.assign(invalid(`cannot call non-function ${describeExpr(expr.callee)}: ${callee.message}`, expr), {
          hint: callee.hint,
        })
      : callee;
  }
  // A validator that is named without a call can still be called.
  if (callee instanceof Constraint && callee.checks[0]?.operator === "call" && expr.args.length === 0) return callee;
  const isOpen = callee instanceof Constraint && callee.kinds === Kind.Any;
  return (isOpen ? incomplete : invalid)(
    `cannot call ${isOpen ? "non-concrete value" : "non-function"} ${describeExpr(expr.callee)} (type ${describeKinds(kindsOf(callee))})`,
    expr,
  );
}

function argumentOf(
  builtin: Builtin,
  position: number,
  expr: Expr | undefined,
  env: Env,
  context: Context,
): Operand | Bottom {
  const parameter = builtin.parameters[position] as Parameter<unknown>;
  if (expr === undefined) return parameter.fallback ?? null;
  if (parameter.isSchema) return inlineNode(expr, env, context);
  const value = evaluateExpr(expr, env, context);
  const operand = concrete(value, expr);
  if (typeof operand === "string" && parameter.kinds & Kind.String) return operand;
  if (operand instanceof Bottom) return operand;
  const kinds = kindsOf(operand === undefined ? value : operand);
  if ((kinds & parameter.kinds) === 0) {
    const where = `argument ${position + 1} to ${builtin.name}`;
    return invalid(
      () =>
        `cannot use ${describe(value)} (type ${describeKinds(kinds)}) as ${describeKinds(parameter.kinds)} in ${where}`,
      expr,
    );
  }
  if (operand === undefined)
    return incomplete(() => `error in call to ${builtin.name}: non-concrete value ${describe(value)}`, expr);
  return operand instanceof Node && builtin.checksArguments ? (finalize(operand) ?? operand) : operand;
}

function invoke(builtin: Builtin, args: readonly Operand[]): Result | CallError {
  try {
    const { parameters } = builtin;
    const converted = new Array<unknown>(parameters.length);
    for (let i = 0; i < converted.length; i++)
      converted[i] = (parameters[i] as Parameter<unknown>).convert(args[i] as Operand);
    const result = builtin.run(...(converted as never[]));
    return typeof result === "object" && result instanceof Bottom ? new CallError(result) : result;
  } catch (error) {
    if (error instanceof CallError) return error;
    if (error instanceof NumberError || error instanceof RegexpError) return new CallError(error.message);
    throw error;
  }
}

function resultValue(result: Result, at: Location, context: Context): Value {
  return isAtom(result) || result instanceof Node ? result : inlineNode(resultExpr(result, at), emptyEnv, context);
}

function resultExpr(result: Result, at: Location): Expr {
  if (result instanceof Node || result instanceof Bottom) return linkedExpr(result, at);
  if (Array.isArray(result))
    return listExpr(
      (result as readonly Result[]).map((item) => resultExpr(item, at)),
      at,
    );
  if (result instanceof Map)
    return fieldsExpr(
      Array.from(result, ([key, item]) => [key, resultExpr(item, at)] as const),
      at,
    );
  // Data that a builtin decoded may have a key twice.
  return dataExpr(
    result as Data,
    at.source,
    at.offset,
    typeof result === "object" && result !== null && "origin" in result && result.origin !== undefined,
  );
}

function validatorOf(builtin: Builtin, args: readonly Operand[], at: Location): Constraint {
  const { kinds } = builtin.parameters[0] as Parameter<unknown>;
  return new Constraint(kinds, undefined, undefined, [{ operator: "call", builtin, args, at }]);
}

/** A function from one argument to bool is a validator even when it is not called. */
export function asValidator(builtin: Builtin, at: Location): Constraint | undefined {
  return builtin.result === Kind.Bool && builtin.parameters.length === 1 ? validatorOf(builtin, [], at) : undefined;
}

export function runValidator(validator: Validator, subject: Operand): Bottom | undefined {
  const { builtin, args, at } = validator;
  const wantsNode = builtin.parameters[0]?.isSchema === true && !(subject instanceof Node);
  const first = wantsNode ? inlineNode(linkedExpr(subject, at), emptyEnv, emptyEnv.context) : subject;
  const result = invoke(builtin, [first, ...args]);
  if (result === true) return undefined;
  const reason = result instanceof CallError ? result.reason : undefined;
  const isIncomplete = reason instanceof Bottom ? reason.incomplete : result instanceof CallError && result.incomplete;
  const error = new Bottom(
    "conflict",
    isIncomplete,
    () => {
      const why = reason === undefined ? "" : `: ${typeof reason === "string" ? reason : reason.message}`;
      return `invalid value ${describe(subject)} (does not satisfy ${describeCheck(validator)})${why}`;
    },
    at,
  );
  if (reason instanceof Bottom) error.detail = reason;
  return error;
}

/** The context for the result of a call, which `close` closes. */
export function closingCall(expr: Expr, context: Context, node: Node): Context {
  const name = expr.op === Op.Call && expr.callee.op === Op.Predeclared ? expr.callee.name : undefined;
  if (name !== "close" && name !== "closeAll") return context;
  return context.within(new Group(name === "close" ? GroupKind.Close : GroupKind.Definition, context.group, node));
}
