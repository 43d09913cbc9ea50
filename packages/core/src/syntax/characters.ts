export enum Char {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Exclamation = 33,
  DoubleQuote = 34,
  Hash = 35,
  Dollar = 36,
  Ampersand = 38,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Period = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equal = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  UpperA = 65,
  UpperZ = 90,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Underscore = 95,
  LowerA = 97,
  LowerE = 101,
  LowerZ = 122,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,
  LastAscii = 127,
  ByteOrderMark = 0xfeff,
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

/** The end of the letters and digits that start at `offset`. */
export function skipWord(text: string, offset: number): number {
  for (let at = offset; ; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    if (code >= Char.LowerA && code <= Char.LowerZ) continue;
    if (code >= Char.UpperA && code <= Char.UpperZ) continue;
    if ((code >= Char.Zero && code <= Char.Nine) || code === Char.Underscore || code === Char.Dollar) continue;
    return code > Char.LastAscii ? skipUnicodeWord(text, at) : at;
  }
}

// Expressions with Unicode classes are slow to build, and most files need none.
let unicodeWord: RegExp | undefined;

function skipUnicodeWord(text: string, offset: number): number {
  unicodeWord ??= /[\p{L}\p{Nd}_$]*/uy;
  unicodeWord.lastIndex = offset;
  unicodeWord.test(text);
  return unicodeWord.lastIndex;
}

/** Whether a digit of any script stands at `offset`. */
export function isDigitAt(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return code > Char.LastAscii ? /^\p{Nd}/u.test(text.slice(offset, offset + 2)) : isDigit(code);
}

/** The end of the spaces, tabs and line ends that start at `offset`. */
export function skipWhitespace(text: string, offset: number): number {
  let at = offset;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== Char.Tab && code !== Char.Space && code !== Char.LineFeed && code !== Char.Return) break;
  }
  return at;
}

/** Whether text is an identifier. Keywords, `_`, and hidden and definition names all count. */
export function isIdentifier(text: string): boolean {
  const start = text.startsWith("_#") ? 2 : text.startsWith("#") ? 1 : 0;
  return text !== "" && !isDigitAt(text, start) && skipWord(text, start) === text.length;
}

/** A character as error messages name it: `U+0025 '%'`. */
export function describeCharacter(codePoint: number): string {
  const name = `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
  return isPrintable(codePoint) ? `${name} '${String.fromCodePoint(codePoint)}'` : name;
}

/** Whether a character may stand for itself in a quoted string. */
export function isPrintable(codePoint: number): boolean {
  if (codePoint <= Char.LastAscii) return codePoint >= Char.Space && codePoint < Char.LastAscii;
  return /[\p{L}\p{M}\p{N}\p{P}\p{S}]/u.test(String.fromCodePoint(codePoint));
}
