import { type Data, DataList, DataStruct } from "../../../data/data.js";
import { byteLength } from "../../../data/text.js";
import { CallError, spend } from "../../../eval/library.js";
import { fail, TextBuilder, unsupported } from "../../support/guards.js";
import { goQuote } from "../../support/quote.js";
import { withoutStrays } from "../../support/stray-bytes.js";
import { show } from "./format-value.js";
import {
  type Action,
  type Body,
  type Command,
  type Control,
  checkDepth,
  type Invocation,
  type Jump,
  lineAt,
  type Operand,
  type Pipeline,
  type Span,
  type Template,
  type Term,
} from "./tree.js";
import { fieldOf, Integer, integerOf, isBig, isTrue, sortedEntries, typeOf, type Value } from "./values.js";

/** What the first command of a pipeline is piped. */
const NOTHING: unique symbol = Symbol();
type Piped = Value | typeof NOTHING;

interface Variable {
  readonly name: string;
  value: Value;
}

/** What a `range` goes over. */
interface Sequence {
  readonly length: number;
  /** Undefined if it has only elements. */
  readonly keyAt: ((index: number) => Value) | undefined;
  readonly elementAt: (index: number) => Value;
}

export function execute(template: Template, data: Data): string {
  const execution = new Execution(template);
  execution.run("", template.bodies.get("") as Body, data ?? undefined);
  return withoutStrays(execution.output.text);
}

const asInt = (index: number): Value => new Integer(index);

function sequenceOf(value: Value): Sequence | undefined {
  if (value instanceof DataList)
    return { length: value.items.length, keyAt: asInt, elementAt: (index) => value.items[index] };
  if (value instanceof DataStruct) {
    const entries = sortedEntries(value);
    return { length: entries.length, keyAt: (index) => entries[index]?.[0], elementAt: (index) => entries[index]?.[1] };
  }
  if (value instanceof Uint8Array)
    return { length: value.length, keyAt: asInt, elementAt: (index) => new Integer(value[index] as number, "uint8") };
  if (value === undefined) return { length: 0, keyAt: asInt, elementAt: asInt };
  const count = integerOf(value);
  const elementAt = (index: number): Value => (value instanceof Integer ? new Integer(index, value.type) : index);
  return count === undefined ? undefined : { length: Number(count), keyAt: undefined, elementAt };
}

class Execution {
  readonly output = new TextBuilder();
  private readonly template: Template;
  private name = "";
  private variables: Variable[] = [];
  private depth = 0;

  constructor(template: Template) {
    this.template = template;
  }

  run(name: string, body: Body, dot: Value): void {
    const { name: caller, variables } = this;
    this.name = name;
    this.variables = [{ name: "$", value: dot }];
    this.body(body, dot);
    this.name = caller;
    this.variables = variables;
  }

  private refuse({ start, end }: Span, message: string): never {
    const { text } = this.template;
    const column = byteLength(text.slice(text.lastIndexOf("\n", start) + 1, start));
    const place = `${lineAt(text, start)}:${column}`;
    return fail(`template: :${place}: executing ${goQuote(this.name)} at <${text.slice(start, end)}>: ${message}`);
  }

  private body(body: Body, dot: Value): Jump | undefined {
    checkDepth(++this.depth);
    spend(body.length + 1);
    let jump: Jump | undefined;
    for (let i = 0; i < body.length && jump === undefined; i++) {
      const item = body[i] as string | Action;
      if (typeof item === "string") this.output.add(item);
      else jump = this.action(item, dot);
    }
    this.depth--;
    return jump;
  }

  private action(action: Action, dot: Value): Jump | undefined {
    switch (action.kind) {
      case "print": {
        const value = this.pipeline(action.pipeline, dot);
        if (action.pipeline.variables.length === 0) this.output.add(value === undefined ? "<no value>" : show(value));
        return undefined;
      }
      case "template":
        this.invoke(action, dot);
        return undefined;
      case "break":
      case "continue":
        return action.kind;
      default:
        return this.control(action, dot);
    }
  }

  private invoke(invocation: Invocation, dot: Value): void {
    const { name, pipeline } = invocation;
    const body = this.template.bodies.get(name) ?? this.refuse(invocation, `template ${goQuote(name)} not defined`);
    this.run(name, body, pipeline && this.pipeline(pipeline, dot));
  }

  private control(control: Control, dot: Value): Jump | undefined {
    const outerVariables = this.variables.length;
    const value = this.pipeline(control.pipeline, dot);
    let jump: Jump | undefined;
    if (control.kind === "range") jump = this.range(control, value, dot);
    else if (isTrue(value)) jump = this.body(control.body, control.kind === "with" ? value : dot);
    else jump = this.body(control.otherwise, dot);
    this.forget(outerVariables);
    return jump;
  }

