/** What each literal of a struct contributes to its field order: some labels, and a place among the other literals. */

import { nowhere } from "../compile/data.js";
import { type DataExpr, Decl, type Declaration, type Expr, Op, type StructExpr } from "../compile/program.js";
import type { DataStruct } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { arrivalOrder } from "./iteration.js";
import type { Lineage } from "./lineage.js";
import { type Conjunct, Flag, type Node } from "./node.js";
import { keyOf, type Outline, outlineOf } from "./outline.js";
import { Disjunction } from "./scalar.js";

export interface Contribution extends Location {
  readonly labels: readonly string[];
  /** Absent if some of the labels are computed. */
  readonly key: string | undefined;
  readonly isOperand: boolean;
}

type Literal = NonNullable<Env["literal"]>;

/** The labels that remain for each computed field, the next one last. */
type Computed = ReadonlyMap<Declaration, string[]>;

/** Where a literal arrived first, and the arrival that decides its place. */
type Arrivals = ReadonlyMap<Literal, { readonly first: Env; latest: Env }>;

/** Comparing a few literals with each other is quicker than hashing them. */
const SCAN_LIMIT = 8;

export function contributionsOf(fields: Fields, order: number): Contribution[] {
  const { literals } = fields;
  // In a copy, all the literals stand at the one reference that brought them.
  const isCopy = (order & (Flag.OrderedAsCopy | Flag.OrderedAsClosedCopy)) !== 0;
  const operands = operandsOf(fields, order);
  const arrivals = mayRepeat(literals) ? arrivalsOf(literals) : undefined;
  const contributions: Contribution[] = [];
  let computed: Computed | undefined;
  let places: Map<Expr, Location> | undefined;
  // The turns of a `for` simply follow each other, so they make one contribution.
  let turns: { readonly at: Location; readonly labels: string[] } | undefined;
  for (let i = 0; i < literals.length; i++) {
    const env = literals[i] as Env;
    const literal = env.literal as Literal;
    const outline = literal.op === Op.Data ? outlineOfData(literal) : outlineOf(literal);
    if (outline.hasComputedLabels) computed ??= computedLabels(fields);
    const own = outline.hasComputedLabels ? takeLabels(literal as StructExpr, computed as Computed) : undefined;
    const arrival = arrivals?.get(literal);
    // A literal that two references bring counts once, but one that a `for` repeats counts each time.
    if (arrival !== undefined && arrival.first.context.lineage !== env.context.lineage && own === undefined) continue;

    const labels = own ?? outline.labels;
    const anchor = labels.length === 0 ? undefined : isCopy ? nowhere : (arrival?.latest ?? env).context.anchor;
    let at = anchor;
    if (at === undefined && literal.op === Op.Struct && literal.hasEmbeddings) {
      if (mayMove(literal)) places ??= placesOf(fields);
      at = places?.get(literal);
    }
    at ??= literal;
    const isOperand = operands !== undefined && (operands.has(literal) || operands.has(anchor as Expr));
    const { source, offset } = at;
    if (own === undefined) {
      contributions.push({ source, offset, labels, key: outline.key, isOperand });
      turns = undefined;
    } else if (isOperand) {
      contributions.push({ source, offset, labels: [...new Set(own)], key: undefined, isOperand });
      turns = undefined;
    } else if (turns?.at === at) {
      for (let j = 0; j < own.length; j++) turns.labels.push(own[j] as string);
    } else {
      contributions.push({ source, offset, labels: own, key: undefined, isOperand });
      turns = { at, labels: own };
    }
  }
  return contributions;
}

/** A literal with nothing but comprehensions has no field to take its place from. */
function mayMove({ declarations }: StructExpr): boolean {
  return declarations.some(({ op }) => op !== Decl.Comprehension);
}

function outlineOfData({ data, repeatsKeys }: DataExpr): Outline {
  const { keys } = data as DataStruct;
  const labels = repeatsKeys ? [...new Set(keys)] : keys;
  return { labels, key: keyOf(labels), hasComputedLabels: false, fields: undefined };
}

function mayRepeat(literals: readonly Env[]): boolean {
  if (literals.length > SCAN_LIMIT) return true;
  for (let i = 1; i < literals.length; i++) {
    for (let j = 0; j < i; j++) if ((literals[i] as Env).literal === (literals[j] as Env).literal) return true;
  }
  return false;
}

/** A literal that comes by way of several nodes stands where the last of them brought it. */
function arrivalsOf(literals: readonly Env[]): Arrivals {
  const arrivals = new Map<Literal, { readonly first: Env; latest: Env }>();
  for (let i = 0; i < literals.length; i++) {
    const env = literals[i] as Env;
    const known = arrivals.get(env.literal as Literal);
    if (known === undefined) arrivals.set(env.literal as Literal, { first: env, latest: env });
    else if (!cameTheSameWay(known.latest.context.lineage, env.context.lineage)) known.latest = env;
  }
  return arrivals;
}

