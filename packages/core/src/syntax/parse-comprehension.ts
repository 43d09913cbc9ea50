import type { Clause, Comprehension, Fallback, ForClause, LetClause, TryClause } from "./ast.js";
import { skipWhitespace } from "./characters.js";
import { parseStruct } from "./parse-declaration.js";
import { parseBinary } from "./parse-expression.js";
import type { Parser } from "./parser.js";
import { Token } from "./token.js";

/** Whether the current keyword starts a comprehension, rather than being a label or a reference. */
export function startsComprehension(parser: Parser): boolean {
  if (parser.token === Token.Try) return true;
  if (parser.token !== Token.For && parser.token !== Token.If) return false;
  switch (parser.peek()) {
    case Token.Colon:
    case Token.Bind:
    case Token.Question:
    case Token.Comma:
    case Token.Newline:
      return false;
    case Token.Not:
      return !parser.colonFollows(skipWhitespace(parser.text, parser.end) + 1);
    default:
      return true;
  }
}

export function parseComprehension(parser: Parser): Comprehension {
  const { start, depth } = parser;
  const clauses: Clause[] = [];
  for (let clause = parseClause(parser); clause !== undefined; clause = parseClause(parser)) {
    const previous = clauses.at(-1);
    if (previous?.kind === "Try" && previous.name === undefined) {
      parser.meaningless("struct-form try clause must be the last clause in a comprehension", previous.start);
    }
    // Each clause opens a scope inside that of the one before.
    if (previous !== undefined) parser.descend();
    clauses.push(clause);
    parser.acceptComma();
  }
  const body = parseStruct(parser);
  parser.depth--;
  const fallback = parseFallback(parser, clauses);
  parser.depth = depth;
  return { kind: "Comprehension", start, end: parser.previousEnd, clauses, body, fallback };
}

function parseClause(parser: Parser): Clause | undefined {
  switch (parser.token) {
    case Token.For:
      return parseFor(parser);
    case Token.If: {
      const { start } = parser;
      parser.next();
      const condition = parseBinary(parser);
      return { kind: "If", start, end: condition.end, condition };
    }
    case Token.Let:
      return parseLet(parser);
    case Token.Try:
      return parseTry(parser);
    default:
      return undefined;
  }
}

function parseFor(parser: Parser): ForClause {
  const { start } = parser;
  parser.next();
  const first = parser.declare(parser.takeIdentifier());
  const key = parser.acceptComma() ? first : undefined;
  const value = key === undefined ? first : parser.declare(parser.takeIdentifier());
  parser.expect(Token.In, "'in'");
  const source = parseBinary(parser);
  return { kind: "For", start, end: source.end, key, value, source };
}

export function parseLet(parser: Parser): LetClause {
  const { start } = parser;
  parser.next();
  const name = parser.declare(parser.takeIdentifier());
  parser.expect(Token.Bind, "'='");
  const expression = parseBinary(parser);
  return { kind: "Let", start, end: expression.end, name, expression };
}

function parseTry(parser: Parser): TryClause {
  const { start } = parser;
  const token = parser.next();
  if (token === Token.Colon || token === Token.Question) parser.unexpected("'{'", 'write this label as "try"');
  if (!parser.experiments.has("try")) {
    parser.meaningless("try clause requires the try experiment (language version v0.16.0 or later)", start);
  }
  if (token !== Token.Identifier) {
    return { kind: "Try", start, end: parser.previousEnd, name: undefined, expression: undefined };
  }
  const name = parser.declare(parser.takeWord());
  parser.expect(Token.Bind, "'='");
  const expression = parseBinary(parser);
  return { kind: "Try", start, end: expression.end, name, expression };
}

function parseFallback(parser: Parser, clauses: readonly Clause[]): Fallback | undefined {
  const { start, token } = parser;
  if (token !== Token.Else && token !== Token.Fallback && token !== Token.Otherwise) return undefined;
  const keyword = parser.name as Fallback["keyword"];
  if (!parser.experiments.has("try")) parser.fail(`${keyword} requires @experiment(try)`);
  const isSingleGuard = clauses.length === 1 && clauses[0]?.kind !== "For";
  if (isSingleGuard && keyword !== "else") parser.fail("use 'else' with single 'if' or 'try' clause");
  if (!isSingleGuard && keyword === "else") {
    parser.fail("use 'otherwise' for comprehensions with multiple clauses or 'for' clauses");
  }
  parser.next();
  const body = parseStruct(parser);
  return { kind: "Fallback", start, end: body.end, keyword, body };
}
