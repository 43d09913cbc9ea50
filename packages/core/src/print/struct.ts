/** Struct literals, one or several as one. */
import {
  Decl,
  type Declaration,
  type DynamicField,
  type Embedding,
  type Field,
  type Pattern,
  Presence,
  type StructExpr,
} from "../compile/program.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { annotations, declarationAttributes, withDoc } from "./annotations.js";
import { printComprehension } from "./comprehension.js";
import { printFieldValue } from "./definition.js";
import { printConjunct, printExpr } from "./expression.js";
import { Frame, type Scope, type Term } from "./frame.js";
import { mergeOrder } from "./merge-order.js";
import { Block } from "./names.js";
import type { Node } from "./nodes.js";
import type { Output } from "./output.js";
import { aliased, ellipsis, grouped, markers, postfix } from "./pieces.js";
import { opensExplicitly } from "./source.js";

export interface Literal {
  readonly expr: StructExpr;
  readonly scope: Scope;
}

interface FieldTerm extends Term {
  readonly declaration: Field;
}

/** The label of a field that merges all its declarations, or what prints any other declaration. */
type Part = string | (() => ast.Declaration);

/** One struct for some literals, and for a scalar that is unified with them. */
export function printLiteralStruct(
  output: Output,
  literals: readonly Literal[],
  scalar?: ast.Expression,
  node?: Node,
): ast.Struct {
  const isMerger = literals.filter(({ expr }) => expr.declarations.length > 0).length > 1;
  // As `cue` does. A file cannot be embedded, since the other files see its names.
  const isEmbedded = (expr: StructExpr): boolean => isMerger && !isPlain(expr) && expr.syntax?.kind !== "File";
  const direct = literals.map(({ expr }) => expr).filter((expr) => !isEmbedded(expr));
  return output.struct(direct.flatMap(labelsOf), node, (block) => {
    const fields = new Map<string, FieldTerm[]>();
    const parts: Part[] = [];
    for (const literal of literals) {
      if (isEmbedded(literal.expr)) parts.push(() => build.embedding(printLiteralStruct(output, [literal])));
      else addDeclarations(output, frameOf(output, literal.expr, literal.scope, block), fields, parts);
    }
    const ordered = inPrintedOrder(output, parts, direct);
    return [
      ...declarationAttributes(output, direct),
      ...(scalar === undefined ? [] : [build.embedding(scalar)]),
      ...ordered.map((part) => (typeof part === "string" ? printField(output, part, fields.get(part) ?? []) : part())),
      ...printOpening(output, direct),
    ];
  });
}

function addDeclarations(output: Output, frame: Frame, fields: Map<string, FieldTerm[]>, parts: Part[]): void {
  const literal = frame.literal as StructExpr;
  const mergesFields = isPlain(literal);
  for (const declaration of literal.declarations) {
    if (declaration.op !== Decl.Field || !mergesFields) {
      parts.push(() => printDeclaration(output, declaration, frame));
      continue;
    }
    const terms = fields.get(declaration.label) ?? [];
    if (terms.push({ expr: declaration.value, scope: frame, declaration }) === 1) parts.push(declaration.label);
    fields.set(declaration.label, terms);
  }
}

/** `cue` puts the merged fields last, in an order of its own, even where that changes what a `for` yields. */
function inPrintedOrder(output: Output, parts: readonly Part[], literals: readonly StructExpr[]): readonly Part[] {
  if (output.keepsOrder) return parts;
  const ordered = [
    ...parts.filter((part) => typeof part !== "string"),
    ...mergeOrder(literals.filter(isPlain).map(labelsOf)),
  ];
  output.hasReordered ||= ordered.some((part, index) => part !== parts[index]);
  return ordered;
}

/** Whether a literal loses nothing if its fields of one label are printed as one. */
function isPlain({ declarations }: StructExpr): boolean {
  return declarations.every(({ op }) => op === Decl.Field || op === Decl.Embedding);
}

function labelsOf({ declarations }: StructExpr): string[] {
  return declarations.flatMap((declaration) => (declaration.op === Decl.Field ? [declaration.label] : []));
}

