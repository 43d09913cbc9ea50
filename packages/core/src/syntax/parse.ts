import { CueError } from "../diagnostic/error.js";
import type { Source } from "../diagnostic/source.js";
import type {
  Attribute,
  Declaration,
  Expression,
  File,
  Header,
  ImportDeclaration,
  ImportSpec,
  PackageClause,
} from "./ast.js";
import { parseAttributeToken, parseDeclaration } from "./parse-declaration.js";
import { endElement, parseBinary } from "./parse-expression.js";
import { stringValue, takeLiteral } from "./parse-literal.js";
import { type ParseOptions, Parser } from "./parser.js";
import { Token } from "./token.js";
import { enableExperiments } from "./version.js";

/** Parses a whole file. Throws a `CueError` at the first fault. */
export function parseFile(source: Source, options: ParseOptions = {}): File {
  return parseAll(new Parser(source, options), (parser) => {
    const header = parsePreamble(parser);
    const declarations: Declaration[] = [];
    while (parser.token !== Token.End && parser.token !== Token.CloseBrace) {
      declarations.push(parseDeclaration(parser));
      endElement(parser, Token.CloseBrace, "struct literal");
    }
    const { attributedFields, comments = [] } = parser;
    return { kind: "File", start: 0, end: source.text.length, ...header, declarations, attributedFields, comments };
  });
}

/** Parses a text that is one expression. */
export function parseExpression(source: Source, options: ParseOptions = {}): Expression {
  return parseAll(new Parser(source, options), (parser) => {
    const expression = parseBinary(parser);
    parser.accept(Token.Newline);
    return expression;
  });
}

/** Parses a file's attributes, package clause and imports, and reads no further. */
export function parseHeader(source: Source, options: ParseOptions = {}): Header {
  const parser = new Parser(source, options);
  parser.next();
  return parsePreamble(parser);
}

function parseAll<Tree>(parser: Parser, parse: (parser: Parser) => Tree): Tree {
  // These two are illegal even in comments and strings, so one search serves.
  const nul = parser.text.indexOf("\0");
  if (nul >= 0) parser.fail("illegal character NUL", nul);
  const byteOrderMark = parser.text.indexOf("\ufeff", 1);
  if (byteOrderMark >= 0) parser.fail("illegal byte order mark", byteOrderMark);

  try {
    parser.next();
    const tree = parse(parser);
    if (parser.token !== Token.End) parser.unexpected("'EOF'");
    return tree;
  } catch (error) {
    // The stack can run out first if the limit was raised, or if the caller was deep already.
    if (error instanceof RangeError) parser.tooDeep();
    throw error;
  }
}

function parsePreamble(parser: Parser): Header & Pick<File, "preamble"> {
  const { source, languageVersion, experiments } = parser;
  const attributes: Attribute[] = [];
  while (parser.token === Token.Attribute) {
    attributes.push(parseAttributeToken(parser));
    endElement(parser, Token.End, "struct literal");
  }
  for (const { name, body, start } of attributes) {
    const message = name === "experiment" ? enableExperiments(experiments, body, languageVersion) : undefined;
    if (message === undefined) continue;
    // `cue` points at the first thing that the experiment would apply to.
    const positions = [source.position(start), source.position(parser.start)];
    throw new CueError([{ code: "syntax", message, path: [], positions }]);
  }

  const clause = isAt(parser, "package") ? parsePackageClause(parser) : undefined;
  const declarations: ImportDeclaration[] = [];
  while (isAt(parser, "import")) declarations.push(parseImport(parser));

  const preamble = [...attributes, ...(clause === undefined ? [] : [clause]), ...declarations];
  const imports = declarations.flatMap(({ specs }) => specs);
  return { source, packageName: clause?.name, attributes, imports, languageVersion, experiments, preamble };
}

function isAt(parser: Parser, name: string): boolean {
  return parser.token === Token.Identifier && parser.name === name;
}

function expectComma(parser: Parser): void {
  if (!parser.acceptComma()) parser.unexpected("','");
}

function parsePackageClause(parser: Parser): PackageClause {
  const { start } = parser;
  parser.next();
  const name = parser.takeIdentifier();
  if (name.name.includes("#")) parser.fail(`invalid package name ${name.name}`, name.start);
  expectComma(parser);
  return { kind: "Package", start, end: name.end, name };
}

function parseImport(parser: Parser): ImportDeclaration {
  const { start } = parser;
  const open = parser.next() === Token.OpenParen ? parser.start : -1;
  const specs: ImportSpec[] = [];
  if (parser.accept(Token.OpenParen)) {
    while (parser.token !== Token.CloseParen && parser.token !== Token.End) {
      specs.push(parseImportSpec(parser));
      if ((parser.token as Token) !== Token.CloseParen) expectComma(parser);
    }
    parser.expect(Token.CloseParen, "')'");
  } else {
    specs.push(parseImportSpec(parser));
  }
  const end = parser.previousEnd;
  expectComma(parser);
  return { kind: "Import", start, end, specs, open };
}

function parseImportSpec(parser: Parser): ImportSpec {
  const { start } = parser;
  const name = parser.token === Token.Identifier ? parser.declare(parser.takeWord()) : undefined;
  if (name?.name.includes("#")) parser.fail("cannot import package as definition identifier", start);
  if (parser.token !== Token.String) parser.unexpected("'STRING'");
  const value = stringValue(parser);
  const isPlain = parser.quote === undefined || parser.quote.closer === '"';
  if (typeof value !== "string" || !isPlain || !isImportPath(value)) {
    parser.fail(`invalid import path: ${parser.text.slice(parser.start, parser.end)}`);
  }
  const path = takeLiteral(parser, value);
  return { kind: "ImportSpec", start, end: path.end, name, path };
}

function isImportPath(path: string): boolean {
  const colon = path.lastIndexOf(":");
  return /^[^\0- \s!"#$%&'()*,:;<=>?[\\\]^`{|}\x7f\ufffd]+$/.test(colon < 0 ? path : path.slice(0, colon));
}
