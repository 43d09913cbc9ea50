/** Adds to a value at given places, as a workflow does with the results of its tasks. */
import { nowhere } from "../compile/data.js";
import { isRegular, type Label } from "../compile/label.js";
import {
  atomExpr,
  Decl,
  type Expr,
  type Field,
  fieldsExpr,
  listExpr,
  type Pattern,
  Presence,
  typeExpr,
  unifyExpr,
} from "../compile/program.js";
import { Kind } from "../data/kind.js";
import type { Diagnostic } from "../diagnostic/error.js";
import { Bottom } from "../eval/bottom.js";
import { conjunctsOf } from "../eval/constraints.js";
import { plainContext } from "../eval/context.js";
import { diagnose, pathOf } from "../eval/diagnose.js";
import { emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { Conjunct, labelsOf, Node } from "../eval/node.js";
import { fieldsWithin } from "./schema.js";
import { Value } from "./value.js";

/** @internal The way to a value from the top. Unlike a path, it tells the hidden fields of packages apart. */
export type Place = readonly Label[];

const { source, offset } = nowhere;
const anything = typeExpr(Kind.Any, source, offset);

/** @internal The outermost value that holds this one as a field or an element, and its place there. */
export function locate(value: Value): { top: Value; place: Place } {
  const place: Label[] = [];
  let { node } = value;
  for (; node.label !== undefined && isHeld(node); node = (node.parent as Node).origin) place.unshift(node.label);
  return { top: place.length === 0 ? value : new Value(node, value.world, pathOf(node)), place };
}

function isHeld(node: Node): boolean {
  const { label, parent } = node;
  return (typeof label === "number" ? parent?.fields?.elements[label] : parent?.fields?.find(label ?? "")) === node;
}

/** @internal The label of a field or an element. */
export function labelOf(value: Value): Label {
  return value.node.label as Label;
}

/** @internal Whether the value at a place, or its fields, are merely those of another place that it refers to. */
export function isBorrowed(value: Value, place: Place): boolean {
  const holder = value.run(() => fieldsWithin(value.node)?.node) ?? value.node;
  const own = labelsOf(holder);
  return (
    holder.origin !== value.node.origin ||
    own.length !== place.length ||
    own.some((label, index) => label !== place[index])
  );
}

/** @internal Why it is not yet known what a value is or which fields it has, if that is so. */
export function incompleteness(value: Value): Diagnostic[] {
  return value.run(() => {
    const outcome = settle(value.node).value;
    return outcome instanceof Bottom ? diagnose([outcome]) : [];
  });
}

/**
 * @internal What is to be unified with a value and with its parts.
 * It acts as constraints do, so it neither keeps a field in being nor changes the order in which `for` meets fields.
 */
export class Fills {
  private readonly own: Expr[] = [];
  private readonly inner = new Map<Label, Fills>();

  add(place: Place, value: Value): void {
    this.at(place).own.push(value.asExpr());
  }

  /** Gives a borrowed value a node of its own, so that references to the two can be told apart. False if it has been. */
  separate(place: Place, value: Value): boolean {
    const { own } = this.at(place);
    if (own.length > 0) return false;
    const fields = value.run(() => fieldsWithin(value.node));
    own.push(fields === undefined ? anything : fields.isList ? openList([]) : fieldsExpr([], nowhere));
    return true;
  }

  /** A new value, which shares no evaluation with `top`. */
  applyTo(top: Value): Value {
    const exprs = this.exprs();
    if (exprs.length === 0) return top;
    const added = exprs.map((expr) => new Conjunct(expr, emptyEnv, plainContext));
    const node = new Node(undefined, undefined, [...top.run(() => conjunctsOf(top.node)), ...added]);
    return new Value(node, { ...top.world, selections: [] }, top.path);
  }

  private at(place: Place): Fills {
    return place.reduce((outer: Fills, label) => {
      const fills = outer.inner.get(label) ?? new Fills();
      outer.inner.set(label, fills);
      return fills;
    }, this);
  }

  private exprs(): Expr[] {
    const elements: Expr[] = [];
    const patterns: Pattern[] = [];
    const optionals = new Map<string, Field[]>();
    for (const [label, fills] of this.inner) {
      const value = unifyExpr(fills.exprs(), source, offset);
      const common = { source, offset, value, syntax: undefined };
      if (typeof label === "number") elements[label] = value;
      else if (isRegular(label)) patterns.push({ ...common, op: Decl.Pattern, label: atomExpr(label, source, offset) });
      else optionals.set(label, [{ ...common, op: Decl.Field, label, presence: Presence.Optional }]);
    }
    const declarations = [...patterns, ...[...optionals.values()].flat()];
    return [
      ...this.own,
      ...(elements.length > 0 ? [openList(Array.from(elements, (element) => element ?? anything))] : []),
      ...(declarations.length > 0 ? [{ ...fieldsExpr([], nowhere), declarations, patterns, optionals }] : []),
    ];
  }
}

function openList(elements: readonly Expr[]): Expr {
  return { ...listExpr(elements, nowhere), tail: anything };
}
