/** What a value refers to, found by walking its conjuncts. */
import { nowhere } from "../compile/data.js";
import type { Label } from "../compile/label.js";
import {
  type Comprehension,
  Decl,
  type Expr,
  isReference,
  type ListExpr,
  linkedExpr,
  Op,
  type Reference,
  Shape,
} from "../compile/program.js";
import { Bottom } from "../eval/bottom.js";
import { yieldsOf } from "../eval/comprehension.js";
import { conjunctsOf } from "../eval/constraints.js";
import { type Context, plainContext } from "../eval/context.js";
import { pathOf } from "../eval/diagnose.js";
import { Env, emptyEnv } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { evaluateExpr, inlineNode } from "../eval/expression.js";
import { Conjunct, labelsOf, Node } from "../eval/node.js";
import { concrete } from "../eval/operand.js";
import { Disjunction, isAtom } from "../eval/scalar.js";
import type { Place } from "./fills.js";
import { fieldsWithin } from "./schema.js";
import { Value } from "./value.js";

/** @internal The units that one unit refers to, or into, directly or by way of values that lie in no unit. */
export interface Referents<Unit> {
  readonly units: ReadonlySet<Unit>;
  /** Those that it is made from as a whole, as `b` in `a: b & {...}`. */
  readonly bases: ReadonlySet<Unit>;
  /** Each path that a reference names on the way, and the units that it leads to. */
  readonly routes: readonly { readonly path: Value["path"]; readonly units: ReadonlySet<Unit> }[];
}

/** @internal A value in which some parts, such as the tasks of a workflow, are units that refer to one another. */
export class Units<Unit> {
  private readonly top: Value;
  private readonly unitAt: (value: Value, place: Place) => Unit | undefined;
  private readonly owners = new Map<Node, Unit | undefined>();

  /** `unitAt` is not asked about what lies within a unit. */
  constructor(top: Value, unitAt: (value: Value, place: Place) => Unit | undefined) {
    this.top = top;
    this.unitAt = unitAt;
  }

  /** With `skipsConcrete`, a reference to a concrete scalar does not count. */
  referents(unit: Value, skipsConcrete: boolean): Referents<Unit> {
    return this.top.run(() => new Walk(this, unit.node, skipsConcrete).referents());
  }

  /** The unit at or above a node. A `let` or an operand is in none. */
  ownerOf({ origin: node }: Node): Unit | undefined {
    if (this.owners.has(node)) return this.owners.get(node);
    let owner: Unit | undefined;
    if (this.holds(node)) {
      owner = node.parent && this.ownerOf(node.parent);
      owner ??= this.unitAt(new Value(node, this.top.world, pathOf(node)), labelsOf(node));
    }
    this.owners.set(node, owner);
    return owner;
  }

  isImported(node: Node): boolean {
    let root = node;
    while (root.parent !== undefined) root = root.parent;
    return root.origin !== this.top.node && root.declared[0]?.expr.op === Op.Package;
  }

  private holds({ origin: node }: Node): boolean {
    return node === this.top.node || (node.label !== undefined && node.parent !== undefined && this.holds(node.parent));
  }
}

interface Scope {
  readonly env: Env;
  readonly context: Context;
}

/**
 * A reference that is a conjunct brings its target's literals to the node, so those are walked there, in their new
 * scope. Of the target itself only the conjuncts are followed. A clause that cannot be decided yet ends the walk of its
 * comprehension: what lies beyond shows once the units that it refers to have given their results.
 */
class Walk<Unit> {
  private readonly units: Units<Unit>;
  private readonly start: Node;
  private readonly self: Unit | undefined;
  private readonly skipsConcrete: boolean;
  private found = new Set<Unit>();
  private readonly bases = new Set<Unit>();
  private readonly routes = new Map<Node, Set<Unit>>();
  private readonly wholesDone = new Map<Node, Set<Unit>>();
  private readonly conjunctsDone = new Map<Node, Set<Unit>>();
  private readonly literalsDone = new Map<Node, Set<Unit>>();

