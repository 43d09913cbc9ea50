import type { Source } from "../diagnostic/source.js";
import type { Span } from "./ast.js";
import { Char, describeCharacter, isDigit, isDigitAt, skipWhitespace, skipWord } from "./characters.js";
import { syntaxError } from "./error.js";
import { scanNumber } from "./number-literal.js";
import { openQuote, type Quote, scanFragment } from "./string-literal.js";
import { firstTerminal, keywords, Token } from "./token.js";

interface Word {
  readonly name: string;
  readonly token: Token;
}

/** The tokens of one character that start no longer token, by character code. */
const singles = new Array<Token | undefined>(Char.LastAscii + 1).fill(undefined);
singles[Char.Comma] = Token.Comma;
singles[Char.Colon] = Token.Colon;
singles[Char.Semicolon] = Token.Semicolon;
singles[Char.Question] = Token.Question;
singles[Char.Tilde] = Token.Tilde;
singles[Char.Plus] = Token.Plus;
singles[Char.Minus] = Token.Minus;
singles[Char.Star] = Token.Star;
singles[Char.Slash] = Token.Slash;
singles[Char.OpenParen] = Token.OpenParen;
singles[Char.CloseParen] = Token.CloseParen;
singles[Char.OpenBracket] = Token.OpenBracket;
singles[Char.CloseBracket] = Token.CloseBracket;
singles[Char.OpenBrace] = Token.OpenBrace;
singles[Char.CloseBrace] = Token.CloseBrace;

// The usual forms, in which nothing can be wrong. A regular expression is machine code from the start.
const plainString = /"(?!"")[ !#-[\]-\uffff]*"/y;
const plainInteger = /(?:0|[1-9]\d*)(?![\w.])/y;
const plainAttribute = /@[a-z]+\((?:[A-Za-z]\w*\b(?:[./](?=[A-Za-z]))?|[1-9]\d*(?![\w.])|[ ,=*-]|\[[a-z]*\]){0,64}\)/y;

const closers = new Map([
  [Token.OpenParen, Token.CloseParen],
  [Token.OpenBracket, Token.CloseBracket],
  [Token.OpenBrace, Token.CloseBrace],
]);

