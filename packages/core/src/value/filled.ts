/** `fillRequired` is for producing data. Validation asks a second value, which is made in the same way without it. */

import type { Diagnostic } from "../diagnostic/error.js";
import type { Field, FieldOptions, ValidateOptions } from "./basic-value.js";
import { type BuildOptions, valueOfData } from "./build.js";
import { fromPlain } from "./plain.js";
import { Value } from "./value.js";

/** Builds a value, and if it fills required fields, builds it again without that when it is first validated. */
export function validatingStrictly<Options extends BuildOptions>(
  options: Options,
  build: (options: Options) => Value,
): Value {
  const value = build(options);
  return options.fillRequired ? new FilledValue(value, () => build({ ...options, fillRequired: false })) : value;
}

/** The two share no node, since a node remembers its value. */
class FilledValue extends Value {
  private readonly buildStrict: () => Value;
  private built: Value | undefined;

  constructor({ node, world, path, exists }: Value, buildStrict: () => Value) {
    super(node, world, path, exists);
    this.buildStrict = buildStrict;
  }

  override diagnostics(options?: ValidateOptions): Diagnostic[] {
    return this.strict().diagnostics(options);
  }

  override lookup(path: string | readonly (string | number)[]): Value {
    return this.paired(super.lookup(path), (strict) => strict.lookup(path));
  }

  override unify(other: unknown): Value {
    // Data is read now, since its owner may change it before the strict value is built.
    const operand = other instanceof Value ? other : valueOfData(fromPlain(other));
    return this.paired(super.unify(operand), (strict) =>
      strict.unify(operand instanceof FilledValue ? operand.strict() : operand),
    );
  }

  override fields(options?: FieldOptions): Field[] {
    return super.fields(options).map((field) => ({
      ...field,
      value: this.paired(field.value, (strict) => strict.lookup(field.label)),
    }));
  }

  override elements(): Value[] {
    return super.elements().map((element, index) => this.paired(element, (strict) => strict.lookup([index])));
  }

  override elementType(): Value | undefined {
    const type = super.elementType();
    return type && this.paired(type, (strict) => strict.elementType());
  }

  override default(): Value | undefined {
    const chosen = super.default();
    return chosen && this.paired(chosen, (strict) => strict.default());
  }

  override dereference(): Value | undefined {
    const target = super.dereference();
    return target && this.paired(target, (strict) => strict.dereference());
  }

  override patterns(): { label: Value; value: Value }[] {
    return super.patterns().map(({ label, value }, index) => ({
      label: this.paired(label, (strict) => strict.patterns()[index]?.label),
      value: this.paired(value, (strict) => strict.patterns()[index]?.value),
    }));
  }

  override operands(): ReturnType<Value["operands"]> {
    const found = super.operands();
    const pair = (value: Value, index: number): Value =>
      this.paired(value, (strict) => strict.operands()?.values[index]);
    return found && { ...found, values: found.values.map(pair) };
  }

  private strict(): Value {
    this.built ??= this.buildStrict();
    return this.built;
  }

  /** Where the strict value lacks a part, its own errors say why. */
  private paired(part: Value, find: (strict: Value) => Value | undefined): Value {
    return new FilledValue(part, () => find(this.strict()) ?? this.strict());
  }
}
