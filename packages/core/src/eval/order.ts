/** Field order: a topological sort of the orders that the contributing literals give. It never affects a value. */
import { presenceOf } from "./required.js";
import { isRegular, type Label, labelName } from "../compile/label.js";
import { Decl, type Declaration, Op, Presence, type StructExpr } from "../compile/program.js";
import type { DataStruct } from "../data/data.js";
import { compareStrings } from "../data/text.js";
import type { Location } from "../diagnostic/source.js";
import type { Env } from "./env.js";
import type { Fields } from "./fields.js";
import { LabelGraph } from "./label-graph.js";
import { type Node, State } from "./node.js";

/** One struct literal, as it counts for the order. */
interface Contribution {
  readonly labels: readonly string[];
  readonly at: Location;
  readonly isComputed: boolean;
  readonly isOperand: boolean;
}

export function regularFields(fields: Fields): readonly Node[] {
  const ordered = orderedFields(fields);
  return ordered.every(isRegularField) ? ordered : ordered.filter(isRegularField);
}

function isRegularField(arc: Node): boolean {
  return presenceOf(arc) === Presence.Regular && isRegular(arc.label as Label);
}

export function orderedFields(fields: Fields): readonly Node[] {
  if (fields.ordered !== undefined) return fields.ordered;
  const { arcs, literals } = fields;
  const only = literals.length === 1 ? (literals[0] as Env).literal : undefined;
  if (arcs.length < 2 || (only !== undefined && (only.op === Op.Data || isInOrder(only)))) return arcs;
  const ordered: Node[] = [];
  for (const label of orderedLabels(fields)) {
    const arc = fields.find(label);
    if (arc !== undefined) ordered.push(arc);
  }
  if (fields.node.state !== State.Evaluating) fields.ordered = ordered;
  return ordered;
}

function isInOrder(literal: StructExpr): boolean {
  return literal.optionals === undefined && literal.declarations.every(({ op }) => op !== Decl.Dynamic);
}

/** Every label of a struct, those of optional fields too. */
export function orderedLabels(fields: Fields): readonly string[] {
  const contributions = contributionsOf(fields).sort(byPosition);
  const graph = new LabelGraph();
  const placedIn = new Map<string, Location["source"]>();
  let frontier: readonly string[] = [];
  let source: Location["source"] | undefined;
  for (const { members, isParallel } of batchesOf(contributions)) {
    const file = (members[0] as Contribution).at.source;
    if (file !== source) frontier = [];
    source = file;
    const ends = new Set<string>();
    for (const { labels } of members) {
      let before = frontier;
      for (const label of labels) {
        if (!isParallel && placedIn.get(label) === file) continue;
        placedIn.set(label, file);
        graph.add(label, before);
        before = [label];
      }
      for (const label of before) ends.add(label);
    }
    frontier = [...ends];
  }
  return graph.sorted((a, b) => compareStrings(labelName(a), labelName(b)));
}

function byPosition(a: Contribution, b: Contribution): number {
  const byFile = a.at.source === b.at.source ? 0 : compareStrings(a.at.source.name, b.at.source.name);
  return byFile || a.at.offset - b.at.offset || Number(a.isComputed) - Number(b.isComputed);
}

interface Batch {
  readonly members: Contribution[];
  isParallel: boolean;
}

function batchesOf(contributions: readonly Contribution[]): Batch[] {
  const batches: Batch[] = [];
  for (const contribution of contributions) {
    const batch = batches.at(-1);
    const { source, offset } = batch?.members[0]?.at ?? {};
    if (batch !== undefined && source === contribution.at.source && offset === contribution.at.offset && !contribution.isComputed) {
      batch.members.push(contribution);
      batch.isParallel = true;
    } else {
      batches.push({ members: [contribution], isParallel: contribution.isOperand });
    }
  }
  const merged: Batch[] = [];
  for (const batch of batches) {
    const last = merged.at(-1);
    if (last?.isParallel && batch.isParallel && last.members[0]?.at.source === batch.members[0]?.at.source) {
      for (const member of batch.members) last.members.push(member);
    } else {
      merged.push(batch);
    }
  }
  return merged;
}

function contributionsOf(fields: Fields): Contribution[] {
  const computed = computedLabels(fields);
  const contributions: Contribution[] = [];
  for (const env of fields.literals) {
    const { literal, context, isOperand } = env;
    if (literal?.op === Op.Data) {
      contributions.push({ labels: [...new Set((literal.data as DataStruct).keys)], at: context.anchor ?? literal, isComputed: false, isOperand });
    } else if (literal !== undefined) {
      const own = computed?.get(env);
      const labels = labelsOf(literal, own);
      if (labels.length > 0) contributions.push({ labels, at: context.anchor ?? positionOf(literal, own, fields), isComputed: own !== undefined, isOperand });
    }
  }
  return contributions;
}

type Computed = ReadonlyMap<Declaration, string>;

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

/** A literal stands where the last field to arrive from it is written, or the last reference that it embeds. */
function positionOf(literal: StructExpr, computed: Computed | undefined, { literals }: Fields): Location {
  const { declarations } = literal;
  if (computed !== undefined) return declarations.findLast((declaration) => computed.has(declaration)) ?? literal;
  const bringsFields = (declaration: Declaration): boolean =>
    declaration.op === Decl.Embedding && literals.some((env) => env.context.anchor === declaration.value && hasFields(env));
  return (literal.hasEmbeddings ? declarations.findLast(bringsFields) : undefined) ?? declarations.findLast(({ op }) => op === Decl.Field) ?? literal;
}

function hasFields({ literal }: Env): boolean {
  return literal?.op === Op.Data || literal?.declarations.some(({ op }) => op === Decl.Field || op === Decl.Dynamic) === true;
}
