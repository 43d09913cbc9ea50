import { dataExpr, nowhere } from "../compile/data.js";
import { isDefinition, isHidden, type Label, labelName, labelText } from "../compile/label.js";
import { type Expr, linkedExpr, Presence } from "../compile/program.js";
import type { Data } from "../data/data.js";
import { Kind, type KindName, kindNames } from "../data/kind.js";
import { CueError, type Diagnostic } from "../diagnostic/error.js";
import { type Limits, withLimits } from "../diagnostic/limits.js";
import { aBoolean, checkArgument, checkOptions } from "../diagnostic/options.js";
import type { Position } from "../diagnostic/source.js";
import { Bottom, incomplete } from "../eval/bottom.js";
import { Builtin } from "../eval/builtin.js";
import { isClosed } from "../eval/closedness.js";
import { conjunctsOf } from "../eval/constraints.js";
import { plainContext } from "../eval/context.js";
import { diagnose, pathOf } from "../eval/diagnose.js";
import { emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { isData } from "../eval/export.js";
import { Fields } from "../eval/fields.js";
import { run, type Session } from "../eval/machine.js";
import { Conjunct, Flag, Node } from "../eval/node.js";
import { kindsOf } from "../eval/operand.js";
import { Disjunction, isAtom } from "../eval/scalar.js";
import { errorsOfSelections } from "../eval/selections.js";
import { streamData } from "../eval/stream.js";
import { errorsOf, gravest } from "../eval/validate.js";
import { type AttributeArgument, docComments, parseAttribute } from "../syntax/index.js";
import { aPath, isDefinitionLabel, parsePath } from "./path.js";
import { fromPlain, toJsonData, toPlain } from "./plain.js";
import {
  allFields,
  declarationsOf,
  fieldNode,
  fieldsWithin,
  nodeOfValue,
  operandNodes,
  patternNodes,
  referenceTarget,
  tailNode,
} from "./schema.js";
import { isComputed, isConditional, kindsAsWritten } from "./written.js";

export interface Field {
  /** Without quotes: `isbn-13`, `#Book`. */
  readonly name: string;
  /** As CUE writes it: `"isbn-13"`, `#Book`. */
  readonly label: string;
  readonly type: "regular" | "optional" | "required";
  readonly isDefinition: boolean;
  readonly isHidden: boolean;
  readonly value: Value;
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

export interface Attribute {
  readonly name: string;
  /** What stands between the parentheses. */
  readonly text: string;
  readonly args: readonly AttributeArgument[];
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

/** A CUE value. It never changes, and its parts are evaluated when they are first asked for. */
export class Value {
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
  lookup(path: string | readonly (string | number)[]): Value {
    checkArgument("a path", path, aPath);
    const labels = typeof path === "string" ? parsePath(path, this.world.packageId) : path;
    return this.run(() => labels.reduce((value: Value, label) => value.step(label), this));
  }

  /** This value and another, or plain data, as one. A conflict shows when the result is validated or decoded. */
  unify(other: unknown): Value {
    const operand = other instanceof Value ? other.asExpr() : dataExpr(fromPlain(other), nowhere.source, 0, false);
    const world = other instanceof Value && this.world.packageId === "" ? other.world : this.world;
    // What the result selects is its own, or a schema would carry the errors of one use into the next.
    return valueOfExprs([this.asExpr(), operand], { ...world, selections: [...world.selections] });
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

  /** The kinds that it may still take: none for an error, and all for `_`. */
  get kinds(): KindName[] {
    return this.run(() => {
      const { value, fields } = settle(this.node);
      // A function that stands alone, such as `time.Time`, validates its one argument.
      if (value instanceof Builtin) return kindNames(value.parameters[0]?.kinds ?? Kind.None);
      if (!(value instanceof Bottom && value.incomplete)) return kindNames(kindsOf(value));
      // A struct is one even if some of its fields cannot be computed yet.
      return kindNames(fields === undefined ? kindsAsWritten(this.node) : kindsOf(fields));
    });
  }

  /** Whether it is a single scalar, a struct or a list. What those hold need not be concrete. */
  get isConcrete(): boolean {
    const { value } = this.run(() => settle(this.node));
    return isAtom(value) || value instanceof Fields;
  }

  /** Whether an operator, a call or a comprehension takes part, so that other data may give it another value. */
  get isComputed(): boolean {
    return this.run(() => isComputed(this.node));
  }

  /** Whether it is a field that only comprehensions and computed labels declare, so that other data may remove it. */
  get isConditional(): boolean {
    return this.run(() => isConditional(this.node));
  }

  /** Whether it is a struct that allows only the fields that it declares. */
  get isClosed(): boolean {
    if (this.withFields((fields) => fields.isList) !== false) return false;
    // A node that shares an open struct, as `#X: X` does, shows that it is closed only when something joins it.
    return (this.withFields(isClosed) || this.unify({}).withFields(isClosed)) ?? false;
  }

  /** Where it is first declared. */
  get position(): Position | undefined {
    const [first] = this.run(() => conjunctsOf(this.node));
    const at = first?.declaration ?? first?.expr;
    return at === undefined || at.source === nowhere.source ? undefined : at.source.position(at.offset);
  }

  /** Its default, if it has exactly one. */
  default(): Value | undefined {
    const { value } = this.run(() => settle(this.node));
    const [only, ...others] = value instanceof Disjunction ? value.preferred : [];
    return only === undefined || others.length > 0 ? undefined : this.here(nodeOfValue(only.value, this.node));
  }

  /** The fields of a struct, in field order. */
  fields(options: FieldOptions = {}): Field[] {
    checkOptions(options, { optional: aBoolean, definitions: aBoolean, hidden: aBoolean });
    const { optional, definitions, hidden } = options;
    const arcs = this.withFields(allFields) ?? [];
    return arcs
      .map((arc): Field => {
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

  elements(): Value[] {
    return this.withFields((fields) => fields.elements.map((element) => this.child(element))) ?? [];
  }

  /** The type of the further elements of an open list. */
  elementType(): Value | undefined {
    const tail = this.withFields(tailNode);
    return tail && this.child(tail);
  }

  /** The pattern constraints of a struct, `[label]: value`. */
  patterns(): { label: Value; value: Value }[] {
    return (this.withFields(patternNodes) ?? []).map(({ label, value }) => ({
      label: this.here(label),
      value: this.here(value),
    }));
  }

  /** The path that it refers to, if it is nothing but a reference. That of an imported value starts at its package. */
  reference(): readonly (string | number)[] | undefined {
    return this.dereference()?.path;
  }

  /** The value that it refers to, if it is nothing but a reference. */
  dereference(): Value | undefined {
    const target = this.run(() => referenceTarget(this.node));
    return target && new Value(target, this.world, pathOf(target));
  }

  /** The operands of a `|` or `&`. Several declarations of one field count as `&`. */
  operands(): { operator: "|" | "&"; values: Value[] } | undefined {
    const found = this.run(() => operandNodes(this.node));
    return found && { operator: found.operator, values: found.nodes.map((node) => this.here(node)) };
  }

  /** The doc comments of the field, one for each declaration that has one. */
  docs(): string[] {
    return [
      ...new Set(this.run(() => declarationsOf(this.node)).flatMap(({ source, field }) => docComments(source, field))),
    ];
  }

  /** The attributes of the field, or those of one name. */
  attributes(name?: string): Attribute[] {
    const all = this.run(() => declarationsOf(this.node)).flatMap(({ field }) => field.attributes);
    const distinct = new Map(
      all.filter((each) => name === undefined || each.name === name).map((each) => [`${each.name}(${each.body}`, each]),
    );
    return Array.from(distinct.values(), (each) => ({ name: each.name, text: each.body, args: parseAttribute(each) }));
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

  private withFields<T>(read: (fields: Fields) => T): T | undefined {
    return this.run(() => {
      const fields = fieldsWithin(this.node);
      return fields && read(fields);
    });
  }

  private here(node: Node): Value {
    return new Value(node, this.world, this.path);
  }

  private child(node: Node, exists = true): Value {
    const label = node.label as Label;
    return new Value(node, this.world, [...this.path, typeof label === "string" ? labelText(label) : label], exists);
  }

  private step(label: Label): Value {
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

/** @internal The unification of some expressions that refer to nothing. */
export function valueOfExprs(exprs: readonly Expr[], world: World): Value {
  return new Value(
    new Node(
      undefined,
      undefined,
      exprs.map((expr) => new Conjunct(expr, emptyEnv, plainContext)),
    ),
    world,
  );
}