function cameTheSameWay(a: Lineage | undefined, b: Lineage | undefined): boolean {
  return a?.target === b?.target && a?.at === b?.at;
}

/** The operands of `&` where a node is declared, and in what its literals embed. */
function operandsOf({ node, literals }: Fields, order: number): Set<Expr> | undefined {
  const conjuncts = conjunctsOf(node);
  const isAlternative =
    node.trial !== undefined && node.origin.value instanceof Disjunction && !(order & Flag.OrderedForYaml);
  let operands: Set<Expr> | undefined;
  for (let i = 0; i < conjuncts.length; i++) {
    const { expr } = conjuncts[i] as Conjunct;
    if (isAlternative || expr.op === Op.Unify) operands = withOperands(operands, expr, isAlternative);
  }
  for (let i = 0; i < literals.length; i++) {
    const { literal } = literals[i] as Env;
    if (literal?.op !== Op.Struct || !literal.hasEmbeddings) continue;
    for (const each of literal.active)
      if (each.op === Decl.Embedding) operands = withOperands(operands, each.value, false);
  }
  return operands;
}

/** For one of several alternatives, a disjunction stands for its default. */
function withOperands(known: Set<Expr> | undefined, whole: Expr, takesDefaults: boolean): Set<Expr> | undefined {
  const expr = takesDefaults ? defaultTerm(whole) : whole;
  if (expr.op !== Op.Unify) return known;
  const operands = known ?? new Set();
  for (const operand of expr.operands) {
    withOperands(operands.add(takesDefaults ? defaultTerm(operand) : operand), operand, takesDefaults);
  }
  return operands;
}

function defaultTerm(expr: Expr): Expr {
  if (expr.op !== Op.Disjoin || expr.marks === undefined) return expr;
  const index = expr.marks.indexOf(true);
  return index === expr.marks.lastIndexOf(true) ? (expr.terms[index] as Expr) : expr;
}

/** The labels of a computed field go to its iterations in the order that their fields arrived. */
function computedLabels(fields: Fields): Computed {
  const labels = new Map<Declaration, string[]>();
  const arcs = arrivalOrder(fields, fields.arcs);
  for (let i = arcs.length - 1; i >= 0; i--) {
    const { declared, label } = arcs[i] as Node;
    for (let j = 0; j < declared.length; j++) {
      const { declaration } = declared[j] as Conjunct;
      if (declaration?.op !== Decl.Dynamic) continue;
      const known = labels.get(declaration);
      if (known === undefined) labels.set(declaration, [label as string]);
      else known.push(label as string);
    }
  }
  return labels;
}

/** Undefined if none of its computed fields has a label. */
function takeLabels({ declarations }: StructExpr, computed: Computed): string[] | undefined {
  let labels: string[] = [];
  let hasComputed = false;
  for (let i = 0; i < declarations.length; i++) {
    const declaration = declarations[i] as Declaration;
    const label = declaration.op === Decl.Field ? declaration.label : computed.get(declaration)?.pop();
    if (label === undefined) continue;
    labels = appended(labels, label);
    hasComputed ||= declaration.op === Decl.Dynamic;
  }
  return hasComputed ? labels : undefined;
}

/**
 * A literal with others inside it stands where the last field to arrive from it is written, or the embedded
 * reference that brought that field.
 */
function placesOf(fields: Fields): Map<Expr, Location> {
  const places = new Map<Expr, Location>();
  const embedders = new Map<Expr | undefined, Expr>();
  for (const { literal } of fields.literals) {
    if (literal?.op !== Op.Struct || !literal.hasEmbeddings) continue;
    for (const declaration of literal.declarations) {
      if (declaration.op === Decl.Embedding) embedders.set(declaration.value, literal);
    }
  }
  const arcs = arrivalOrder(fields, fields.arcs);
  for (let i = 0; i < arcs.length; i++) {
    const conjuncts = conjunctsOf(arcs[i] as Node);
    for (let j = 0; j < conjuncts.length; j++) {
      const { declaration, env, context } = conjuncts[j] as Conjunct;
      const embedder = embedders.get(context.anchor);
      if (embedder !== undefined) places.set(embedder, context.anchor as Expr);
      else if (declaration !== undefined) places.set((env.literal ?? env.up?.literal) as Expr, declaration);
    }
  }
  for (const { literal } of fields.constraints) {
    const absent = (literal as StructExpr).declarations.findLast(
      (each) => each.op === Decl.Field && fields.find(each.label) === undefined,
    );
    const place = places.get(literal as StructExpr);
    const isOvertaken =
      place === undefined || ("op" in place && place.op === Decl.Field && place.offset < (absent?.offset ?? 0));
    if (absent !== undefined && isOvertaken) places.set(literal as StructExpr, absent);
  }
  return places;
}