  constructor(units: Units<Unit>, start: Node, skipsConcrete: boolean) {
    this.units = units;
    this.start = start;
    this.self = units.ownerOf(start);
    this.skipsConcrete = skipsConcrete;
  }

  referents(): Referents<Unit> {
    this.whole(this.start);
    const routes = Array.from(this.routes, ([node, units]) => ({ path: pathOf(node), units }));
    return { units: this.found, bases: this.bases, routes };
  }

  /** A node and all beneath it, apart from the units that it merely contains. */
  private whole(node: Node): void {
    this.once(this.wholesDone, node, () => {
      const isBase = node === this.start;
      this.conjuncts(node, isBase);
      this.literals(node, isBase);
      const { value, fields } = settle(node);
      const alternatives = value instanceof Disjunction ? value.alternatives.map((each) => each.value) : [];
      for (const part of [...(fields?.arcs ?? []), ...(fields?.elements ?? []), ...alternatives]) {
        if (part instanceof Node && this.mayEnter(part)) this.whole(part);
      }
    });
  }

  private conjuncts(node: Node, isBase: boolean): void {
    this.once(this.conjunctsDone, node, () => {
      for (const conjunct of conjunctsOf(node)) this.conjunct(conjunct.expr, conjunct, node, isBase);
    });
  }

  /** All that decides which fields a struct has. */
  private literals(node: Node, isBase: boolean): void {
    const holder = settle(node);
    if (!this.mayEnter(holder)) return;
    this.once(this.literalsDone, holder, () => {
      for (const env of holder.fields?.literals ?? []) {
        const scope = { env, context: env.context };
        for (const declaration of env.literal?.op === Op.Struct ? env.literal.declarations : []) {
          if (declaration.op === Decl.Embedding) this.conjunct(declaration.value, scope, holder, isBase);
          else if (declaration.op === Decl.Dynamic) this.operand(declaration.label, scope);
          else if (declaration.op === Decl.Comprehension) this.clauses(declaration, scope);
        }
      }
    });
  }

  private conjunct(expr: Expr, scope: Scope, node: Node, isBase: boolean): void {
    if (expr.shape === Shape.Constant) return;
    const { env, context } = scope;
    switch (expr.op) {
      case Op.Struct:
      case Op.Data:
      case Op.Package:
        break;
      case Op.List:
        this.list(expr, scope, node);
        break;
      case Op.Unify:
      case Op.Disjoin:
        for (const part of expr.op === Op.Unify ? expr.operands : expr.terms) {
          if (expr.op === Op.Disjoin && hasFailed(node) && !isBase) this.operand(part, scope);
          else this.conjunct(part, scope, node, isBase);
        }
        break;
      case Op.Open:
        this.conjunct(expr.operand, scope, node, isBase);
        break;
      case Op.Alias:
        this.conjunct(expr.body, { env: new Env(env, settle(node), context), context }, node, isBase);
        break;
      default:
        if (isReference(expr)) this.follow(expr, scope, isBase, (target) => this.conjuncts(target, isBase));
        else this.operand(expr, scope);
    }
  }

  private list({ elements }: ListExpr, scope: Scope, node: Node): void {
    for (const element of elements) {
      if (element.op === Decl.Comprehension) this.clauses(element, scope);
      else if (hasFailed(node)) this.operand(element, scope);
    }
  }

  private clauses(comprehension: Comprehension, { env, context }: Scope): void {
    const { clauses, body } = comprehension;
    for (const [index, clause] of clauses.entries()) {
      const rounds = yieldsOf(
        { ...comprehension, clauses: clauses.slice(0, index), fallback: undefined },
        env,
        context,
      );
      if (rounds instanceof Bottom) return;
      for (const round of rounds) this.operand(clause.expr ?? body, { env: round.env, context });
    }
  }

  private operand(expr: Expr, scope: Scope): void {
    if (expr.shape === Shape.Constant) return;
    const operands = operandsOf(expr);
    if (isReference(expr)) this.follow(expr, scope, false, (target) => this.whole(target));
    else if (operands === undefined) this.whole(inlineNode(expr, scope.env, scope.context, scope.env.node));
    else for (const operand of operands) this.operand(operand, scope);
  }

