/** Struct literals, one or several as one. */
import {
  Decl,
  type Declaration,
  type DynamicField,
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
import { aliased, ellipsis, grouped, markers } from "./pieces.js";

export interface Literal {
  readonly expr: StructExpr;
  readonly scope: Scope;
}

interface FieldTerm extends Term {
  readonly declaration: Field;
}

/** One struct for some literals, and for a scalar that is unified with them. */
export function printLiteralStruct(
  output: Output,
  literals: readonly Literal[],
  scalar?: ast.Expression,
  node?: Node,
): ast.Struct {
  const isMerger = literals.filter(({ expr }) => expr.declarations.length > 0).length > 1;
  // As `cue` does. A file cannot be embedded, since the other files see its names.
  const isEmbedded = ({ expr }: Literal): boolean => isMerger && !isPlain(expr) && expr.syntax?.kind !== "File";
  const direct = literals.filter((literal) => !isEmbedded(literal));
  const exprs = direct.map(({ expr }) => expr);
  return output.struct(exprs.flatMap(labelsOf), node, (block) => {
    const declarations: ast.Declaration[] = [
      ...declarationAttributes(output, exprs),
      ...(scalar === undefined ? [] : [build.embedding(scalar)]),
      ...literals.filter(isEmbedded).map((literal) => build.embedding(printLiteralStruct(output, [literal]))),
    ];
    const fields = new Map<string, FieldTerm[]>();
    for (const { expr, scope } of direct) {
      const frame = frameOf(output, expr, scope, block);
      const mergesFields = isPlain(expr);
      for (const declaration of expr.declarations) {
        if (declaration.op !== Decl.Field || !mergesFields)
          declarations.push(printDeclaration(output, declaration, frame));
        else
          fields.set(declaration.label, [
            ...(fields.get(declaration.label) ?? []),
            { expr: declaration.value, scope: frame, declaration },
          ]);
      }
    }
    for (const label of mergeOrder(exprs.filter(isPlain).map(labelsOf))) {
      declarations.push(printField(output, label, fields.get(label) ?? []));
    }

    return [...declarations, ...printOpening(output, exprs)];
  });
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
      return build.embedding(printConjunct(output, declaration.value, frame));
    case Decl.Comprehension:
      return printComprehension(output, declaration, frame);
  }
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
  const label = printExpr(output, field.label, frame);
  // A label cannot take several lines.
  const isBare =
    label.kind === "Interpolation" &&
    !label.isBytes &&
    !label.fragments.some((text) => (text as string).includes("\n"));
  return build.field(isBare ? label : grouped(label), printFieldValue(output, [{ expr: field.value, scope: frame }]), {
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
  const self = selfName === undefined ? undefined : output.declare(frame.block, selfName);
  frame.self = self && (() => self);
  frame.key = keyName === undefined ? undefined : output.declare(frame.block, keyName);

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
