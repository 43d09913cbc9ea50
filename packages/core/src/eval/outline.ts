/** What a literal says about order, worked out once for all the nodes that it lands in. */
import { Decl, type Expr, type Field, Op, type StructExpr } from "../compile/program.js";

export interface Outline {
  /** Its fixed labels, those of optional fields too, each once. */
  readonly labels: readonly string[];
  /** The same for all literals with those labels. */
  readonly key: string;
  readonly hasComputedLabels: boolean;
  /** The fields that it spells out, also in what it embeds and in its comprehensions. */
  fields: readonly Field[] | undefined;
}

const none: readonly never[] = [];

export function outlineOf(literal: StructExpr): Outline {
  literal.outline ??= newOutline(literal);
  return literal.outline as Outline;
}

function newOutline({ declarations, isPlain }: StructExpr): Outline {
  const all: string[] = [];
  let hasComputedLabels = false;
  for (let i = 0; i < declarations.length; i++) {
    const declaration = declarations[i] as (typeof declarations)[number];
    if (declaration.op === Decl.Field) all.push(declaration.label);
    else hasComputedLabels ||= declaration.op === Decl.Dynamic;
  }
  const labels = isPlain || all.length < 2 ? all.slice() : [...new Set(all)];
  return { labels, key: keyOf(labels), hasComputedLabels, fields: undefined };
}

/** No label holds a lone high surrogate. */
export function keyOf(labels: readonly string[]): string {
  return labels.length === 0 ? "\ud800\ud800\ud800" : labels.join("\ud800 ");
}

export function fieldsIn(expr: Expr): readonly Field[] {
  if (expr.op !== Op.Struct) return none;
  const outline = outlineOf(expr);
  outline.fields ??= expr.declarations.flatMap((declaration) => {
    if (declaration.op === Decl.Field) return declaration;
    if (declaration.op === Decl.Embedding) return fieldsIn(declaration.value);
    return declaration.op === Decl.Comprehension ? fieldsIn(declaration.body) : none;
  });
  return outline.fields;
}
