import { decodeUtf8 } from "../data/text.js";
import { Source } from "../diagnostic/source.js";
import type { Attribute } from "./ast.js";
import { stringValue } from "./parse-literal.js";
import { Parser } from "./parser.js";
import { Token } from "./token.js";

export interface AttributeArgument {
  /** What stands before the first `=`, if there is one. */
  readonly key: string | undefined;
  readonly value: string;
}

/**
 * Splits the body of an attribute at the commas outside brackets and strings. Keys and values are trimmed, and one
 * that is a single string is unquoted. An empty body has no arguments.
 */
export function parseAttribute(attribute: Attribute | string): AttributeArgument[] {
  const body = typeof attribute === "string" ? attribute : attribute.body;
  if (body.trim() === "") return [];
  const parser = new Parser(new Source("attribute", body), { syntaxOnly: true });
  const args: AttributeArgument[] = [];
  do {
    const first = readPart(parser, true);
    const hasKey = parser.token === Token.Bind;
    args.push(hasKey ? { key: first, value: readPart(parser, false) } : { key: undefined, value: first });
  } while (parser.token !== Token.End);
  return args;
}

/** Reads from the current separator to the next. */
function readPart(parser: Parser, stopsAtBind: boolean): string {
  const start = parser.end;
  let string: string | Uint8Array | undefined;
  let count = 0;
  let depth = 0;
  for (let token = parser.next(); token !== Token.End; token = parser.next()) {
    if (depth === 0 && (token === Token.Comma || (token === Token.Bind && stopsAtBind))) break;
    if (token >= Token.OpenParen && token <= Token.OpenBrace) depth++;
    else if (token >= Token.CloseParen && token <= Token.CloseBrace) depth--;
    else if (token === Token.String) string = stringValue(parser);
    if (token !== Token.Newline) count++;
  }
  if (count !== 1 || string === undefined) return parser.text.slice(start, parser.start).trim();
  return typeof string === "string" ? string : decodeUtf8(string);
}
