/** Which declarations make each part of a value, and which of them would do by itself. */
import { Decl, type Expr, isReference, Op, type StructExpr } from "../compile/program.js";
import type { Location, Source } from "../diagnostic/source.js";
import { Bottom } from "../eval/bottom.js";
import { conjunctsOf } from "../eval/constraints.js";
import type { Context } from "../eval/context.js";
import type { Env } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { evaluateExpr } from "../eval/expression.js";
import type { Fields } from "../eval/fields.js";
import { slotOf } from "../eval/lookup.js";
import { Conjunct, Flag, Node } from "../eval/node.js";
import { withDefault } from "../eval/operand.js";
import { Disjunction } from "../eval/scalar.js";
import type * as ast from "../syntax/index.js";
import { saysAll } from "./alike.js";
import { fieldNode, patternNodes } from "./schema.js";
import type { Value } from "./value.js";

/** @internal One conjunct of a site. */
export interface Contributor {
  /** Where its expression is written. */
  readonly at: Location;
  /** Absent for an element of a list, the type of further elements, and a `let`. */
  readonly field: ast.Field | undefined;
  /** Whether it is a regular field or an element, which a constraint or a term of a disjunction is not. */
  readonly creates: boolean;
  /** Whether it gives the whole value by itself, or has that for its default. */
  readonly suffices: boolean;
}

/** @internal A field, an element or a `let`, or what a constraint would impose on one. */
export interface Site {
  readonly contributors: readonly Contributor[];
  /** In an opaque site nothing suffices. It is at or beneath an embedding or an undecided choice of structs. */
  readonly kind: "scalar" | "empty" | "composite" | "opaque";
  readonly isInDefinition: boolean;
}

/** @internal Every site to which one of the sources contributes. */
export function sitesOf(top: Value, sources: ReadonlySet<Source>): Site[] {
  return top.run(() => {
    const survey = new Survey(sources);
    survey.within(top.node, false);
    return survey.sites;
  });
}

class Survey {
  readonly sites: Site[] = [];
  private readonly sources: ReadonlySet<Source>;
  /** Whether each node was last entered as an opaque one. */
  private readonly entered = new Map<Node, boolean>();
  /** A schema may be recursive, so each combination of constraints is looked at once. */
  private readonly templates = new Set<string>();
  private readonly numbers = new Map<Expr, number>();
  /** The values of the fields and elements in terms of disjunctions. They cannot stand in for what chose the term. */
  private readonly conditional = new Set<Expr>();
  private readonly searched = [new Set<Node>(), new Set<Node>()] as const;

  constructor(sources: ReadonlySet<Source>) {
    this.sources = sources;
  }

  private site(node: Node, isOpaque: boolean): void {
    const conjuncts = conjunctsOf(node);
    const { value } = settle(node);
    const opaque = isOpaque || embeds(node) || alternativesOf(node).length > 0;
    if (conjuncts.some(({ expr }) => this.sources.has(expr.source))) {
      const contributors = conjuncts.map((conjunct): Contributor => {
        const { expr, declaration } = conjunct;
        const field =
          declaration?.op === Decl.Embedding || declaration?.op === Decl.Comprehension
            ? undefined
            : declaration?.syntax;
        const isCertain = !this.conditional.has(expr);
        const creates = isCertain && node.declared.includes(conjunct) && field?.constraint !== "!";
        const mayWin = isCertain && !opaque && !(value instanceof Bottom);
        return { at: expr, field, creates, suffices: mayWin && (conjuncts.length === 1 || suffices(conjunct, node)) };
      });
      const kind = opaque ? "opaque" : kindOf(node);
      this.sites.push({ contributors, kind, isInDefinition: (node.flags & Flag.InDefinition) !== 0 });
    }
    this.within(node, opaque);
  }

  within(node: Node, isOpaque: boolean): void {
    const holder = settle(node);
    const opaque = isOpaque || embeds(node);
    if (this.entered.get(holder) === true || this.entered.get(holder) === opaque) return;
    this.entered.set(holder, opaque);
    for (const alternative of alternativesOf(holder)) this.within(alternative, true);
    const { fields, value } = holder;
    if (fields === undefined || value instanceof Disjunction || (value instanceof Bottom && !value.incomplete)) return;
    this.search(holder, false);
    for (const part of [...fields.arcs, ...fields.elements]) this.site(part, opaque);
    for (const template of templatesOf(fields, this.sources)) {
      if (this.isNewTemplate(template, opaque)) this.site(template, opaque);
    }
  }

  private isNewTemplate(template: Node, isOpaque: boolean): boolean {
    const exprs = conjunctsOf(template).map(({ expr }) => expr);
    for (const expr of exprs) if (!this.numbers.has(expr)) this.numbers.set(expr, this.numbers.size);
    const key = [isOpaque, ...[...new Set(exprs)].map((expr) => this.numbers.get(expr)).sort()].join();
    return !this.templates.has(key) && Boolean(this.templates.add(key));
  }

