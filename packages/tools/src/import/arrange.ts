/** From converted documents to the declarations of a file: `--path` and `--list`. */
import { Source } from "@cuekit/core/diagnostic/source.js";
import { embedding, field, identifier, label, list, struct, withLayout } from "@cuekit/core/syntax/build.js";
import { type Declaration, type Expression, parseExpression, type StringLiteral } from "@cuekit/core/syntax/index.js";
import type { Converted } from "./data.js";

export interface Placed extends Converted {
  /** Labels as CUE writes them. Absent for an empty document that no path could be computed for. */
  readonly path: readonly string[] | undefined;
}

/** The declarations of a file, and the comments that end it. */
export interface Body {
  readonly declarations: readonly Declaration[];
  readonly trailing: readonly string[];
}

export function arrange(documents: readonly Placed[], asList: boolean): Body {
  const trailing = documents.flatMap(({ path, expression, trailing }) => [
    ...(path === undefined ? (expression.layout?.above ?? []).filter((line) => line !== "") : []),
    ...trailing,
  ]);
  const groups = new Map<string | number, { path: readonly string[]; values: Expression[] }>();
  for (const [index, { path, expression }] of documents.entries()) {
    if (path === undefined) continue;
    const key = asList ? path.join(":") : index;
    const group = groups.get(key) ?? { path, values: [] };
    group.values.push(asList || path.length > 0 ? expand(expression) : expression);
    groups.set(key, group);
  }
  if (asList && documents.length === 0) groups.set("", { path: [], values: [] });
  const declarations = [...groups.values()].flatMap(({ path, values }) =>
    declare(path, asList ? list(values) : (values[0] as Expression)),
  );
  return { declarations, trailing };
}

/** A document that is put inside something else has its braces on lines of their own. */
function expand(expression: Expression): Expression {
  if (expression.kind !== "Struct") return expression;
  const declarations = expression.declarations.map((node, index) =>
    index === 0 ? withLayout(node, { before: "line" }) : node,
  );
  return { ...struct(declarations), layout: { ...expression.layout, closesOnNewLine: undefined } };
}

function declare([first, ...rest]: readonly string[], value: Expression): readonly Declaration[] {
  if (first === undefined) {
    const isBare = value.kind === "Struct" && value.layout?.above === undefined && value.layout?.beside === undefined;
    const layout = { above: value.layout?.above, beside: value.layout?.beside };
    return isBare ? value.declarations : [withLayout(embedding(value), layout)];
  }
  const name = first.startsWith('"')
    ? label((parseExpression(new Source("--path", first)) as StringLiteral).value)
    : identifier(first);
  if (rest.length > 0)
    return [field(name, struct(declare(rest, value), false), { layout: { before: "unaligned line" } })];
  const isChain = value.kind === "Struct" && value.declarations.length === 1 && value.layout?.beside === undefined;
  return [field(name, isChain ? { ...value, hasBraces: false } : value)];
}
