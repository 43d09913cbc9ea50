/** Values as CUE text. Only `eval`, `def` and `--out cue` load this folder. */
import { identifierLabel } from "../compile/label.js";
import { Op } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import { cueError } from "../diagnostic/error.js";
import { run } from "../eval/machine.js";
import { Node } from "../eval/node.js";
import { kindsOf } from "../eval/operand.js";
import * as build from "../syntax/build.js";
import { type FileContent, formatFile } from "../syntax/format/index.js";
import type * as ast from "../syntax/index.js";
import type { Value } from "../value/index.js";
import { packageComments } from "./annotations.js";
import { printDefinition } from "./definition.js";
import { assembleFile, startsWithBlankLine } from "./file.js";
import { termsOf } from "./frame.js";
import { Output, type Style } from "./output.js";
import { isWithinDefinition } from "./reference.js";
import { printValue } from "./value.js";

export interface PrintOptions {
  /**
   * - `evaluated`, as `cue eval`: the result of evaluation, with defaults taken.
   * - `definition`, as `cue def`: what the value is made of, in a text that evaluates to the same value.
   * - `data`, as `cue export --out cue`: the regular fields, with their comments.
   */
  readonly form?: "evaluated" | "definition" | "data";
  /** What the evaluated form shows. By default that is definitions, but none of the others. */
  readonly concrete?: boolean | undefined;
  readonly ignoreErrors?: boolean | undefined;
  readonly hidden?: boolean | undefined;
  readonly optional?: boolean | undefined;
  readonly attributes?: boolean | undefined;
  /** Copies what is used of imported packages into the text, except for the standard library. */
  readonly inlineImports?: boolean | undefined;
  /** The name for the package clause. The definition of a package has its own. */
  readonly packageName?: string | undefined;
  /** Leaves out braces and quotes that are not needed. */
  readonly simplify?: boolean | undefined;
}

/** A value as the text of a CUE file. It is not validated first: an error in it is shown in its place. */
export function print(value: Value, options: PrintOptions = {}): string {
  const { node } = value;
  const { form = "evaluated", simplify } = options;
  if (!options.ignoreErrors) value.validate({ concrete: form === "data" || options.concrete === true });
  const content = run(value.world, () => {
    const output = new Output(styleOf(options, filesOf(packageOf(node))));
    const printed = form === "definition" ? printClosed(output, node) : printValue(output, node);
    return assembleFile(output, headerOf(node, options), printed);
  });
  const text = formatFile(content, { simplify, indentWidth: form === "evaluated" ? 4 : undefined });
  return startsWithBlankLine(content) ? `\n${text}` : text;
}

function styleOf(options: PrintOptions, files: readonly ast.File[]): Style {
  const { form = "evaluated" } = options;
  const isConcrete = form === "data" || options.concrete === true;
  const isDefinition = form === "definition";
  return {
    definitions: !isConcrete,
    hidden: !isConcrete && options.hidden === true,
    optional: !isConcrete && options.optional === true,
    attributes: isDefinition || options.attributes === true,
    docs: form !== "evaluated",
    elidesBraces: form !== "evaluated",
    inlinesImports: options.inlineImports ?? false,
    postfixAliases: files.some(({ experiments }) => experiments.has("aliasv2")),
  };
}

/** A file is not closed, so a struct that is gets wrapped in a definition. */
function printClosed(output: Output, node: Node): ast.Expression {
  const define = (): ast.Expression => printDefinition(output, termsOf(node), node);
  if (!isWithinDefinition(node) || (kindsOf(node) & (Kind.Struct | Kind.List)) === 0) return define();
  const label = identifierLabel("_#def", "");
  output.wrapped = { node, name: build.identifier("_#def") };
  return output.struct([label], undefined, () => [
    build.embedding(build.identifier("_#def")),
    output.field(label, define(), {}),
  ]);
}

function headerOf(node: Node, { form, packageName }: PrintOptions): FileContent["preamble"] {
  if (form !== "definition") return packageName ? [build.packageClause(packageName)] : [];
  const files = node.parent === undefined ? filesOf(node) : [];
  const name = packageName || files.find((file) => file.packageName !== undefined)?.packageName?.name;
  const comments = files.map(packageComments).filter((lines) => lines.some((line) => line !== ""));
  const above = comments.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
  const clause = name === undefined || name === "_" ? [] : [build.withLayout(build.packageClause(name), { above })];
  return [...experimentsOf(filesOf(packageOf(node))), ...clause];
}

/** One file must do for all, and `explicitopen` changes what an embedding means. */
function experimentsOf(files: readonly ast.File[]): ast.Attribute[] {
  const odd = files.find(
    ({ experiments }) => experiments.has("explicitopen") !== files[0]?.experiments.has("explicitopen"),
  );
  if (odd !== undefined) {
    throw cueError("unsupported", "cannot merge files of which only some have @experiment(explicitopen)", {
      source: odd.source,
      offset: 0,
    });
  }
  const written = files.flatMap(({ attributes }) => attributes.filter(({ name }) => name === "experiment"));
  const names = new Set(written.flatMap(({ body }) => body.split(",").map((name) => name.trim())));
  return names.size === 0
    ? []
    : [{ kind: "Attribute", ...build.nowhere, name: "experiment", body: [...names].join(",") }];
}

function packageOf(node: Node): Node {
  let root = node;
  while (root.parent !== undefined) root = root.parent;
  return root;
}

function filesOf(root: Node): ast.File[] {
  return termsOf(root).flatMap(({ expr }) => {
    if (expr.op === Op.Linked && expr.value instanceof Node) return filesOf(packageOf(expr.value));
    return expr.op === Op.Package ? expr.files.map(({ body }) => body.syntax as ast.File) : [];
  });
}
