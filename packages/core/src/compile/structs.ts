import type * as ast from "../syntax/index.js";
import type { Compiler } from "./compiler.js";
import { compileComprehension } from "./comprehensions.js";
import { documentExpr } from "./data.js";
import { compileExpression } from "./expressions.js";
import { isRegular, labelName } from "./label.js";
import { compileLets } from "./lets.js";
import { isPlainField } from "./plain.js";
import {
  atomExpr,
  Decl,
  type Declaration,
  type Embedding,
  type Expr,
  type Field,
  Op,
  type Pattern,
  Presence,
  Shape,
  type StructExpr,
  unifyExpr,
} from "./program.js";

const presences = { "!": Presence.Required, "?": Presence.Optional } as const;
const none: readonly never[] = [];

export function compileStruct(compiler: Compiler, syntax: ast.Struct | ast.File): StructExpr {
  const { recloses } = compiler;
  const written = syntax.declarations;
  compiler.enter(written);
  const letExpressions = bindNames(compiler, written);
  const lets = letExpressions === undefined ? none : compileLets(compiler, letExpressions);
  const declarations = new Array<Declaration>(written.length);
  let count = 0;
  let isOpen = false;
  for (let i = 0; i < written.length; i++) {
    const node = written[i] as ast.Declaration;
    if (recloses) compiler.recloses = node.kind !== "Field";
    if (node.kind === "Field") declarations[count++] = compileField(compiler, node);
    else if (node.kind === "Embedding") declarations[count++] = compileEmbedding(compiler, node);
    else if (node.kind === "Comprehension") declarations[count++] = compileComprehension(compiler, node, false);
    else if (node.kind === "Ellipsis") isOpen = true;
    else if (node.kind === "Attribute")
      for (const each of injectedEmbeddings(compiler, node)) declarations[count++] = each;
  }
  if (count < declarations.length) declarations.length = count;
  compiler.recloses = recloses;
  compiler.leave();
  return structExpr(compiler, syntax, declarations, lets, isOpen);
}

function structExpr(
  { source }: Compiler,
  syntax: ast.Struct | ast.File,
  declarations: readonly Declaration[],
  lets: readonly Expr[],
  isOpen: boolean,
): StructExpr {
  let optionals: Map<string, Field[]> | undefined;
  let patterns: readonly Pattern[] = none;
  let hasEmbeddings = false;
  let hasRegularFields = false;
  let isSimple = true;
  let isPlain = !isOpen && lets.length === 0;
  for (let i = 0; i < declarations.length; i++) {
    const declaration = declarations[i] as Declaration;
    isPlain &&= declaration.op === Decl.Field && isPlainField(declaration);
    if (declaration.op === Decl.Field) {
      if (declaration.presence !== Presence.Optional) {
        hasRegularFields ||= isPlain || isRegular(declaration.label);
      } else {
        optionals ??= new Map();
        const earlier = optionals.get(declaration.label);
        optionals.set(declaration.label, earlier === undefined ? [declaration] : [...earlier, declaration]);
      }
    } else if (declaration.op === Decl.Pattern) {
      patterns = [...patterns, declaration];
    } else {
      isSimple = false;
      if (declaration.op === Decl.Dynamic) hasRegularFields ||= declaration.presence !== Presence.Optional;
      else hasEmbeddings = true;
    }
  }
  const active = optionals === undefined && patterns === none ? declarations : declarations.filter(isActive);
  const hasDistinctFields = isSimple && (active.length < 2 || haveDistinctLabels(active as readonly Field[]));
  return {
    op: Op.Struct,
    shape: Shape.Composite,
    source,
    offset: syntax.start,
    isPlain: isPlain && hasDistinctFields,
    data: undefined,
    declarations,
    active,
    optionals,
    patterns,
    lets,
    isOpen,
    hasEmbeddings,
    isSimple,
    hasDistinctFields,
    isStruct: hasRegularFields || !hasEmbeddings,
    outline: undefined,
    syntax,
  };
}

/** Comparing a few labels with each other is quicker than hashing them. */
const SCAN_LIMIT = 8;

function haveDistinctLabels(fields: readonly Field[]): boolean {
  const { length } = fields;
  const seen = length > SCAN_LIMIT ? new Set<string>() : undefined;
  for (let i = 0; i < length; i++) {
    const { label } = fields[i] as Field;
    if (seen !== undefined) {
      if (seen.add(label).size <= i) return false;
    } else {
      for (let j = 0; j < i; j++) if ((fields[j] as Field).label === label) return false;
    }
  }
  return true;
}

function isActive(declaration: Declaration): boolean {
  return declaration.op === Decl.Field ? declaration.presence !== Presence.Optional : declaration.op !== Decl.Pattern;
}

