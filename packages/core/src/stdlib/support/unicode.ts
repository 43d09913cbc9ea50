/** Characters as Go sees them: each maps to one other, whatever stands beside it. */
import { countCharacters } from "../../data/text.js";
import { isPrintable } from "../../syntax/characters.js";

const SPACES =
  "\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000";
const REPLACEMENT = "\ufffd";

export function isSpace(character: string): boolean {
  return character !== "" && SPACES.includes(character);
}

export function isCodePoint(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

export function characterOf(code: number): string {
  return isCodePoint(code) ? String.fromCodePoint(code) : REPLACEMENT;
}

export function codeOf(character: string): number {
  return character.codePointAt(0) as number;
}

export function isPrint(code: number): boolean {
  return isCodePoint(code) && isPrintable(code);
}

export function isGraphic(code: number): boolean {
  return isPrint(code) || (isCodePoint(code) && /\p{Zs}/u.test(characterOf(code)));
}

function isAscii(text: string): boolean {
  return /^[\0-\x7f]*$/.test(text);
}

export function toUpper(text: string): string {
  return isAscii(text) ? text.toUpperCase() : Array.from(text, upperOf).join("");
}

export function toLower(text: string): string {
  return isAscii(text)
    ? text.toLowerCase()
    : Array.from(text, (character) => characterOf(codeOf(character.toLowerCase()))).join("");
}

function upperOf(character: string): string {
  const upper = character.toUpperCase();
  if (countCharacters(upper) === 1) return upper;
  // Of the letters whose capital is written as two, only the Greek ones with an iota below also have a single one.
  const capitals = [8, 9].map((distance) => characterOf(codeOf(character) + distance));
  return capitals.find((capital) => capital.toLowerCase() === character) ?? character;
}

export function titleOf(character: string): string {
  const digraph = [..."ǅǈǋǲ"].find((title) => title.toLowerCase() === character.toLowerCase());
  const isGeorgian = character >= "\u10d0" && character <= "\u10ff";
  return digraph ?? (isGeorgian ? character : upperOf(character));
}
