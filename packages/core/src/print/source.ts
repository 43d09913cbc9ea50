/** What the compiled program has lost, and its source text still has. */
import type { AtomExpr, UnifyExpr } from "../compile/program.js";
import { ranges } from "../compile/universe.js";
import type { Atom } from "../data/data.js";
import { CueError } from "../diagnostic/error.js";
import { type Location, Source } from "../diagnostic/source.js";
import { formatNumber, isInt, isNum } from "../number/index.js";
import { type Header, type Layout, parseExpression, parseHeader, quoteBytes } from "../syntax/index.js";

const identifier = /[\p{L}\p{N}_#$]+/uy;
const literal = /[\d.][\w.]*(?:(?<=[eE])[+-]\d+)?|(#*)("""|'''|"|')(?:\\\1.|[^\\]|\\(?!\1))*?\2\1/sy;

function tokenAt(pattern: RegExp, { source, offset }: Location): string | undefined {
  pattern.lastIndex = offset;
  return offset < 0 ? undefined : pattern.exec(source.text)?.[0];
}

/** The identifier that was compiled into an expression. */
export function writtenName(at: Location): string {
  return tokenAt(identifier, at) ?? "_";
}

/** The name, such as `uint8`, that the compiler made into these bounds. */
export function writtenRange(expr: UnifyExpr): string | undefined {
  if (expr.operands.some(({ offset }) => offset !== expr.offset)) return undefined;
  const name = writtenName(expr).replace(/^__/, "");
  return ranges.has(name) ? name : undefined;
}

/** How a literal was spelled. An atom may come from a data file or a tag, so the text must prove to mean it. */
export function writtenLiteral(expr: AtomExpr): string | undefined {
  const text = tokenAt(literal, expr);
  if (text === undefined) return undefined;
  try {
    const parsed = parseExpression(new Source("", text));
    return parsed.kind === "Literal" && identityOf(parsed.value) === identityOf(expr.value) ? text : undefined;
  } catch (error) {
    if (error instanceof CueError) return undefined;
    throw error;
  }
}

function identityOf(atom: Atom): string {
  if (isNum(atom)) return `${isInt(atom) ? "int" : "float"} ${formatNumber(atom)}`;
  return atom instanceof Uint8Array ? quoteBytes(atom) : `${typeof atom} ${atom}`;
}

const headers = new WeakMap<Source, Header>();

export function headerOf(source: Source): Header {
  const header = headers.get(source) ?? parseHeader(source);
  headers.set(source, header);
  return header;
}

export function opensExplicitly({ source }: Location): boolean {
  return headerOf(source).experiments.has("explicitopen");
}

/** What separates a token from the token or comment before it. */
export function gapBefore({ source: { text }, offset }: Location): NonNullable<Layout["before"]> {
  let lines = 0;
  for (let at = offset - 1; at >= 0 && text.charAt(at) <= " "; at--) if (text[at] === "\n") lines++;
  return lines === 0 ? "space" : lines === 1 ? "line" : "blank line";
}
