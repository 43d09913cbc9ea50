/** Makes a file of a printed value: its header, its declarations, and the copies that they need. */
import { cueError } from "../diagnostic/error.js";
import { parseImportPath } from "../load/import-path.js";
import * as build from "../syntax/build.js";
import { type FileContent, formatFile } from "../syntax/format/index.js";
import type * as ast from "../syntax/index.js";
import { EVALUATED_INDENT, type Output } from "./output.js";
import { declareCopies } from "./outside.js";
import { headerOf } from "./source.js";

export function assembleFile(
  output: Output,
  value: ast.Expression,
  clause: ast.PackageClause | undefined,
): FileContent {
  const block = output.blocks.get(value) ?? output.block;
  const { first, last } = output.within(block, () => declareCopies(output));
  for (const { variable } of output.imports.values()) variable.mustBeUnique ||= block.hides(variable.identifier.name);
  output.finish();
  const own =
    value.kind === "Struct"
      ? value.declarations
      : [build.withLayout(build.embedding(value), { beside: value.layout?.beside })];
  const preamble = [
    ...(output.standsAlone ? experiments(output) : []),
    ...(clause ? [clause] : []),
    ...imports(output),
  ];
  return { preamble, declarations: [...first, ...own, ...last] };
}

function imports(output: Output): ast.ImportDeclaration[] {
  const specs = Array.from(output.imports.values(), ({ path, variable: { identifier } }) => ({
    path,
    name: identifier.name === parseImportPath(path).name ? undefined : identifier.name,
  }));
  return specs.length === 0 ? [] : [build.importDeclaration(specs)];
}

/** One file must do for all, and `explicitopen` changes what an embedding means. */
function experiments({ sources, implicitlyOpen, style }: Output): ast.Attribute[] {
  const headers = Array.from(sources, headerOf);
  if (implicitlyOpen !== undefined && headers.some((each) => each.experiments.has("explicitopen"))) {
    throw cueError(
      "unsupported",
      "cannot merge files of which only some have @experiment(explicitopen)",
      implicitlyOpen,
    );
  }
  const written = headers.flatMap(({ attributes }) => attributes.filter(({ name }) => name === "experiment"));
  const names = new Set(written.flatMap(({ body }) => body.split(",").map((name) => name.trim())));
  if (style.postfixAliases) names.add("aliasv2");
  else names.delete("aliasv2");
  return names.size === 0
    ? []
    : [{ kind: "Attribute", ...build.nowhere, name: "experiment", body: [...names].join(",") }];
}

/** The text, with the two quirks that `cue` has at the top of a file without a header. */
export function formatPrinted(content: FileContent, isEvaluated: boolean, simplify: boolean | undefined): string {
  const [first, second] = content.declarations;
  const format = (file: FileContent): string =>
    formatFile(file, { simplify, indentWidth: isEvaluated ? EVALUATED_INDENT : undefined });
  if (content.preamble.length > 0 || first === undefined) return format(content);
  if (first.kind === "Embedding" && second === undefined) {
    return format({ ...content, declarations: [{ ...first, expression: withFirstFieldChained(first.expression) }] });
  }
  const { before, above = [] } = first.layout ?? {};
  const isSetApart =
    first.kind === "Comprehension"
      ? before !== undefined
      : (first.kind === "Let" || first.kind === "Embedding") && before === undefined;
  return isSetApart && above.length === 0 ? `\n${format(content)}` : format(content);
}

/** The very first field loses the braces of its value, if that has one field. */
function withFirstFieldChained(expression: ast.Expression): ast.Expression {
  if (expression.kind === "Selector") return { ...expression, operand: withFirstFieldChained(expression.operand) };
  if (expression.kind === "Binary") {
    const links: ast.Binary[] = [];
    let left: ast.Expression = expression;
    for (; left.kind === "Binary"; left = left.left) links.push(left);
    return links.reduceRight((sum, link) => ({ ...link, left: sum }), withFirstFieldChained(left));
  }
  if (expression.kind !== "Struct") return expression;
  const [field, ...others] = expression.declarations;
  if (field?.kind !== "Field" || field.value.kind !== "Struct" || field.value.declarations.length !== 1)
    return expression;
  const value = build.withLayout({ ...field.value, hasBraces: false }, { before: "space" });
  return { ...expression, declarations: [{ ...field, value }, ...others] };
}
