/** In a list, `cue` keeps the spelling of a literal: `0o644` stays so, and a string in triple quotes is a block. */
import type { Location } from "../../diagnostic/source.js";
import { compare, isNum, type Num } from "../../number/index.js";
import { decodeNumber } from "../../syntax/number-literal.js";

const number =
  /\+?(?:0[xX][\da-fA-F_]+|0o[0-7_]+|0b[01_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][-+]?\d+)?)(?![\w.])/y;
const afterBrace = /(?<=\{\s*)/y;
const tripleQuote = /#*"""\r?\n/y;

function matchAt(pattern: RegExp, { source, offset }: Location): string | undefined {
  if (offset < 0) return undefined;
  pattern.lastIndex = offset;
  const text = pattern.exec(source.text)?.[0];
  // What a comprehension yields is not itself the element.
  afterBrace.lastIndex = offset;
  return text === undefined || afterBrace.test(source.text) ? undefined : text;
}

/** How a number is written at a place, if it is that number which stands there. */
export function spellingOf(value: Num, at: Location): string | undefined {
  const text = matchAt(number, at)?.replace(/^(\+?0)(?=[0-7_]+$)/, "$1o");
  if (text === undefined || /^[1-9]\d*$/.test(text)) return undefined;
  const written = decodeNumber(text.replace("+", ""));
  return isNum(written) && compare(written, value) === 0 ? text : undefined;
}

export function isTripleQuoted(at: Location): boolean {
  return matchAt(tripleQuote, at) !== undefined && !/\.toml$/i.test(at.source.name);
}