  /** Notes what the conjuncts of a node bring to it by way of a disjunction. */
  private search(node: Node, isInTerm: boolean): void {
    const searched = this.searched[isInTerm ? 1 : 0];
    if (searched.has(node)) return;
    searched.add(node);
    for (const conjunct of conjunctsOf(node)) {
      this.searchExpr(conjunct.expr, conjunct, isInTerm || this.conditional.has(conjunct.expr));
    }
  }

  private searchExpr(expr: Expr, conjunct: Conjunct, isInTerm: boolean): void {
    if (expr.op === Op.Disjoin || expr.op === Op.Unify || expr.op === Op.Call) {
      const parts = expr.op === Op.Disjoin ? expr.terms : expr.op === Op.Unify ? expr.operands : expr.args;
      for (const part of parts) this.searchExpr(part, conjunct, isInTerm || expr.op === Op.Disjoin);
    } else if (isReference(expr)) {
      const target = evaluateExpr(expr, conjunct.env, conjunct.context);
      if (target instanceof Node) this.search(target, isInTerm || settle(target).value instanceof Disjunction);
    } else if (isInTerm) {
      for (const member of membersOf(expr)) this.conditional.add(member);
    }
  }
}

function kindOf(node: Node): Site["kind"] {
  const { value, fields } = settle(node);
  if (fields === undefined || value instanceof Disjunction) return "scalar";
  return fields.arcs.length + fields.elements.length > 0 ? "composite" : "empty";
}

/** The values of the fields or elements of a literal. */
function membersOf(expr: Expr): Expr[] {
  if (expr.op === Op.Alias) return membersOf(expr.body);
  if (expr.op === Op.List) {
    return [
      ...expr.elements.map((each) => (each.op === Decl.Comprehension ? each.body : each)),
      ...(expr.tail ? [expr.tail] : []),
    ];
  }
  if (expr.op !== Op.Struct) return [];
  return expr.declarations.flatMap((each) => (each.op === Decl.Comprehension ? membersOf(each.body) : [each.value]));
}

function alternativesOf(node: Node): Node[] {
  const { value } = settle(node);
  const alternatives = value instanceof Disjunction ? value.alternatives.map((each) => each.value) : [];
  return alternatives.filter((each) => each instanceof Node);
}

function embeds(node: Node): boolean {
  const isBareBody = ({ declaration, expr }: Conjunct): boolean =>
    declaration?.op === Decl.Comprehension && expr.op !== Op.Struct;
  const hasEmbedding = ({ literal }: Env): boolean =>
    literal?.op === Op.Struct && literal.hasEmbeddings && literal.declarations.some(({ op }) => op === Decl.Embedding);
  const literals = [settle(node), node].flatMap(({ fields }) => fields?.literals ?? []);
  return literals.some(hasEmbedding) || node.declared.some(isBareBody);
}

/** Nodes for the lets, absent optional fields, patterns and further elements that the sources have a part in. */
function templatesOf(fields: Fields, sources: ReadonlySet<Source>): Node[] {
  const envs = fields.literals.filter(({ literal }) => literal?.op === Op.Struct && sources.has(literal.source));
  const templates = envs.flatMap((env) => {
    const { lets, optionals } = env.literal as StructExpr;
    const absent = [...(optionals?.keys() ?? [])].filter((label) => fields.find(label) === undefined);
    return [...lets.map((_, slot) => slotOf(env, slot)), ...absent.map((label) => fieldNode(fields, label))];
  });
  const tails = fields.tails.map(({ conjunct }) => conjunct);
  if (tails.some(({ expr }) => sources.has(expr.source))) templates.push(new Node(fields.node, undefined, tails));
  if (envs.some(({ hasPatterns }) => hasPatterns)) templates.push(...patternTemplates(fields));
  return templates.filter((template) => template instanceof Node);
}

/** Patterns with equal labels always apply together. */
function patternTemplates(fields: Fields): Node[] {
  const groups: { label: Node; value: Node }[] = [];
  for (const pattern of patternNodes(fields)) {
    const group = groups.find(({ label }) => saysAll(label, pattern.label));
    if (group === undefined) groups.push(pattern);
    else group.value.declared.push(...pattern.value.declared);
  }
  return groups.map(({ value }) => value);
}

function suffices({ expr, env, context, declaration }: Conjunct, node: Node): boolean {
  const conjuncts = [new Conjunct(expr, env, context.within(undefined), declaration)];
  const alone = new Node(node.parent, node.label, conjuncts);
  alone.conjuncts = conjuncts;
  if (expr.op === Op.Disjoin) return saysAll(withDefault(alone), withDefault(node));
  // As in `cue`, only a declaration within a definition stands for the others of a struct that one closes.
  const isClosed = settle(node).fields?.literals.some((literal) => isClosing(literal.context));
  return (!isClosed || isClosing(context) || expr.op === Op.Call) && saysAll(alone, node);
}

function isClosing({ group }: Context): boolean {
  return group !== undefined && group.closers.length > 0;
}