  private forget(count: number): void {
    while (this.variables.length > count) this.variables.pop();
  }

  private range({ pipeline, body, otherwise }: Control, value: Value, dot: Value): Jump | undefined {
    const { length, keyAt, elementAt } =
      sequenceOf(value) ?? this.refuse(pipeline, `range can't iterate over ${show(value)}`);
    const count = pipeline.variables.length;
    if (count > 1 && keyAt === undefined)
      this.refuse(pipeline, `can't use ${show(value)} to iterate over more than one variable`);
    // A `break` in the `else` ends only this range, though there has to be another around it.
    if (length <= 0) return this.body(otherwise, dot) === "continue" ? "continue" : undefined;
    spend(length);
    const variables = pipeline.assigns
      ? pipeline.variables.map((name) => this.variable(name, pipeline))
      : this.variables.slice(this.variables.length - count);
    const [elementVariable, keyVariable] = variables.reverse();
    const outerVariables = this.variables.length;
    for (let index = 0; index < length; index++) {
      const element = elementAt(index);
      if (keyVariable !== undefined) keyVariable.value = keyAt?.(index);
      if (elementVariable !== undefined) elementVariable.value = element;
      if (this.body(body, element) === "break") break;
      this.forget(outerVariables);
    }
    return undefined;
  }

  private variable(name: string, at: Span): Variable {
    return this.variables.findLast((each) => each.name === name) ?? this.refuse(at, `undefined variable: ${name}`);
  }

  private pipeline(pipeline: Pipeline, dot: Value): Value {
    const { commands, variables } = pipeline;
    let piped: Piped = NOTHING;
    for (let i = 0; i < commands.length; i++) piped = this.command(commands[i] as Command, dot, piped) ?? undefined;
    const value = piped as Value;
    for (let i = 0; i < variables.length; i++) {
      const name = variables[i] as string;
      if (pipeline.assigns) this.variable(name, pipeline).value = value;
      else this.variables.push({ name, value });
    }
    return value;
  }

  private command(command: Command, dot: Value, piped: Piped): Value {
    const { head, args } = command;
    const { term, fields } = head;
    const hasArguments = args.length > 0 || piped !== NOTHING;
    if (fields.length > 0) return this.operand(head, dot, hasArguments);
    if (term.kind === "function") return this.call(term, args, dot, piped, command);
    if (hasArguments) this.refuse(head, "can't give argument to non-function");
    if (term.kind === "constant" && term.value === undefined) this.refuse(head, "nil is not a command");
    return this.term(head, dot);
  }

  private operand(operand: Operand, dot: Value, hasArguments = false): Value {
    const { fields } = operand;
    let value = this.term(operand, dot);
    for (let i = 0; i < fields.length && value !== undefined; i++) {
      const name = fields[i] as string;
      if (!(value instanceof DataStruct)) this.refuseField(operand, value, name);
      if (hasArguments && i === fields.length - 1) this.refuse(operand, `${name} is not a method but has arguments`);
      value = fieldOf(value, name);
    }
    return value;
  }

  private refuseField(operand: Operand, receiver: Value, name: string): never {
    if (receiver === null) this.refuse(operand, `nil pointer evaluating interface {}.${name}`);
    if (isBig(receiver) && /^[A-Z]/.test(name)) unsupported(`the method ${name} of a large int in a template`);
    return this.refuse(operand, `can't evaluate field ${name} in type ${typeOf(receiver)}`);
  }

  private term(operand: Operand, dot: Value): Value {
    const { term } = operand;
    switch (term.kind) {
      case "dot":
        return dot;
      case "constant":
        return term.value;
      case "variable":
        return this.variable(term.name, operand).value;
      case "function":
        return this.call(term, [], dot, NOTHING, operand);
      case "parentheses":
        return this.pipeline(term.pipeline, dot);
      case "overflow":
        return this.refuse(operand, "the constant overflows int");
    }
  }

  private call(
    { name, callee }: Extract<Term, { kind: "function" }>,
    args: readonly Operand[],
    dot: Value,
    piped: Piped,
    at: Span,
  ): Value {
    const { arity, isVariadic, stopsAt } = callee;
    const count = args.length + (piped === NOTHING ? 0 : 1);
    if (isVariadic ? count < arity : count !== arity)
      this.refuse(at, `wrong number of args for ${name}: want ${isVariadic ? "at least " : ""}${arity} got ${count}`);
    const values: Value[] = [];
    for (const argument of args) {
      const value = this.operand(argument, dot);
      if (stopsAt !== undefined && isTrue(value) === stopsAt) return value;
      values.push(value);
    }
    if (piped !== NOTHING) values.push(piped);
    try {
      return callee.run(values);
    } catch (error) {
      if (error instanceof CallError) this.refuse(at, `error calling ${name}: ${error.reason}`);
      throw error;
    }
  }
}
