/** One struct literal, as it is written. */
import {
  Decl,
  type Declaration,
  type DynamicField,
  type Pattern,
  Presence,
  type StructExpr,
} from "../compile/program.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { annotations, declarationAttributes } from "./annotations.js";
import { printDefinition } from "./definition.js";
import { printComprehension, printExpr } from "./expression.js";
import { Frame, type Scope } from "./frame.js";
import { Block } from "./names.js";
import type { Output } from "./output.js";

const { nowhere } = build;
export const ellipsis: ast.Ellipsis = { kind: "Ellipsis", ...nowhere, type: undefined };
export const markers = { [Presence.Regular]: "", [Presence.Required]: "!", [Presence.Optional]: "?" } as const;

export function printStruct(output: Output, literal: StructExpr, scope: Scope): ast.Struct {
  return output.struct(labelsOf(literal), undefined, (block) => {
    const frame = frameOf(output, literal, scope, block);
    const declarations = literal.declarations.map((declaration) => printDeclaration(output, declaration, frame));
    return [...declarationAttributes(output, [literal]), ...declarations, ...(literal.isOpen ? [ellipsis] : [])];
  });
}

export function labelsOf({ declarations }: StructExpr): string[] {
  return declarations.flatMap((declaration) => (declaration.op === Decl.Field ? [declaration.label] : []));
}

/** The scope of a literal whose declarations are printed in `block`. */
export function frameOf(output: Output, literal: StructExpr, scope: Scope, block: Block): Frame {
  const frame = new Frame(scope, block, literal);
  for (const declaration of literal.declarations) {
    const alias = declaration.op === Decl.Dynamic ? fieldAlias(declaration.syntax) : undefined;
    if (alias !== undefined)
      frame.computed.set((declaration as DynamicField).label.offset, output.names.variable(alias, true));
  }
  return frame;
}

export function printDeclaration(output: Output, declaration: Declaration, frame: Frame): ast.Declaration {
  switch (declaration.op) {
    case Decl.Field: {
      const value = printDefinition(output, [{ expr: declaration.value, scope: frame }]);
      const constraint = markers[declaration.presence];
      return output.field(declaration.label, value, { constraint, ...annotations(output, [declaration]) });
    }
    case Decl.Dynamic:
      return printComputedField(output, declaration, frame);
    case Decl.Pattern:
      return printPattern(output, declaration, frame);
    case Decl.Embedding:
      return build.embedding(printExpr(output, declaration.value, frame));
    case Decl.Comprehension:
      return printComprehension(output, declaration, frame);
  }
}

function printComputedField(output: Output, field: DynamicField, frame: Frame): ast.Field {
  const expression = printExpr(output, field.label, frame);
  const label: ast.Label =
    expression.kind === "Interpolation" ? expression : { kind: "Parenthesized", ...nowhere, expression };
  return build.field(label, printDefinition(output, [{ expr: field.value, scope: frame }]), {
    constraint: markers[field.presence],
    ...output.aliasSyntax(frame.computed.get(field.label.offset)?.identifier),
    ...annotations(output, [field]),
  });
}

function printPattern(output: Output, pattern: Pattern, outer: Frame): ast.Field {
  const { syntax } = pattern;
  const written = (syntax.label as ast.Pattern).expression;
  const keyName = written.kind === "Alias" ? written.name.name : syntax.postfixAlias?.label?.name;
  const selfName = fieldAlias(syntax);
  const frame = new Frame(outer, new Block(output.block));
  if (keyName !== undefined) frame.key = output.declare(frame.block, keyName);
  if (selfName !== undefined) frame.self = output.declare(frame.block, selfName);

  const name = frame.key?.identifier;
  const matched = printExpr(output, pattern.label, outer);
  const expression: ast.Expression =
    name === undefined || output.style.postfixAliases
      ? matched
      : { kind: "Alias", ...nowhere, name, expression: matched };
  const value = output.within(frame.block, () => printDefinition(output, [{ expr: pattern.value, scope: frame }]));
  return build.field({ kind: "Pattern", ...nowhere, expression }, value, {
    ...output.aliasSyntax(frame.self?.identifier, name),
    ...annotations(output, [pattern]),
  });
}

function fieldAlias({ alias, postfixAlias }: ast.Field): string | undefined {
  const name = (alias ?? postfixAlias?.field)?.name;
  return name === "_" ? undefined : name;
}