function printOpening(output: Output, literals: readonly StructExpr[]): ast.Ellipsis[] {
  const open = literals.find(({ isOpen }) => isOpen);
  const written = open?.syntax?.declarations.find((node) => node.kind === "Ellipsis");
  return open === undefined ? [] : [written === undefined ? ellipsis() : withDoc(output, open.source, written)];
}

/** The scope of a literal whose declarations are printed in `block`. */
function frameOf(output: Output, literal: StructExpr, scope: Scope, block: Block): Frame {
  const frame = new Frame(scope, block, literal);
  if (literal.syntax !== undefined) output.sources.add(literal.source);
  for (const declaration of literal.declarations) {
    const embeds = declaration.op === Decl.Embedding || declaration.op === Decl.Comprehension;
    if (embeds && !opensExplicitly(declaration)) output.implicitlyOpen ??= declaration;
    if (declaration.op !== Decl.Dynamic) continue;
    const alias = fieldAlias(declaration.syntax);
    if (alias !== undefined) frame.computed.set(declaration.label.offset, output.names.variable(alias, true));
  }
  return frame;
}

function printDeclaration(output: Output, declaration: Declaration, frame: Frame): ast.Declaration {
  switch (declaration.op) {
    case Decl.Field:
      return printField(output, declaration.label, [{ expr: declaration.value, scope: frame, declaration }]);
    case Decl.Dynamic:
      return printComputedField(output, declaration, frame);
    case Decl.Pattern:
      return printPattern(output, declaration, frame);
    case Decl.Embedding:
      return printEmbedding(output, declaration, frame);
    case Decl.Comprehension:
      return printComprehension(output, declaration, frame);
  }
}

function printEmbedding(output: Output, embedding: Embedding, frame: Frame): ast.Embedding {
  const value = printConjunct(output, embedding.value, frame);
  // Within `__reclose`, the compiler has taken the dots away.
  return build.embedding(embedding.widens && opensExplicitly(embedding) ? postfix(value, "...") : value);
}

function printField(output: Output, label: string, terms: readonly FieldTerm[]): ast.Field {
  const written = terms.map(({ declaration }) => declaration);
  const firmest = written.reduce(
    (least: Presence, { presence }) => (presence < least ? presence : least),
    Presence.Optional,
  );
  return output.field(label, printFieldValue(output, terms), {
    constraint: markers[firmest],
    ...annotations(output, written),
  });
}

function printComputedField(output: Output, field: DynamicField, frame: Frame): ast.Field {
  const name = printExpr(output, field.label, frame);
  // Without its layout it stays on one line, as a label must.
  const label = name.kind === "Interpolation" && !name.isBytes ? { ...name, layout: {} } : grouped(name);
  return build.field(label, printFieldValue(output, [{ expr: field.value, scope: frame }]), {
    constraint: markers[field.presence],
    ...output.aliasSyntax(frame.computed.get(field.label.offset)?.identifier),
    ...annotations(output, [field]),
  });
}

function printPattern(output: Output, pattern: Pattern, outer: Frame): ast.Field {
  const { syntax } = pattern;
  const written = (syntax?.label as ast.Pattern | undefined)?.expression;
  const keyName = written?.kind === "Alias" ? written.name.name : syntax?.postfixAlias?.label?.name;
  const selfName = syntax && fieldAlias(syntax);
  const frame = new Frame(outer, new Block(output.block));
  const self = selfName === undefined ? undefined : output.names.variable(selfName, true);
  frame.self = self && (() => self);
  frame.key = keyName === undefined || keyName === "_" ? undefined : output.names.variable(keyName, true);

  const key = frame.key?.identifier;
  const matched = printExpr(output, pattern.label, outer);
  const expression = key === undefined || output.style.postfixAliases ? matched : aliased(key, matched);
  const value = output.within(frame.block, () => printFieldValue(output, [{ expr: pattern.value, scope: frame }]));
  return build.field({ kind: "Pattern", ...build.nowhere, expression }, value, {
    ...output.aliasSyntax(self?.identifier, key),
    ...annotations(output, [pattern]),
  });
}

function fieldAlias({ alias, postfixAlias }: ast.Field): string | undefined {
  const name = (alias ?? postfixAlias?.field)?.name;
  return name === "_" ? undefined : name;
}
