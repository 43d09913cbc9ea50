import { nowhere } from "../compile/data.js";
import type { Expr } from "../compile/program.js";
import { Kind, type KindName, kindNames } from "../data/kind.js";
import type { Position } from "../diagnostic/source.js";
import { Bottom } from "../eval/bottom.js";
import { Builtin } from "../eval/builtin.js";
import { isClosed } from "../eval/closedness.js";
import { conjunctsOf } from "../eval/constraints.js";
import { pathOf } from "../eval/diagnose.js";
import { settle } from "../eval/evaluate.js";
import { Fields } from "../eval/fields.js";
import type { Node } from "../eval/node.js";
import { kindsOf } from "../eval/operand.js";
import { Disjunction, isAtom } from "../eval/scalar.js";
import { type AttributeArgument, docComments, parseAttribute } from "../syntax/index.js";
import { BasicValue, nodeOfExprs, type World } from "./basic-value.js";
import { declarationsOf, nodeOfValue, operandNodes, patternNodes, referenceTarget, tailNode } from "./schema.js";
import { isComputed, isConditional, kindsAsWritten } from "./written.js";

export interface Attribute {
  readonly name: string;
  /** What stands between the parentheses. */
  readonly text: string;
  readonly args: readonly AttributeArgument[];
}

/** A CUE value. It never changes, and its parts are evaluated when they are first asked for. */
export class Value extends BasicValue<Value> {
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
  protected create(node: Node, world: World, path?: Value["path"], exists?: boolean): Value {
    return new Value(node, world, path, exists);
  }

  private here(node: Node): Value {
    return new Value(node, this.world, this.path);
  }
}

/** @internal The unification of some expressions that refer to nothing. */
export function valueOfExprs(exprs: readonly Expr[], world: World): Value {
  return new Value(nodeOfExprs(exprs), world);
}
