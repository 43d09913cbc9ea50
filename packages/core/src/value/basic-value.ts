import { dataExpr, nowhere } from "../compile/data.js";
import { isDefinition, isHidden, type Label, labelName, labelText } from "../compile/label.js";
import { type Expr, linkedExpr, Presence } from "../compile/program.js";
import type { Data } from "../data/data.js";
import { CueError, type Diagnostic } from "../diagnostic/error.js";
import { type Limits, withLimits } from "../diagnostic/limits.js";
import { aBoolean, checkArgument, checkOptions } from "../diagnostic/options.js";
import { Bottom, incomplete } from "../eval/bottom.js";
import { plainContext } from "../eval/context.js";
import { diagnose } from "../eval/diagnose.js";
import { emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { isData } from "../eval/export.js";
import type { Fields } from "../eval/fields.js";
import { run, type Session } from "../eval/machine.js";
import { Conjunct, Flag, Node } from "../eval/node.js";
import { Disjunction } from "../eval/scalar.js";
import { errorsOfSelections } from "../eval/selections.js";
import { streamData } from "../eval/stream.js";
import { errorsOf, gravest } from "../eval/validate.js";
import { aPath, isDefinitionLabel, parsePath } from "./path.js";
import { fromPlain, toJsonData, toPlain } from "./plain.js";
import { allFields, fieldNode, fieldsWithin, nodeOfValue } from "./schema.js";
import type { Value } from "./value.js";

export interface Field<V = Value> {
  /** Without quotes: `isbn-13`, `#Book`. */
  readonly name: string;
  /** As CUE writes it: `"isbn-13"`, `#Book`. */
  readonly label: string;
  readonly type: "regular" | "optional" | "required";
  readonly isDefinition: boolean;
  readonly isHidden: boolean;
  readonly value: V;
}

/** Which fields to list besides the regular and required ones. */
export interface FieldOptions {
  readonly optional?: boolean | undefined;
  readonly definitions?: boolean | undefined;
  readonly hidden?: boolean | undefined;
}

export interface ValidateOptions {
  /** Also require every regular field to be concrete and every required field to be present. */
  readonly concrete?: boolean | undefined;
}

/** @internal What the values that come from one package have in common. */
export interface World extends Session {
  readonly packageId: string;
  /** Those of the request, which outlast it because evaluation is lazy. */
  readonly limits?: Partial<Limits> | undefined;
}

const fieldTypes = {
  [Presence.Regular]: "regular",
  [Presence.Required]: "required",
  [Presence.Optional]: "optional",
} as const;

/** The part of `Value` that checks data and reads results. A validator in a browser carries no more. */
export abstract class BasicValue<V extends BasicValue<V>> {
  /** @internal */
  readonly node: Node;
  /** @internal */
  readonly world: World;
  /** The way here from the top, with labels as CUE writes them and list indices as numbers. */
  readonly path: readonly (string | number)[];
  /** False for the result of looking up a field that is not there. */
  readonly exists: boolean;

  /** @internal */
  constructor(node: Node, world: World, path: readonly (string | number)[] = [], exists = true) {
    this.node = node;
    this.world = world;
    this.path = path;
    this.exists = exists;
  }

  /** The value at a path such as `a."b-c"[0].#D`. An array holds the plain names of regular fields, and indices. */
  lookup(path: string | readonly (string | number)[]): V {
    checkArgument("a path", path, aPath);
    const labels = typeof path === "string" ? parsePath(path, this.world.packageId) : path;
    return this.run(() => labels.reduce((value: BasicValue<V>, label) => value.step(label), this) as V);
  }

  /** This value and another, or plain data, as one. A conflict shows when the result is validated or decoded. */
  unify(other: unknown): V {
    const operand = other instanceof BasicValue ? other.asExpr() : dataExpr(fromPlain(other), nowhere.source, 0, false);
    const world = other instanceof BasicValue && this.world.packageId === "" ? other.world : this.world;
    // What the result selects is its own, or a schema would carry the errors of one use into the next.
    return this.create(nodeOfExprs([this.asExpr(), operand]), { ...world, selections: [...world.selections] });
  }

  /** Throws a `CueError` with all that is wrong. */
  validate(options?: ValidateOptions): void {
    const diagnostics = this.diagnostics(options);
    if (diagnostics.length > 0) throw new CueError(diagnostics);
  }

  /** All that is wrong, if anything. */
  diagnostics(options: ValidateOptions = {}): Diagnostic[] {
    checkOptions(options, { concrete: aBoolean });
    const { concrete } = options;
    return this.run(() => {
      const isFine = concrete && isData(this.node);
      return diagnose([
        ...(isFine ? [] : errorsOf(this.node, concrete ? "concrete" : "consistent")),
        ...errorsOfSelections(this.node),
      ]);
    });
  }

  /** Plain data. Integers beyond 2^53 are BigInts and bytes are a Uint8Array. Throws unless it is all concrete. */
  decode<Plain = unknown>(): Plain {
    return toPlain(this.toData()) as Plain;
  }

  /** For `JSON.stringify`: the data, with bytes in base64. Throws for a number that is too large for JavaScript. */
  toJSON(): unknown {
    return toJsonData(this.decode(), (_, path) => {
      const message = "the number is too large for JSON.stringify";
      const hint = "render keeps every digit";
      throw new CueError([{ code: "encode", message, path: this.lookup(path).path, positions: [], hint }]);
    });
  }

  /** @internal Concrete data in field order, which can depend on the format. Throws a `CueError` with every error. */
  toData(format?: string): Data {
    return this.run(() => {
      const data = streamData(this.node, format === "yaml" && !this.hasAlternatives ? Flag.OrderedForYaml : 0);
      const errors = data instanceof Bottom ? errorsOf(this.node, "concrete") : [];
      if (data instanceof Bottom && errors.length === 0) errors.push(data);
      if (this.node.parent !== undefined || this.path.length > 0) errors.push(...errorsOfSelections(this.node));
      if (errors.length > 0) throw new CueError(diagnose(gravest(errors)));
      return data as Data;
    });
  }

  /** The fields of a struct, in field order. */
  fields(options: FieldOptions = {}): Field<V>[] {
    checkOptions(options, { optional: aBoolean, definitions: aBoolean, hidden: aBoolean });
    const { optional, definitions, hidden } = options;
    const arcs = this.withFields(allFields) ?? [];
    return arcs
      .map((arc): Field<V> => {
        const label = arc.label as string;
        const names = { name: labelName(label), label: labelText(label), type: fieldTypes[arc.presence] };
        return { ...names, isDefinition: isDefinition(label), isHidden: isHidden(label), value: this.child(arc) };
      })
      .filter(
        (field) =>
          (optional || field.type !== "optional") &&
          (definitions || !field.isDefinition) &&
          (hidden || !field.isHidden),
      );
  }

  elements(): V[] {
    return this.withFields((fields) => fields.elements.map((element) => this.child(element))) ?? [];
  }

  /** @internal */
  asExpr(): Expr {
    // The path may lead through a definition to a node that it shares with a regular field.
    const closes = (this.node.flags & Flag.InDefinition) !== 0 || this.path.some(isDefinitionLabel);
    return linkedExpr(this.node, nowhere, closes);
  }

  /** @internal */
  run<T>(work: () => T): T {
    const { world } = this;
    return world.limits === undefined ? run(world, work) : withLimits(world.limits, () => run(world, work));
  }

  private get hasAlternatives(): boolean {
    return settle(this.node).value instanceof Disjunction;
  }

  /** @internal */
  protected withFields<T>(read: (fields: Fields) => T): T | undefined {
    return this.run(() => {
      const fields = fieldsWithin(this.node);
      return fields && read(fields);
    });
  }

  /** @internal */
  protected child(node: Node, exists = true): V {
    const label = node.label as Label;
    return this.create(node, this.world, [...this.path, typeof label === "string" ? labelText(label) : label], exists);
  }

  /** @internal */
  protected abstract create(node: Node, world: World, path?: readonly (string | number)[], exists?: boolean): V;

  private step(label: Label): V {
    const fields = fieldsWithin(this.node);
    const found = fields && (typeof label === "string" ? fieldNode(fields, label) : fields.elements[label]);
    if (found !== undefined) return this.child(found);
    const { value } = settle(this.node);
    const missing = new Node(this.node, label, []);
    const error =
      value instanceof Bottom
        ? value
        : Object.assign(incomplete("field not found").of(missing), { incomplete: false, code: "invalid" });
    return this.child(nodeOfValue(error, missing), false);
  }
}

/** @internal */
export function nodeOfExprs(exprs: readonly Expr[]): Node {
  const conjuncts = exprs.map((expr) => new Conjunct(expr, emptyEnv, plainContext));
  return new Node(undefined, undefined, conjuncts);
}
