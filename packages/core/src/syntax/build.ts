import type { Atom } from "../data/data.js";
import type {
  Binary,
  BinaryOperator,
  Call,
  Declaration,
  Element,
  Embedding,
  Expression,
  Field,
  Identifier,
  ImportDeclaration,
  Label,
  Layout,
  LetClause,
  List,
  Literal,
  PackageClause,
  Selector,
  Span,
  StringLiteral,
  Struct,
  Unary,
  UnaryOperator,
} from "./ast.js";
import { labelNeedsQuotes, quoteMultiline } from "./quote.js";

// Constructors of trees for the formatter to print. Other nodes are as easily written out, with `...nowhere`.

export const nowhere: Span = { start: -1, end: -1 };

/** A copy of a node with more said about its layout. */
export function withLayout<Built extends Span>(node: Built, layout: Layout): Built {
  return { ...node, layout: { ...node.layout, ...layout } };
}

export function identifier(name: string): Identifier {
  return { kind: "Identifier", ...nowhere, name };
}

/** A literal on one line, spelled as `text` if that is given. */
export function literal<Value extends Atom>(value: Value, text?: string): Literal & { readonly value: Value } {
  return { kind: "Literal", ...nowhere, value, layout: { text } };
}

/** A string or bytes, on several lines if it holds a line end. Where deeply nested, those keep `indent` tabs. */
export function textLiteral(value: string | Uint8Array, indent: number = 1): Literal {
  const isMultiline = typeof value === "string" ? value.includes("\n") : value.includes(0x0a);
  return literal(value, isMultiline ? quoteMultiline(value, indent) : undefined);
}

/** The label of a regular field, quoted only where it must be. `cue` cannot parse a declaration that starts `try:`. */
export function label(name: string): Identifier | StringLiteral {
  return labelNeedsQuotes(name) || name === "try" ? literal(name) : identifier(name);
}

export function field(name: Label, value: Expression, rest: Partial<Field> = {}): Field {
  return {
    kind: "Field",
    ...nowhere,
    alias: undefined,
    label: name,
    postfixAlias: undefined,
    constraint: "",
    value,
    attributes: [],
    ...rest,
  };
}

/** Without braces, a struct of one field is printed as `a: b: 1` wherever `cue` would do so. */
export function struct(declarations: readonly Declaration[], hasBraces: boolean = true): Struct {
  return { kind: "Struct", ...nowhere, declarations, hasBraces };
}

export function list(elements: readonly Element[]): List {
  return { kind: "List", ...nowhere, elements };
}

export function embedding(expression: Expression): Embedding {
  return { kind: "Embedding", ...nowhere, expression };
}

export function letClause(name: string, expression: Expression): LetClause {
  return { kind: "Let", ...nowhere, name: identifier(name), expression };
}

export function selector(operand: Expression, name: Identifier | StringLiteral): Selector {
  return { kind: "Selector", ...nowhere, operand, label: name };
}

export function call(callee: Expression, args: readonly Expression[]): Call {
  return { kind: "Call", ...nowhere, callee, args };
}

/** The formatter adds the parentheses that precedence calls for. */
export function unary(operator: UnaryOperator, operand: Expression): Unary {
  return { kind: "Unary", ...nowhere, operator, operand };
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Binary {
  return { kind: "Binary", ...nowhere, operator, operatorStart: -1, left, right };
}

export function packageClause(name: string): PackageClause {
  return { kind: "Package", ...nowhere, name: identifier(name) };
}

export function importDeclaration(imports: readonly { path: string; name?: string | undefined }[]): ImportDeclaration {
  const specs = imports.map(({ path, name }) => ({
    kind: "ImportSpec" as const,
    ...nowhere,
    name: name === undefined ? undefined : identifier(name),
    path: literal(path),
  }));
  return { kind: "Import", ...nowhere, specs, open: -1 };
}