/** Declares the lets and aliases of a struct, and gives the expression of each slot. */
function bindNames(compiler: Compiler, declarations: readonly ast.Declaration[]): ast.Expression[] | undefined {
  let slots: ast.Expression[] | undefined;
  for (let i = 0; i < declarations.length; i++) {
    const node = declarations[i] as ast.Declaration;
    if (node.kind === "Let") {
      slots ??= [];
      compiler.bindAlias(node.name, { is: "slot", slot: slots.push(node.expression) - 1 }, true);
    } else if (node.kind === "Field" && node.label.kind !== "Pattern") {
      if (node.alias === undefined && node.postfixAlias === undefined && node.label.kind !== "Parenthesized") continue;
      const fieldAlias = node.alias ?? node.postfixAlias?.field;
      const labelAlias = labelAliasOf(node);
      if (fieldAlias === undefined && labelAlias === undefined) continue;
      if (node.label.kind === "Identifier" || node.label.kind === "Literal") {
        const label = staticLabel(compiler, node.label);
        compiler.bindAlias(fieldAlias, { is: "field", label }, true);
        compiler.bindAlias(labelAlias, { is: "label", text: labelName(label) }, true);
      } else {
        slots ??= [];
        const slot = slots.push(labelExpression(node.label)) - 1;
        compiler.bindAlias(fieldAlias, { is: "dynamic", slot }, true);
        compiler.bindAlias(labelAlias, { is: "slot", slot }, true);
      }
    }
  }
  return slots;
}

function labelAliasOf({ label, postfixAlias }: ast.Field): ast.Identifier | undefined {
  const isComputed = label.kind === "Pattern" || label.kind === "Parenthesized";
  return isComputed && label.expression.kind === "Alias" ? label.expression.name : postfixAlias?.label;
}

function labelExpression(label: ast.Pattern | ast.Parenthesized | ast.Interpolation): ast.Expression {
  if (label.kind === "Interpolation") return label;
  return label.expression.kind === "Alias" ? label.expression.expression : label.expression;
}

function staticLabel(compiler: Compiler, label: ast.Identifier | ast.StringLiteral): string {
  if (label.kind === "Literal") return label.value;
  const { name } = label;
  if (name === "_") compiler.report(label, "cannot use _ as label");
  if (compiler.aliasNames?.has(name)) compiler.checkFieldName(label);
  return compiler.label(name);
}

function compileField(compiler: Compiler, syntax: ast.Field): Declaration {
  const { source } = compiler;
  const { start: offset } = syntax;
  const presence = syntax.constraint === "" ? Presence.Regular : presences[syntax.constraint];
  const written = syntax.label;
  if (written.kind === "Identifier" || written.kind === "Literal") {
    const label = staticLabel(compiler, written);
    return { op: Decl.Field, source, offset, label, presence, value: compileValue(compiler, syntax), syntax };
  }
  const label = compileExpression(compiler, labelExpression(written));
  if (written.kind !== "Pattern") {
    return { op: Decl.Dynamic, source, offset, label, presence, value: compileValue(compiler, syntax), syntax };
  }
  compiler.enter();
  compiler.bindAlias(syntax.alias ?? syntax.postfixAlias?.field, { is: "self" }, true);
  compiler.bindAlias(labelAliasOf(syntax), { is: "key" }, false);
  const value = compileValue(compiler, syntax);
  compiler.leave();
  return { op: Decl.Pattern, source, offset, label, value, syntax };
}

function compileValue(compiler: Compiler, field: ast.Field): Expr {
  const { value: written, attributes } = field;
  if (written.kind === "Literal" && attributes.length === 0)
    return atomExpr(written.value, compiler.source, written.start);
  compiler.path.push(field.label);
  const value = written.kind === "Alias" ? compileValueAlias(compiler, written) : compileExpression(compiler, written);
  const extras = attributes.length > 0 ? injected(compiler, field) : undefined;
  compiler.path.pop();
  return extras === undefined ? value : unifyExpr([value, ...extras], value.source, value.offset);
}

/** The values of `@tag` and `@embed`. A tag's was written in no file, so it takes the position of the attribute. */
function injected(compiler: Compiler, owner: ast.Field | ast.Attribute): Expr[] | undefined {
  const { start: offset } = owner.kind === "Field" ? (owner.attributes[0] ?? owner) : owner;
  const values = compiler.surroundings.injections?.get(owner);
  return values?.map((value) =>
    "kind" in value ? { ...compileExpression(compiler, value), offset } : documentExpr(value),
  );
}

function injectedEmbeddings(compiler: Compiler, attribute: ast.Attribute): Embedding[] {
  const { source } = compiler;
  return (injected(compiler, attribute) ?? []).map((value) => ({
    op: Decl.Embedding,
    source,
    offset: attribute.start,
    value,
    widens: true,
  }));
}

function compileValueAlias(compiler: Compiler, alias: ast.Alias): Expr {
  compiler.enter();
  compiler.bindAlias(alias.name, { is: "self" }, true);
  const body = compileExpression(compiler, alias.expression);
  compiler.leave();
  const shape = body.shape === Shape.Composite ? Shape.Composite : Shape.Unknown;
  return { op: Op.Alias, shape, source: compiler.source, offset: body.offset, body };
}

function compileEmbedding(compiler: Compiler, node: ast.Embedding): Embedding {
  const { source } = compiler;
  const value = compileExpression(compiler, node.expression);
  if (compiler.recloses && value.op === Op.Open) {
    return { op: Decl.Embedding, source, offset: node.start, value: value.operand, widens: true };
  }
  return { op: Decl.Embedding, source, offset: node.start, value, widens: !compiler.experiments.has("explicitopen") };
}
