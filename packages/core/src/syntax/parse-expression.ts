import type {
  BinaryOperator,
  Element,
  Expression,
  Identifier,
  Interpolation,
  List,
  StringLiteral,
  UnaryOperator,
} from "./ast.js";
import { Char } from "./characters.js";
import { parseComprehension, startsComprehension } from "./parse-comprehension.js";
import { parseStruct } from "./parse-declaration.js";
import { fragmentValue, numberValue, stringValue, takeLiteral } from "./parse-literal.js";
import type { Parser } from "./parser.js";
import type { Quote } from "./string-literal.js";
import { binaryOperators, binaryPrecedences, isWord, Token } from "./token.js";

/** Parses an expression whose operators bind at least as tightly as `precedence`. */
export function parseBinary(parser: Parser, precedence: number = 1): Expression {
  const { depth } = parser;
  let left = parseOperand(parser);
  if (parser.token > Token.Colon && parser.token !== Token.CloseBrace) left = parseSuffixes(parser, left);
  parser.depth = depth;
  while (parser.token >= Token.Disjunction && parser.token <= Token.Slash) {
    const index = parser.token - Token.Disjunction;
    const found = binaryPrecedences[index] as number;
    if (found < precedence) break;
    const operator = binaryOperators[index] as BinaryOperator;
    const operatorStart = parser.start;
    parser.next();
    const right = parseBinary(parser, found + 1);
    left = { kind: "Binary", start: left.start, end: right.end, operator, operatorStart, left, right };
  }
  return left;
}

/** If `=` follows `name`, parses the rest of `name=expression`. */
export function parseAlias(parser: Parser, name: Expression): Expression {
  if (parser.token !== Token.Bind) return name;
  if (name.kind !== "Identifier") parser.unexpected("label or ':'");
  if (parser.experiments.has("aliasv2")) {
    const message = "old-style alias syntax (=) is not allowed with @experiment(aliasv2)";
    parser.fail(`${message}; use postfix syntax (~X or ~(K,V))`);
  }
  parser.declare(name);
  parser.next();
  const expression = parseBinary(parser);
  return { kind: "Alias", start: name.start, end: expression.end, name, expression };
}

function parseOperand(parser: Parser): Expression {
  const { start, token } = parser;
  switch (token) {
    case Token.Identifier:
      return parser.takeWord();
    case Token.String:
      return takeLiteral(parser, stringValue(parser));
    case Token.OpenBrace:
      return parseStruct(parser);
    case Token.OpenBracket:
      return parseList(parser);
    case Token.Int:
    case Token.Float:
      return takeLiteral(parser, numberValue(parser));
    case Token.Null:
      return takeLiteral(parser, null);
    case Token.True:
    case Token.False:
      return takeLiteral(parser, token === Token.True);
    case Token.Interpolation:
      return parseInterpolation(parser);
    case Token.Bottom:
      parser.next();
      return { kind: "Bottom", start, end: parser.previousEnd };
    case Token.OpenParen: {
      parser.descend();
      parser.next();
      const expression = parseBinary(parser);
      parser.expect(Token.CloseParen, "')'");
      return { kind: "Parenthesized", start, end: parser.previousEnd, expression };
    }
    default:
      return isWord(token) ? parser.takeWord() : parseUnary(parser);
  }
}

function parseUnary(parser: Parser): Expression {
  const { start, token } = parser;
  const isOperator =
    token === Token.Equal
      ? parser.experiments.has("structcmp")
      : token === Token.Not || (token >= Token.NotEqual && token <= Token.Star);
  if (!isOperator) parser.unexpected("operand", token === Token.Arrow ? "write `< -` with a space" : undefined);
  const operator = (token === Token.Not ? "!" : binaryOperators[token - Token.Disjunction]) as UnaryOperator;
  parser.descend();
  parser.next();
  const operand = parseSuffixes(parser, parseOperand(parser));
  return { kind: "Unary", start, end: operand.end, operator, operand };
}

/** Each suffix deepens the tree, so each counts as a level of nesting. */
function parseSuffixes(parser: Parser, first: Expression): Expression {
  const { start } = first;
  for (let operand = first; ; parser.descend()) {
    switch (parser.token) {
      case Token.Period: {
        parser.next();
        const label = parseSelectorLabel(parser);
        operand = { kind: "Selector", start, end: label.end, operand, label };
        break;
      }
      case Token.OpenBracket:
        operand = parseIndexOrSlice(parser, operand);
        break;
      case Token.OpenParen:
        operand = parseCall(parser, operand);
        break;
      case Token.Question:
        if (!isReference(operand) || parser.colonFollows(parser.end)) return operand;
        if (!parser.experiments.has("try")) {
          const message = "optional marker (?) requires the try experiment (language version v0.16.0 or later)";
          parser.meaningless(message, start);
        }
        parser.next();
        operand = { kind: "Postfix", start, end: parser.previousEnd, operator: "?", operand };
        break;
      case Token.Ellipsis:
        if (!parser.experiments.has("explicitopen")) {
          parser.fail("postfix ... operator requires @experiment(explicitopen)");
        }
        parser.next();
        operand = { kind: "Postfix", start, end: parser.previousEnd, operator: "...", operand };
        break;
      default:
        return operand;
    }
  }
}