/** Splits text into tokens. The current token lives in the scanner's fields, so that scanning allocates little. */
export class Scanner {
  readonly source: Source;
  readonly text: string;
  token: Token = Token.Comma;
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** The text of the last identifier or keyword. Equal names are one string. */
  name = "";
  /** How the last string was quoted; undefined for the usual `"text"` without escapes. */
  quote: Quote | undefined = undefined;
  /** The comments passed so far, if they are wanted. */
  comments: Span[] | undefined = undefined;
  private inAttribute = false;
  private readonly words = new Map<string, Word>();

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
    if (this.text.charCodeAt(0) === Char.ByteOrderMark) this.end = 1;
    for (const [name, token] of keywords) this.words.set(name, { name, token });
  }

  fail(message: string, offset: number = this.start, hint?: string): never {
    throw syntaxError(this.source, offset, message, hint);
  }

  /** Moves to the next token. */
  next(): Token {
    const { text } = this;
    const { length } = text;
    const endsLine = this.token >= firstTerminal;
    let at = this.end;
    this.previousEnd = at;
    for (; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code === Char.Tab || code === Char.Space || code === Char.Return) continue;
      if (code === Char.LineFeed) {
        if (!endsLine) continue;
        const following = skipWhitespace(text, at);
        const first = following < length ? text.charCodeAt(following) : 0;
        if (first !== Char.Comma && first !== Char.Colon) return this.found(Token.Newline, at, following);
        at = following - 1;
      } else if (code === Char.Slash && text.charCodeAt(at + 1) === Char.Slash) {
        if (endsLine) return this.found(Token.Newline, at, at);
        const lineEnd = text.indexOf("\n", at);
        const end = lineEnd < 0 ? length : lineEnd;
        if (lineEnd < 0) this.refuseBareReturns(at);
        if (this.comments !== undefined && !this.inAttribute) this.comments.push({ start: at, end });
        at = end;
      } else if ((code >= Char.LowerA && code <= Char.LowerZ) || (code >= Char.UpperA && code <= Char.UpperZ)) {
        return this.word(at, skipWord(text, at + 1));
      } else {
        const token = singles[code];
        if (token === undefined) return code === Char.DoubleQuote ? this.doubleQuoted(at) : this.symbol(at, code);
        this.token = token;
        this.start = at;
        this.end = at + 1;
        return token;
      }
    }
    return this.found(endsLine ? Token.Newline : Token.End, length, length);
  }

  /** The token after this one. */
  peek(): Token {
    const { token, start, end, previousEnd, name, quote, comments } = this;
    this.comments = undefined;
    const following = this.next();
    this.found(token, start, end);
    this.previousEnd = previousEnd;
    this.name = name;
    this.quote = quote;
    this.comments = comments;
    return following;
  }

  /** Whether the first character after `offset`, whitespace aside, is a colon. */
  colonFollows(offset: number): boolean {
    return this.text.charCodeAt(skipWhitespace(this.text, offset)) === Char.Colon;
  }

  /** Scans the part of a string that starts at `offset`, up to its end or its next interpolation. */
  fragment(quote: Quote, start: number, offset: number): Token {
    const end = scanFragment(this.source, quote, offset);
    this.quote = quote;
    const isOpen = this.text.charCodeAt(end - 1) === Char.OpenParen;
    return this.found(isOpen ? Token.Interpolation : Token.String, start, end);
  }

  /** CUE takes a carriage return for a space, so in a file with only those for line ends one comment would hide all. */
  private refuseBareReturns(comment: number): void {
    if (this.text.includes("\n") || !this.text.slice(comment).trimEnd().includes("\r")) return;
    this.fail("the lines end in carriage returns alone", comment, "save the file with LF or CRLF line ends");
  }

  private found(token: Token, start: number, end: number): Token {
    this.token = token;
    this.start = start;
    this.end = end;
    return token;
  }

  private word(start: number, end: number): Token {
    const name = this.text.slice(start, end);
    let word = this.words.get(name);
    if (word === undefined) {
      word = { name: canonical(name), token: Token.Identifier };
      this.words.set(name, word);
    }
    this.name = word.name;
    return this.found(word.token, start, end);
  }

  private symbol(at: number, code: number): Token {
    if (isDigit(code)) return this.number(at);
    const { text } = this;
    const second = text.charCodeAt(at + 1);
    switch (code) {
      case Char.Hash:
        return this.hash(at);
      case Char.Underscore:
        return this.underscore(at, second);
      case Char.Quote:
        return this.quoted(at, 0);
      case Char.At:
        return this.inAttribute ? this.found(Token.Illegal, at, at + 1) : this.attribute(at);
      case Char.Period:
        if (isDigit(second)) return this.number(at);
        if (second !== Char.Period) return this.found(Token.Period, at, at + 1);
        if (text.charCodeAt(at + 2) !== Char.Period) this.fail("illegal token '..'; expected '.'", at);
        return this.found(Token.Ellipsis, at, at + 3);
      case Char.Bar:
        return second === code ? this.found(Token.Or, at, at + 2) : this.found(Token.Disjunction, at, at + 1);
      case Char.Ampersand:
        return second === code ? this.found(Token.And, at, at + 2) : this.found(Token.Conjunction, at, at + 1);
      case Char.Equal:
        if (second === Char.Tilde) return this.found(Token.Match, at, at + 2);
        return this.orEqual(at, Token.Bind, Token.Equal);
      case Char.Exclamation:
        if (second === Char.Tilde) return this.found(Token.NotMatch, at, at + 2);
        return this.orEqual(at, Token.Not, Token.NotEqual);
      case Char.Less:
        if (second === Char.Minus) return this.found(Token.Arrow, at, at + 2);
        return this.orEqual(at, Token.Less, Token.LessOrEqual);
      case Char.Greater:
        return this.orEqual(at, Token.Greater, Token.GreaterOrEqual);
      default:
        if (skipWord(text, at) > at && !isDigitAt(text, at)) return this.word(at, skipWord(text, at));
        return this.fail(`illegal character ${describeCharacter(text.codePointAt(at) ?? code)}`, at);
    }
  }

  private orEqual(at: number, plain: Token, withEqual: Token): Token {
    const isPair = this.text.charCodeAt(at + 1) === Char.Equal;
    return isPair ? this.found(withEqual, at, at + 2) : this.found(plain, at, at + 1);
  }

  private number(start: number): Token {
    plainInteger.lastIndex = start;
    if (plainInteger.test(this.text)) return this.found(Token.Int, start, plainInteger.lastIndex);
    const { end, isFloat } = scanNumber(this.source, start);
    return this.found(isFloat ? Token.Float : Token.Int, start, end);
  }

  private underscore(start: number, second: number): Token {
    const { text } = this;
    if (second === Char.Bar && text.charCodeAt(start + 2) === Char.Underscore) {
      return this.found(Token.Bottom, start, start + 3);
    }
    if (second === Char.Hash) return this.definition(start, start + 2);
    if (text.startsWith("__#", start)) {
      this.fail(`illegal token "${text.slice(start, skipWord(text, start + 3))}"`, start);
    }
    return this.word(start, skipWord(text, start + 1));
  }

  private definition(start: number, from: number): Token {
    return this.word(start, isDigitAt(this.text, from) ? from : skipWord(this.text, from));
  }

  private hash(start: number): Token {
    let at = start + 1;
    while (this.text.charCodeAt(at) === Char.Hash) at++;
    const code = this.text.charCodeAt(at);
    if (code === Char.DoubleQuote || code === Char.Quote) return this.quoted(start, at - start);
    return at === start + 1 ? this.definition(start, at) : this.found(Token.Illegal, start, at);
  }

  private doubleQuoted(start: number): Token {
    plainString.lastIndex = start;
    if (!plainString.test(this.text)) return this.quoted(start, 0);
    this.quote = undefined;
    return this.found(Token.String, start, plainString.lastIndex);
  }

  private quoted(start: number, hashes: number): Token {
    const quote = openQuote(this.source, start, hashes);
    return this.fragment(quote, start, quote.contentStart);
  }

  private attribute(start: number): Token {
    plainAttribute.lastIndex = start;
    if (plainAttribute.test(this.text)) return this.found(Token.Attribute, start, plainAttribute.lastIndex);
    const { previousEnd } = this;
    this.inAttribute = true;
    this.found(Token.Identifier, start, skipWord(this.text, start + 1));
    if (this.next() !== Token.OpenParen) this.fail("invalid attribute: expected '('");
    const awaited = [Token.CloseParen];
    while (awaited.length > 0) {
      const token = this.next();
      const closer = closers.get(token);
      if (closer !== undefined) awaited.push(closer);
      else if (token === Token.End) this.fail("attribute missing ')'");
      else if (token === Token.Interpolation) this.fail("interpolation not allowed in attribute");
      else if (token >= Token.CloseParen && token <= Token.CloseBrace && token !== awaited.pop()) {
        this.fail(`unexpected '${this.text[this.start]}'`);
      }
    }
    this.inAttribute = false;
    this.previousEnd = previousEnd;
    return this.found(Token.Attribute, start, this.end);
  }
}

/** The engine keeps one copy of each property name, and compares such copies without reading them. */
function canonical(name: string): string {
  return Object.keys({ __proto__: null, [name]: true })[0] as string;
}
