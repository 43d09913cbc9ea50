import type { Data, DataList, DataStruct, Document } from "../../data/data.js";
import type { Source } from "../../diagnostic/source.js";
import { Decimal } from "../../number/index.js";
import { Char, isDigit, skipWhitespace } from "../../syntax/characters.js";
import { Reader } from "../reader.js";

/** Any integer of this many digits is safe. */
const safeDigits = 15;
/** The bit in which the two cases of a letter differ. */
const lowerCase = 0x20;

/** Reads a text that is one JSON value. */
export function decodeJson(source: Source): Document {
  const reader = new JsonReader(source);
  const document = reader.document();
  if (reader.offset < source.text.length) reader.unexpected("after top-level value");
  return document;
}

/** Reads any number of JSON values, which need not each be on one line. */
export function decodeJsonLines(source: Source): Document[] {
  const reader = new JsonReader(source);
  const documents: Document[] = [];
  while (skipWhitespace(source.text, reader.offset) < source.text.length) documents.push(reader.document());
  return documents;
}

class JsonReader extends Reader {
  document(): Document {
    const code = this.skip();
    const { source, offset } = this;
    this.repeatsKeys = false;
    const data = this.guard(() => this.value(code));
    this.skip();
    return { data, source, offset, repeatsKeys: this.repeatsKeys };
  }

  unexpected(context: string, hint?: string): never {
    const code = this.text.codePointAt(this.offset);
    if (code === undefined) this.fail("invalid JSON: unexpected end of JSON input");
    const shown = JSON.stringify(String.fromCodePoint(code)).slice(1, -1).replace('\\"', '"');
    const cause = /^\/[/*]/.test(this.text.slice(this.offset, this.offset + 2)) ? "JSON has no comments" : hint;
    return this.fail(`invalid JSON: invalid character '${shown}' ${context}`, this.offset, cause);
  }

  /** Moves past whitespace, and returns the code of what follows. */
  private skip(): number {
    const { text } = this;
    for (let at = this.offset; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === Char.Space || code === Char.LineFeed || code === Char.Tab || code === Char.Return) continue;
      this.offset = at;
      return code;
    }
    this.offset = text.length;
    return 0;
  }

  private value(code: number): Data {
    if (code === Char.DoubleQuote) return this.string();
    if (code === Char.OpenBrace) return this.struct();
    if (code === Char.OpenBracket) return this.list();
    if (code === Char.Minus || isDigit(code)) return this.numeral(code === Char.Minus);
    switch (this.text[this.offset]) {
      case "t":
        return this.word("true", true);
      case "f":
        return this.word("false", false);
      case "n":
        return this.word("null", null);
      default:
        return this.unexpected("looking for beginning of value", this.trailingComma(code));
    }
  }

  private trailingComma(code: number): string | undefined {
    const isCloser = code === Char.CloseBrace || code === Char.CloseBracket;
    return isCloser && this.text.slice(0, this.offset).trimEnd().endsWith(",")
      ? "JSON has no trailing commas"
      : undefined;
  }

  private word(word: string, value: Data): Data {
    if (this.text.startsWith(word, this.offset)) {
      this.offset += word.length;
      return value;
    }
    let index = 0;
    for (; this.text[this.offset] === word[index]; index++) this.offset++;
    return this.unexpected(`in literal ${word} (expecting '${word[index]}')`);
  }

  private struct(): DataStruct {
    const { offset } = this;
    const keys: string[] = [];
    const values: Data[] = [];
    for (let code = this.open(Char.CloseBrace); code >= 0; code = this.separator(Char.CloseBrace)) {
      if (code !== Char.DoubleQuote) {
        this.unexpected("looking for beginning of object key string", this.trailingComma(code));
      }
      this.member(this.offset, keys.length);
      keys.push(this.string());
      if (this.skip() !== Char.Colon) this.unexpected("after object key");
      this.offset++;
      const first = this.skip();
      this.member(this.offset, keys.length);
      values.push(this.value(first));
    }
    return this.finishStruct(offset, keys, values);
  }

  private list(): DataList {
    const { offset } = this;
    const items: Data[] = [];
    for (let code = this.open(Char.CloseBracket); code >= 0; code = this.separator(Char.CloseBracket)) {
      this.member(this.offset, items.length);
      items.push(this.value(code));
    }
    return this.finishList(offset, items);
  }

  /** Moves past an opening bracket. Returns the first code of the first member, or -1 after the closer. */
  private open(closer: number): number {
    this.descend();
    this.offset++;
    const code = this.skip();
    return code === closer ? this.separator(closer) : code;
  }

  /** Moves past what follows a member. Returns the first code of the next member, or -1 after the closer. */
  private separator(closer: number): number {
    const code = this.skip();
    if (code !== Char.Comma && code !== closer) {
      this.unexpected(closer === Char.CloseBrace ? "after object key:value pair" : "after array element");
    }
    this.offset++;
    if (code === Char.Comma) return this.skip();
    this.depth--;
    return -1;
  }

  private string(): string {
    const { text, offset: start } = this;
    let hasEscapes = false;
    let at = start + 1;
    for (let code = this.codeAt(at); code !== Char.DoubleQuote; code = this.codeAt(++at)) {
      if (code === Char.Backslash) {
        hasEscapes = true;
        this.offset = at + 1;
        if (this.take(/["\\/bfnrt]|u[\da-fA-F]{4}/y) === "") this.unexpected("in string escape code");
        at = this.offset - 1;
      } else if (code < Char.Space) {
        this.offset = at;
        this.unexpected("in string literal");
      }
    }
    this.offset = at + 1;
    if (!hasEscapes) return text.slice(start + 1, at);
    const value: string = JSON.parse(text.slice(start, at + 1));
    if (/[\ud800-\udfff]/u.test(value)) this.fail("invalid string: unmatched surrogate pair", start);
    return value;
  }

  private numeral(isNegative: boolean): Data {
    const start = this.offset;
    if (isNegative) this.offset++;
    if (this.codeAt(this.offset) === Char.Zero) this.offset++;
    else this.digits("in numeric literal");
    const wholeEnd = this.offset;
    if (this.codeAt(this.offset) === Char.Period) {
      this.offset++;
      this.digits("after decimal point in numeric literal");
    }
    const end = this.offset;
    const next = this.codeAt(end) | lowerCase;
    if (next === Char.LowerE && this.take(/[eE][-+]?/y) !== "") this.digits("in exponent of numeric literal");
    else if (end - start <= safeDigits) {
      const size = this.sizeOfDigits(start, end);
      if (end > wholeEnd) return new Decimal(BigInt(size), wholeEnd + 1 - end, isNegative && size !== 0);
      return isNegative ? 0 - size : size;
    }
    return this.number(this.text.slice(start, this.offset), start);
  }

  /** The number that the digits between two offsets make, without any sign or point. */
  private sizeOfDigits(start: number, end: number): number {
    let size = 0;
    for (let at = start; at < end; at++) {
      const code = this.text.charCodeAt(at);
      if (code >= Char.Zero) size = size * 10 + (code - Char.Zero);
    }
    return size;
  }

  private digits(context: string): void {
    if (!isDigit(this.codeAt(this.offset))) this.unexpected(context);
    while (isDigit(this.codeAt(this.offset))) this.offset++;
  }
}