  private follow(reference: Reference, scope: Scope, isBase: boolean, enter: (target: Node) => void): void {
    const target = this.resolve(reference, scope);
    if (target === undefined || this.units.isImported(target)) return;
    const owner = this.units.ownerOf(target);
    // A choice such as `*env.HOME | "/"` may be concrete only because a field is not there yet.
    const mayChange = owner === undefined && conjunctsOf(target).some(({ expr }) => expr.op === Op.Disjoin);
    if (this.skipsConcrete && !mayChange && isAtom(settle(target).value)) return;
    const units = this.collect(new Set(), () => {
      if (owner === undefined) enter(target);
      else if (isBase && owner !== this.self && this.isUnit(target)) this.bases.add(owner);
      else if (owner !== this.self) this.found.add(owner);
    });
    if (units.size > 0 && target.label !== undefined) this.routes.set(target, units);
  }

  /** The node that an expression names, even if it does not exist yet. It walks what the way there depends on. */
  private resolve(expr: Expr, scope: Scope): Node | undefined {
    const { env, context } = scope;
    if (expr.op === Op.Optional) return this.resolve(expr.operand, scope);
    if (expr.op === Op.Select) return this.step(this.resolve(expr.operand, scope), expr.label);
    if (expr.op === Op.Index) {
      this.operand(expr.index, scope);
      const key = concrete(evaluateExpr(expr.index, env, context));
      const container = this.resolve(expr.operand, scope);
      return typeof key === "string" || typeof key === "number" ? this.step(container, key) : container;
    }
    if (!isReference(expr)) return inlineNode(expr, env, context, env.node);
    const target = evaluateExpr(expr, env, context);
    return target instanceof Node ? target : undefined;
  }

  private step(container: Node | undefined, label: Label): Node | undefined {
    if (container === undefined || this.units.isImported(container)) return undefined;
    const fields = fieldsWithin(container);
    const child = typeof label === "number" ? fields?.elements[label] : fields?.find(label);
    if (this.units.ownerOf(container) !== undefined) return child ?? new Node(container, label, []);
    this.conjuncts(container, false);
    if (child === undefined && fields === undefined) this.whole(container);
    else if (child === undefined || hasFailed(container)) this.literals(container, false);
    if (child === undefined || !this.units.isImported(child)) return child;
    // The container has merely borrowed it from elsewhere, but it has a place here all the same.
    return new Node(container, label, [new Conjunct(linkedExpr(child, nowhere), emptyEnv, plainContext)]);
  }

  private mayEnter(node: Node): boolean {
    return !this.units.isImported(node) && (this.units.ownerOf(node) ?? this.self) === this.self;
  }

  private isUnit(node: Node): boolean {
    return node.parent === undefined || this.units.ownerOf(node.parent) === undefined;
  }

  private once(done: Map<Node, Set<Unit>>, node: Node, walk: () => void): void {
    const known = done.get(node);
    const units = known ?? new Set();
    done.set(node, units);
    this.collect(units, known === undefined ? walk : () => undefined);
  }

  /** Notes in `units` too whatever `walk` finds. */
  private collect(units: Set<Unit>, walk: () => void): Set<Unit> {
    const outer = this.found;
    this.found = units;
    walk();
    this.found = outer;
    for (const unit of units) outer.add(unit);
    return units;
  }
}

function hasFailed(node: Node): boolean {
  return settle(node).value instanceof Bottom;
}

/** Undefined for an expression that is unified and not computed. */
function operandsOf(expr: Expr): readonly Expr[] | undefined {
  switch (expr.op) {
    case Op.Struct:
    case Op.List:
    case Op.Unify:
    case Op.Disjoin:
    case Op.Open:
    case Op.Alias:
      return undefined;
    case Op.Bound:
    case Op.Unary:
    case Op.Exists:
      return [expr.operand];
    case Op.Binary:
      return [expr.left, expr.right];
    case Op.Interpolation:
      return expr.operands;
    case Op.Call:
      return expr.args;
    case Op.Slice:
      return [expr.operand, expr.low, expr.high].filter((part) => part !== undefined);
    default:
      return [];
  }
}
