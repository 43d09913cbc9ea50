/** `cuekit/print`. All that it exports is promised for good. */

import { identifierLabel } from "../compile/label.js";
import { Op } from "../compile/program.js";
import { cueError } from "../diagnostic/error.js";
import { withLimits } from "../diagnostic/limits.js";
import { aBoolean, aString, checkOptions } from "../diagnostic/options.js";
import * as build from "../syntax/build.js";
import type { FileContent } from "../syntax/format/index.js";
import type * as ast from "../syntax/index.js";
import { isIdentifier } from "../syntax/index.js";
import type { Value } from "../value/index.js";
import { joinComments, packageComments } from "./annotations.js";
import { printDefinition, printFieldValue } from "./definition.js";
import { assembleFile, formatPrinted } from "./file.js";
import { holderOf, isClosed, mayBeStruct, Node, namesDefinition, referentOf, run, termsOf, topOf } from "./nodes.js";
import { Output, type Style } from "./output.js";
import { printAsPartOfCycle, selectFromParent } from "./outside.js";
import { printFailure, printValue } from "./value.js";

export interface PrintOptions {
  /**
   * - `evaluated`, the default, as `cue eval`: the result of evaluation, with defaults taken.
   * - `definition`, as `cue def`: what the value is made of, in a text that evaluates to the same value.
   * - `data`, as `cue export --out cue`: the regular fields, which must be concrete, with their comments.
   */
  readonly form?: "evaluated" | "definition" | "data" | undefined;
  /** Evaluated form: requires a concrete value, and shows only its regular fields. */
  readonly concrete?: boolean | undefined;
  /** Evaluated form: shows hidden fields. */
  readonly hidden?: boolean | undefined;
  /** Evaluated form: shows optional fields. */
  readonly optional?: boolean | undefined;
  /** Evaluated form: shows attributes. */
  readonly attributes?: boolean | undefined;
  /** Evaluated form: prints each error in the place of its field, instead of throwing. */
  readonly ignoreErrors?: boolean | undefined;
  /** Definition: copies what is used of imported packages into the text, except for the standard library. */
  readonly inlineImports?: boolean | undefined;
  /** The name for the package clause. The definition of a whole package has its own by default. */
  readonly packageName?: string | undefined;
  /** Leaves out the braces and quotes that are not needed. */
  readonly simplify?: boolean | undefined;
}

const printOptions = {
  form: aString,
  concrete: aBoolean,
  hidden: aBoolean,
  optional: aBoolean,
  attributes: aBoolean,
  ignoreErrors: aBoolean,
  inlineImports: aBoolean,
  packageName: aString,
  simplify: aBoolean,
};

/** A value as the text of a CUE file. Throws a `CueError` if the value has errors. */
export function print(value: Value, options: PrintOptions = {}): string {
  checkOptions(options, printOptions);
  const { node, world } = value;
  const { form = "evaluated", packageName } = options;
  checkChoices(form, packageName);
  const concrete = form === "data" || (form === "evaluated" && options.concrete === true);
  if (form !== "evaluated" || !options.ignoreErrors) value.validate({ concrete });

  const work = (): string => {
    const isEvaluated = form === "evaluated";
    const style: Style = {
      form,
      definitions: !concrete,
      hidden: !concrete && options.hidden === true,
      optional: !concrete && options.optional === true,
      attributes: form === "definition" || (isEvaluated && options.attributes === true),
      inlinesImports: form === "definition" && options.inlineImports === true,
      postfixAliases: filesAround(node).some(({ experiments }) => experiments.has("aliasv2")),
    };
    const clause = packageClause(form === "definition" ? filesOf(node) : [], packageName);
    const first = printFile(value, style, clause);
    const { content } = first.output.needsRepeating ? printFile(value, style, clause, first.output) : first;
    return formatPrinted(content, isEvaluated, options.simplify);
  };
  return withLimits(world.limits, () => run(world, work));
}

function checkChoices(form: string, packageName: string | undefined): void {
  if (!["evaluated", "definition", "data"].includes(form)) {
    throw cueError("usage", `unknown form "${form}"`, undefined, "the forms are evaluated, definition and data");
  }
  if (packageName && (!isIdentifier(packageName) || packageName.includes("#"))) {
    throw cueError("usage", `invalid package name "${packageName}"`);
  }
}

function printFile(
  { node, path }: Value,
  style: Style,
  clause: ast.PackageClause | undefined,
  rehearsal?: Output,
): { output: Output; content: FileContent } {
  const { defined, closes } =
    style.form === "definition" ? definitionOf(node) : { defined: holderOf(node), closes: false };
  const output = new Output(style, defined, rehearsal);
  const isExpression = node.parent !== undefined && path.length === 0;
  const printed =
    (isExpression ? printFailure(node) : undefined) ??
    (output.standsAlone
      ? (printAsPartOfCycle(output) ?? selectFromParent(output, defined, { closes }) ?? printRoot(output, closes))
      : printValue(output, node));
  return { output, content: assembleFile(output, printed, clause) };
}

/** A mere reference is defined by what it leads to. */
function definitionOf(start: Node): { defined: Node; closes: boolean } {
  const seen = new Set([start]);
  let defined = start;
  let closes = isClosed(start);
  for (
    let next = referentOf(start);
    next?.node.label !== undefined && !seen.has(next.node);
    next = referentOf(defined)
  ) {
    defined = next.node;
    closes ||= namesDefinition(next.reference);
    seen.add(defined);
  }
  return { defined, closes };
}

/** A file is not closed, so a struct that is gets wrapped in a definition. */
function printRoot(output: Output, closes: boolean): ast.Expression {
  const { root } = output;
  if (!closes || !mayBeStruct(root)) return printDefinition(output, termsOf(root), root);
  const label = identifierLabel("_#def", "");
  const wrapper = output.names.label(label) as ast.Identifier;
  output.wrapper = wrapper;
  return output.struct([label], undefined, () => [
    build.embedding(wrapper),
    output.field(label, printFieldValue(output, termsOf(root))),
  ]);
}

function packageClause(files: readonly ast.File[], given: string | undefined): ast.PackageClause | undefined {
  const name = given || files.find((file) => file.packageName !== undefined)?.packageName?.name;
  if (name === undefined || name === "_") return undefined;
  return build.withLayout(build.packageClause(name), { above: joinComments(files.map(packageComments)) });
}

/** The files of a node that is a whole package. */
function filesOf(node: Node): ast.File[] {
  return termsOf(node).flatMap(({ expr }) =>
    expr.op === Op.Package ? expr.files.map(({ body }) => body.syntax as ast.File) : [],
  );
}

/** The files of the packages that a node is a part of. */
function filesAround(node: Node): ast.File[] {
  const top = topOf(node);
  const linked = termsOf(top).flatMap(({ expr }) =>
    expr.op === Op.Linked && expr.value instanceof Node ? filesAround(expr.value) : [],
  );
  return [...filesOf(top), ...linked];
}
