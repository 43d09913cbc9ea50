/** What each literal of a struct contributes to its field order: some labels, and a place among the other literals. */
import { nowhere } from "../compile/data.js";
import { Decl, type Declaration, type Expr, Op, type StructExpr } from "../compile/program.js";
import type { DataStruct } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import { appended, type Fields } from "./fields.js";
import { arrivalOrder } from "./iteration.js";
import type { Conjunct } from "./node.js";

export interface Contribution {
  readonly labels: readonly string[];
  readonly at: Location;
  readonly isComputed: boolean;
  readonly isOperand: boolean;
}

type Computed = ReadonlyMap<Declaration, string>;

export function contributionsOf(fields: Fields, isCopy: boolean): Contribution[] {
  const computed = computedLabels(fields);
  const operands = operandsOf(fields);
  const contributions: Contribution[] = [];
  const seen = new Map<Expr, Env>();
  const latest = latestArrivals(fields);
  let places: Map<Expr, Location> | undefined;
  for (const env of fields.literals) {
    const literal = env.literal as NonNullable<Env["literal"]>;
    const own = computed?.get(env);
    // A literal that two references bring counts once, but one that a `for` repeats counts each time.
    const first = seen.get(literal);
    if (first !== undefined && first.context.lineage !== env.context.lineage && own === undefined) continue;
    seen.set(literal, first ?? env);

    const anchor = isCopy ? nowhere : (latest.get(literal) as Env).context.anchor;
    const labels = literal.op === Op.Data ? [...new Set((literal.data as DataStruct).keys)] : labelsOf(literal, own);
    let at = labels.length > 0 ? anchor : undefined;
    if (at === undefined && literal.op === Op.Struct && literal.hasEmbeddings) {
      places ??= placesOf(fields);
      at = places.get(literal);
    }
    at ??= literal.op === Op.Data ? (literal.data.origin ?? literal) : literal;
    const isOperand = operands.has(literal) || (labels.length > 0 && operands.has(anchor as Expr));
    contributions.push({ labels, at, isComputed: own !== undefined, isOperand });
  }
  return contributions;
}

/** A literal that comes by way of several nodes stands where the last of them brought it. */
function latestArrivals({ literals }: Fields): Map<Env["literal"], Env> {
  const latest = new Map<Env["literal"], Env>();
  for (const env of literals) {
    const earlier = latest.get(env.literal);
    if (earlier === undefined || earlier.context.lineage?.target !== env.context.lineage?.target)
      latest.set(env.literal, env);
  }
  return latest;
}

/** The operands of `&` where a node is declared, and in what its literals embed. */
function operandsOf({ node, literals }: Fields): Set<Expr> {
  const operands = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (expr.op !== Op.Unify) return;
    for (const operand of expr.operands) {
      operands.add(operand);
      visit(operand);
    }
  };
  for (const { expr } of conjunctsOf(node)) visit(expr);
  for (const { literal } of literals) {
    if (literal?.op !== Op.Struct || !literal.hasEmbeddings) continue;
    for (const declaration of literal.active) if (declaration.op === Decl.Embedding) visit(declaration.value);
  }
  return operands;
}

/** The labels of a computed field go to its iterations in the order that their fields arrived. */
function computedLabels(fields: Fields): Map<Env, Computed> | undefined {
  const isComputed = ({ declaration }: Conjunct): boolean => declaration?.op === Decl.Dynamic;
  const arcs = fields.arcs.filter((arc) => arc.declared.some(isComputed));
  if (arcs.length === 0) return undefined;
  const labels = new Map<Declaration, string[]>();
  for (const arc of arrivalOrder(fields, arcs).toReversed()) {
    for (const { declaration } of arc.declared) {
      if (declaration?.op === Decl.Dynamic)
        labels.set(declaration, appended(labels.get(declaration) ?? [], arc.label as string));
    }
  }
  const computed = new Map<Env, Map<Declaration, string>>();
  for (const env of fields.literals) {
    for (const declaration of env.literal?.op === Op.Struct ? env.literal.active : []) {
      const label = declaration.op === Decl.Dynamic ? labels.get(declaration)?.pop() : undefined;
      if (label !== undefined) computed.set(env, (computed.get(env) ?? new Map()).set(declaration, label));
    }
  }
  return computed;
}

function labelsOf({ declarations }: StructExpr, computed: Computed | undefined): string[] {
  const labels: string[] = [];
  for (const declaration of declarations) {
    const label = declaration.op === Decl.Field ? declaration.label : computed?.get(declaration);
    if (label !== undefined) labels.push(label);
  }
  return labels.length > 1 ? [...new Set(labels)] : labels;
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
  for (const arc of arrivalOrder(fields, fields.arcs)) {
    for (const { declaration, env, context } of conjunctsOf(arc)) {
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
