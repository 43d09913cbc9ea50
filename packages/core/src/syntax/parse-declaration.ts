import { decodeUtf8 } from "../data/text.js";
import type { Attribute, Declaration, Expression, Field, Label, PostfixAlias, StringLiteral, Struct } from "./ast.js";
import { Char } from "./characters.js";
import { parseComprehension, parseLet, startsComprehension } from "./parse-comprehension.js";
import { endElement, parseAlias, parseBinary } from "./parse-expression.js";
import type { Parser } from "./parser.js";
import { Token } from "./token.js";

const noAttributes: readonly Attribute[] = [];

/** Leaves the parser one level deeper, as every operand does. */
export function parseStruct(parser: Parser): Struct {
  const { start } = parser;
  parser.descend();
  parser.expect(Token.OpenBrace, "'{'");
  const declarations: Declaration[] = [];
  while (parser.token !== Token.CloseBrace && parser.token !== Token.End) {
    declarations.push(parseDeclaration(parser));
    endElement(parser, Token.CloseBrace, "struct literal");
  }
  parser.expect(Token.CloseBrace, "'}'");
  // A copy has no spare capacity, and trees are kept.
  return { kind: "Struct", start, end: parser.previousEnd, declarations: declarations.slice(), hasBraces: true };
}

export function parseDeclaration(parser: Parser): Declaration {
  const { start, token } = parser;
  if (token === Token.Identifier && parser.text.charCodeAt(parser.end) === Char.Colon) {
    const name = parser.declare(parser.takeWord());
    return parseField(parser, name, name);
  }
  if (token === Token.Attribute) return parseAttributeToken(parser);
  if (token === Token.Ellipsis) {
    parser.next();
    return { kind: "Ellipsis", start, end: parser.previousEnd, type: undefined };
  }
  if (token > Token.Identifier) {
    if (startsComprehension(parser)) return parseComprehension(parser);
    if (token === Token.Let && parser.peek() === Token.Identifier) return parseLet(parser);
  }

  // A label reads like an expression, and only what follows tells them apart.
  const expression = parseAlias(parser, parseBinary(parser));
  const label = labelOf(parser, expression);
  if (label !== undefined) {
    if (label.kind === "Identifier") parser.declare(label);
    return parseField(parser, expression, label);
  }
  if (expression.kind === "Alias") {
    parser.fail("expected label or ':' after alias", parser.start, `write "let ${expression.name.name} = ..."`);
  }
  const isEnded = parser.token <= Token.Newline || parser.token === Token.CloseBrace;
  if (!isEnded && (expression.kind === "Identifier" || token === Token.String)) parser.unexpected("label or ':'");
  return { kind: "Embedding", start, end: expression.end, expression };
}

/** The label that an expression turns out to be, given the token after it. */
function labelOf(parser: Parser, written: Expression): Label | undefined {
  const { token } = parser;
  if (token !== Token.Colon && token !== Token.Question && token !== Token.Not && token !== Token.Tilde) {
    return undefined;
  }
  if (written.kind === "Identifier") return written;
  const expression = written.kind === "Alias" ? written.expression : written;
  const { start, end } = expression;
  switch (expression.kind) {
    case "Identifier":
    case "Interpolation":
    case "Parenthesized":
      return expression;
    case "Literal": {
      const { value } = expression;
      if (typeof value === "string") return expression as StringLiteral;
      if (value instanceof Uint8Array) return { kind: "Literal", start, end, value: decodeUtf8(value) };
      if (value === null || typeof value === "boolean") return { kind: "Identifier", start, end, name: String(value) };
      return undefined;
    }
    case "List": {
      const [element] = expression.elements;
      if (element === undefined || expression.elements.length > 1) {
        parser.fail("square bracket must have exactly one element", start);
      }
      if (element.kind === "Ellipsis" || element.kind === "Comprehension") {
        parser.fail(`${element.kind.toLowerCase()} values not allowed in this position`, element.start);
      }
      return { kind: "Pattern", start, end, expression: element };
    }
    default:
      return undefined;
  }
}

/** Parses what follows a label. `written` is the label with its alias, if it has one. */
function parseField(parser: Parser, written: Expression, label: Label): Field {
  const alias = written !== label && written.kind === "Alias" ? written.name : undefined;
  let postfixAlias: PostfixAlias | undefined;
  let constraint: Field["constraint"] = "";
  if (parser.token !== Token.Colon) {
    if (parser.token === Token.Tilde) postfixAlias = parsePostfixAlias(parser);
    constraint = parser.accept(Token.Question) ? "?" : parser.accept(Token.Not) ? "!" : "";
    if ((parser.token as Token) !== Token.Colon) parser.unexpected("':'");
  }
  parser.next();

  let value = parseBinary(parser);
  let attributes = noAttributes;
  const isEnded = parser.token <= Token.Newline || parser.token === Token.CloseBrace;
  if (!isEnded) value = parseAlias(parser, value);
  const innerLabel = isEnded ? undefined : labelOf(parser, value);
  if (innerLabel !== undefined) {
    parser.descend();
    const inner = parseField(parser, value, innerLabel);
    parser.depth--;
    value = { kind: "Struct", start: inner.start, end: inner.end, declarations: [inner], hasBraces: false };
  } else if (parser.token === Token.Attribute) {
    attributes = parseFieldAttributes(parser);
  }

  const { start } = written;
  const end = parser.previousEnd;
  const field: Field = { kind: "Field", start, end, alias, label, postfixAlias, constraint, value, attributes };
  if (attributes !== noAttributes) parser.attributedFields.push(field);
  return field;
}

function parseFieldAttributes(parser: Parser): Attribute[] {
  const attributes = [parseAttributeToken(parser)];
  while (parser.token === Token.Attribute) attributes.push(parseAttributeToken(parser));
  return attributes;
}

export function parseAttributeToken(parser: Parser): Attribute {
  const { start, end, text } = parser;
  const open = text.indexOf("(", start);
  parser.next();
  return { kind: "Attribute", start, end, name: text.slice(start + 1, open), body: text.slice(open + 1, end - 1) };
}

function parsePostfixAlias(parser: Parser): PostfixAlias {
  const { start } = parser;
  if (!parser.experiments.has("aliasv2")) parser.fail("postfix alias syntax requires @experiment(aliasv2)");
  parser.next();
  const isParenthesized = parser.accept(Token.OpenParen);
  if (!isParenthesized && parser.token !== Token.Identifier) parser.unexpected("identifier or '('");
  const first = parser.takeIdentifier();
  const label = isParenthesized && parser.accept(Token.Comma) ? first : undefined;
  const field = label === undefined ? first : parser.takeIdentifier();
  if (isParenthesized) parser.expect(Token.CloseParen, "')'");
  if (field.name === "_" && label === undefined) {
    parser.fail('single postfix alias "_" field cannot be the blank identifier', start);
  } else if (field.name === "_" && label?.name === "_") {
    parser.fail("both label and field in postfix alias cannot be the blank identifier", start);
  }
  return { kind: "PostfixAlias", start, end: parser.previousEnd, label, field };
}
