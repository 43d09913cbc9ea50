/** What each literal of a struct contributes to its field order: some labels, and a place among the other literals. */
import { nowhere } from "../compile/data.js";
import { Decl, type Declaration, type Expr, Op, type StructExpr } from "../compile/program.js";
import type { DataStruct } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { conjunctsOf } from "./constraints.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { arrivalOrder } from "./iteration.js";

export interface Contribution {
  readonly labels: readonly string[];
  readonly at: Location;
  readonly isComputed: boolean;
  readonly isOperand: boolean;
}

type Computed = ReadonlyMap<Declaration, string>;

export function contributionsOf(fields: Fields, isCopy: boolean): Contribution[] {
  const computed = computedLabels(fields);
  const contributions: Contribution[] = [];
  const seen = new Set<Expr>();
  let places: Map<Expr, Location> | undefined;
  for (const env of fields.literals) {
    const literal = env.literal as NonNullable<Env["literal"]>;
    const own = computed?.get(env);
    if (own === undefined && seen.has(literal)) continue;
    seen.add(literal);

    const anchor = isCopy ? nowhere : env.context.anchor;
    const labels = literal.op === Op.Data ? [...new Set((literal.data as DataStruct).keys)] : labelsOf(literal, own);
    let at = labels.length > 0 ? anchor : undefined;
    if (at === undefined && literal.op === Op.Struct && literal.hasEmbeddings) {
      places ??= placesOf(fields);
      at = places.get(literal);
    }
    at ??= literal.op === Op.Data ? (literal.data.origin ?? literal) : literal;
    const isOperand = env.isOperand || (labels.length > 0 && fields.operands.includes(anchor as Expr));
    contributions.push({ labels, at, isComputed: own !== undefined, isOperand });
  }
  return contributions;
}

function computedLabels({ arcs }: Fields): Map<Env, Computed> | undefined {
  let labels: Map<Env, Map<Declaration, string>> | undefined;
  for (const arc of arcs) {
    for (const { declaration, env } of arc.declared) {
      if (declaration?.op !== Decl.Dynamic) continue;
      labels ??= new Map();
      labels.set(env, (labels.get(env) ?? new Map()).set(declaration, arc.label as string));
    }
  }
  return labels;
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
      else if (declaration !== undefined && env.literal !== undefined) places.set(env.literal, declaration);
    }
  }
  for (const { literal } of fields.constraints) {
    const absent = (literal as StructExpr).declarations.findLast((each) => each.op === Decl.Field && fields.find(each.label) === undefined);
    const place = places.get(literal as StructExpr);
    const isOvertaken = place === undefined || ("op" in place && place.op === Decl.Field && place.offset < (absent?.offset ?? 0));
    if (absent !== undefined && isOvertaken) places.set(literal as StructExpr, absent);
  }
  return places;
}