function isReference({ kind }: Expression): boolean {
  return kind === "Identifier" || kind === "Selector" || kind === "Index";
}

function parseSelectorLabel(parser: Parser): Identifier | StringLiteral {
  if (isWord(parser.token)) return parser.takeWord();
  const isSimpleString =
    parser.token === Token.String &&
    parser.text.charCodeAt(parser.start) === Char.DoubleQuote &&
    parser.quote?.isMultiline !== true;
  if (!isSimpleString) parser.unexpected("selector");
  return takeLiteral(parser, stringValue(parser) as string);
}

function parseIndexOrSlice(parser: Parser, operand: Expression): Expression {
  const { start } = operand;
  parser.descend();
  const low = parser.next() === Token.Colon ? undefined : parseBinary(parser);
  if (low !== undefined && parser.token !== Token.Colon) {
    parser.acceptComma();
    parser.expect(Token.CloseBracket, "']'");
    parser.depth--;
    return { kind: "Index", start, end: parser.previousEnd, operand, index: low };
  }
  const high = parser.next() === Token.CloseBracket ? undefined : parseBinary(parser);
  parser.expect(Token.CloseBracket, "']'");
  parser.depth--;
  return { kind: "Slice", start, end: parser.previousEnd, operand, low, high };
}

function parseCall(parser: Parser, callee: Expression): Expression {
  const args: Expression[] = [];
  parser.descend();
  parser.next();
  while (parser.token !== Token.CloseParen && parser.token !== Token.End) {
    args.push(parseBinary(parser));
    endElement(parser, Token.CloseParen, "argument list");
  }
  parser.expect(Token.CloseParen, "')'");
  parser.depth--;
  return { kind: "Call", start: callee.start, end: parser.previousEnd, callee, args };
}

/** Moves past the comma after an element, which the last one need not have. */
export function endElement(parser: Parser, closer: Token, context: string): void {
  const { token } = parser;
  parser.countElement();
  if (token === Token.Newline || token === Token.Comma) parser.next();
  else if (token !== closer) parser.fail(`missing ',' in ${context}`);
}

function parseList(parser: Parser): List {
  const { start } = parser;
  const elements: Element[] = [];
  parser.descend();
  for (let token = parser.next(); token !== Token.CloseBracket && token !== Token.End; token = parser.token) {
    if (token === Token.Ellipsis) {
      elements.push(parseListEllipsis(parser));
      endElement(parser, Token.CloseBracket, "list literal");
      break;
    }
    if (token > Token.Identifier && startsComprehension(parser)) {
      elements.push(parseComprehension(parser));
    } else {
      elements.push(parseAlias(parser, parseBinary(parser)));
      if (parser.token === Token.Newline && !parser.elidesListCommas && parser.peek() !== Token.CloseBracket) {
        parser.next();
        const hint = "lists may leave out commas from language version v0.17.0";
        parser.fail("missing ',' before newline in list literal", parser.start, hint);
      }
    }
    endElement(parser, Token.CloseBracket, "list literal");
  }
  parser.expect(Token.CloseBracket, "']'");
  return { kind: "List", start, end: parser.previousEnd, elements: elements.slice() };
}

function parseListEllipsis(parser: Parser): Element {
  const { start } = parser;
  const token = parser.next();
  const hasType = token !== Token.CloseBracket && token !== Token.Comma && token !== Token.Newline;
  const type = hasType ? parseBinary(parser) : undefined;
  return { kind: "Ellipsis", start, end: parser.previousEnd, type };
}

function parseInterpolation(parser: Parser): Interpolation {
  const { start } = parser;
  const quote = parser.quote as Quote;
  const expressions: Expression[] = [];
  const spans = [{ start: quote.contentStart, end: parser.end }];
  parser.descend();
  while (parser.token === Token.Interpolation) {
    parser.next();
    expressions.push(parseBinary(parser));
    parser.accept(Token.Newline);
    if ((parser.token as Token) !== Token.CloseParen) parser.unexpected("')' for string interpolation");
    const resume = parser.end;
    parser.fragment(quote, parser.start, resume);
    spans.push({ start: resume, end: parser.end });
  }
  // Only the closing quotes tell how far the lines are indented, so decoding comes last.
  const fragments = spans.map((span) => fragmentValue(parser, quote, span.start, span.end));
  parser.next();
  return { kind: "Interpolation", start, end: parser.previousEnd, isBytes: quote.isBytes, fragments, expressions };
}
