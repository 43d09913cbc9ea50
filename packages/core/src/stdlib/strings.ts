import { DataList } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { byteLength, compareStrings, countCharacters } from "../data/text.js";
import { type Builtin, fn, type LibraryPackage, listOf, param } from "../eval/library.js";
import { checkListLength, checkRepeatCount, checkStringLength, fail, join, TextBuilder } from "./support/guards.js";
import { stringFunction } from "./support/parameters.js";
import { codeOf, isSpace, titleOf, toLower, toUpper } from "./support/unicode.js";

const { string, int, bytes } = param;
const pair = [string, string] as const;
const ALL = -1;

/** CUE counts offsets in bytes. */
function byteOffset(text: string, index: number): number {
  return index < 0 ? index : byteLength(text.slice(0, index));
}

function checkRange(start: number, end: number, length: number): void {
  if (start < 0 || start > end || end > length) fail("index out of range");
}

/** The index that lies `count` characters on. */
function advance(text: string, from: number, count: number): number {
  let index = from;
  for (let left = count; left > 0; left--) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return index;
}

/** Visits the first `most` places of a part, or all if that is negative. The empty text is around each character. */
function eachPlace(text: string, part: string, most: number, visit?: (index: number) => void): number {
  let count = 0;
  for (let from = 0; count !== most && from <= text.length; count++) {
    const index = text.indexOf(part, from);
    if (index < 0) break;
    visit?.(index);
    from = part === "" ? advance(text, index, 1) : index + part.length;
  }
  return count;
}

/** The last of `most` pieces holds the rest of the text. */
function split(text: string, separator: string, most: number, keepsSeparator: boolean): DataList {
  const pieces: string[] = [];
  if (most === 0 || text + separator === "") return new DataList(pieces);
  let start = 0;
  eachPlace(text, separator, separator === "" ? most : most - 1, (index) => {
    if (separator === "" && (index === 0 || index === text.length)) return;
    checkListLength(pieces.push(text.slice(start, keepsSeparator ? index + separator.length : index)));
    start = index + separator.length;
  });
  pieces.push(text.slice(start));
  return new DataList(pieces);
}

function replace(text: string, old: string, replacement: string, most: number): string {
  const result = new TextBuilder();
  let start = 0;
  eachPlace(text, old, most, (index) => {
    result.add(text.slice(start, index) + replacement);
    start = index + old.length;
  });
  result.add(text.slice(start));
  return result.text;
}

function fields(text: string): DataList {
  const found: string[] = [];
  for (const [field] of text.matchAll(/\P{White_Space}+/gu)) checkListLength(found.push(field));
  return new DataList(found);
}

type CharacterTest = (character: string) => boolean;

function lastCharacter(text: string, end: number): string {
  return text.slice(end - ((text.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1), end);
}

function trimLeft(text: string, isCut: CharacterTest): string {
  let start = 0;
  for (const character of text) {
    if (!isCut(character)) break;
    start += character.length;
  }
  return text.slice(start);
}

function trimRight(text: string, isCut: CharacterTest): string {
  let end = text.length;
  while (end > 0) {
    const character = lastCharacter(text, end);
    if (!isCut(character)) break;
    end -= character.length;
  }
  return text.slice(0, end);
}

function trim(text: string, isCut: CharacterTest): string {
  return trimRight(trimLeft(text, isCut), isCut);
}

function indexOfAny(text: string, set: string): number {
  const rest = trimLeft(text, (character) => !set.includes(character));
  return rest === "" ? -1 : byteLength(text) - byteLength(rest);
}

function lastIndexOfAny(text: string, set: string): number {
  const head = trimRight(text, (character) => !set.includes(character));
  return head === "" ? -1 : byteLength(head) - byteLength(lastCharacter(head, head.length));
}

function trimmer(cut: typeof trim): Builtin {
  return fn(pair, Kind.String, (text, set) => cut(text, (character) => set.includes(character)));
}

function mapInitials(text: string, map: (character: string) => string): string {
  return text.replace(/(?<=^|\p{White_Space})./gu, map);
}

export default function strings(): LibraryPackage {
  return {
    members: {
      ByteAt: fn([bytes, int], Kind.Int, (data, index) => data[index] ?? fail("index out of range")),
      ByteSlice: fn([bytes, int, int], Kind.Bytes, (data, start, end) => {
        checkRange(start, end, data.length);
        return data.slice(start, end);
      }),
      Compare: fn(pair, Kind.Int, (a, b) => Math.sign(compareStrings(a, b))),
      Contains: fn(pair, Kind.Bool, (text, part) => text.includes(part)),
      ContainsAny: fn(pair, Kind.Bool, (text, set) => indexOfAny(text, set) >= 0),
      Count: fn(pair, Kind.Int, (text, part) => eachPlace(text, part, ALL)),
      Fields: fn([string], Kind.List, fields),
      HasPrefix: fn(pair, Kind.Bool, (text, prefix) => text.startsWith(prefix)),
      HasSuffix: fn(pair, Kind.Bool, (text, suffix) => text.endsWith(suffix)),
      Index: fn(pair, Kind.Int, (text, part) => byteOffset(text, text.indexOf(part))),
      IndexAny: fn(pair, Kind.Int, indexOfAny),
      Join: fn([listOf(string), string], Kind.String, join),
      LastIndex: fn(pair, Kind.Int, (text, part) => byteOffset(text, text.lastIndexOf(part))),
      LastIndexAny: fn(pair, Kind.Int, lastIndexOfAny),
      MaxRunes: fn([string, int], Kind.Bool, (text, most) => countCharacters(text) <= most),
      MinRunes: fn([string, int], Kind.Bool, (text, least) => countCharacters(text) >= least),
      Repeat: fn([string, int], Kind.String, (text, count) => {
        checkRepeatCount(count);
        checkStringLength(text.length * count);
        return text.repeat(count);
      }),
      Replace: fn([string, string, string, int], Kind.String, replace),
      Runes: fn([string], Kind.List, (text) => {
        checkListLength(countCharacters(text));
        return new DataList(Array.from(text, codeOf));
      }),
      SliceRunes: fn([string, int, int], Kind.String, (text, start, end) => {
        checkRange(start, end, countCharacters(text));
        return text.slice(advance(text, 0, start), advance(text, 0, end));
      }),
      Split: fn(pair, Kind.List, (text, separator) => split(text, separator, ALL, false)),
      SplitAfter: fn(pair, Kind.List, (text, separator) => split(text, separator, ALL, true)),
      SplitAfterN: fn([...pair, int], Kind.List, (text, separator, most) => split(text, separator, most, true)),
      SplitN: fn([...pair, int], Kind.List, (text, separator, most) => split(text, separator, most, false)),
      ToCamel: stringFunction((text) => mapInitials(text, toLower)),
      ToLower: stringFunction(toLower),
      ToTitle: stringFunction((text) => mapInitials(text, titleOf)),
      ToUpper: stringFunction(toUpper),
      Trim: trimmer(trim),
      TrimLeft: trimmer(trimLeft),
      TrimPrefix: fn(pair, Kind.String, (text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
      TrimRight: trimmer(trimRight),
      TrimSpace: stringFunction((text) => trim(text, isSpace)),
      TrimSuffix: fn(pair, Kind.String, (text, suffix) =>
        text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
      ),
    },
  };
}
