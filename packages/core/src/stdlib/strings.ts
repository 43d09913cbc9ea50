import { DataList } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { byteLength, compareStrings } from "../data/text.js";
import { type Builtin, fn, type LibraryPackage, listOf, param } from "../eval/library.js";
import { checkRepeatCount, checkStringLength, fail, join } from "./support/guards.js";
import { stringFunction } from "./support/parameters.js";
import { codeOf, countCharacters, isSpace, titleOf, toLower, toUpper } from "./support/unicode.js";

const { string, int, bytes } = param;
const pair = [string, string] as const;
const ALL = -1;

/** CUE counts offsets in bytes. */
function byteOffset(text: string, index: number): number {
  return index < 0 ? index : byteLength(text.slice(0, index));
}

function offsetOfAny(text: string, set: string, search: "findIndex" | "findLastIndex"): number {
  const characters = [...text];
  const index = characters[search]((character) => set.includes(character));
  return index < 0 ? index : byteLength(characters.slice(0, index).join(""));
}

function checkRange(start: number, end: number, length: number): void {
  if (start < 0 || start > end || end > length) fail("index out of range");
}

/** The last of `most` pieces holds the rest of the text. */
function limited(pieces: string[], separator: string, most: number): string[] {
  if (most < 0 || pieces.length <= most) return pieces;
  return most === 0 ? [] : [...pieces.slice(0, most - 1), pieces.slice(most - 1).join(separator)];
}

function split(text: string, separator: string, most: number): string[] {
  return limited(separator === "" ? [...text] : text.split(separator), separator, most);
}

function splitAfter(text: string, separator: string, most: number): string[] {
  return split(text, separator, most).map((piece, index, { length }) =>
    index < length - 1 ? piece + separator : piece,
  );
}

/** The text between the occurrences of `part`. The empty text occurs around each character. */
function around(text: string, part: string): string[] {
  return part === "" ? ["", ...text, ""] : text.split(part);
}

function fields(text: string): string[] {
  return text.split(/\p{White_Space}+/u).filter((field) => field !== "");
}

type CharacterTest = (character: string) => boolean;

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
    const start = end - ((text.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
    if (!isCut(text.slice(start, end))) break;
    end = start;
  }
  return text.slice(0, end);
}

function trim(text: string, isCut: CharacterTest): string {
  return trimRight(trimLeft(text, isCut), isCut);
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
      ContainsAny: fn(pair, Kind.Bool, (text, set) => [...set].some((character) => text.includes(character))),
      Count: fn(pair, Kind.Int, (text, part) => around(text, part).length - 1),
      Fields: fn([string], Kind.List, (text) => new DataList(fields(text))),
      HasPrefix: fn(pair, Kind.Bool, (text, prefix) => text.startsWith(prefix)),
      HasSuffix: fn(pair, Kind.Bool, (text, suffix) => text.endsWith(suffix)),
      Index: fn(pair, Kind.Int, (text, part) => byteOffset(text, text.indexOf(part))),
      IndexAny: fn(pair, Kind.Int, (text, set) => offsetOfAny(text, set, "findIndex")),
      Join: fn([listOf(string), string], Kind.String, join),
      LastIndex: fn(pair, Kind.Int, (text, part) => byteOffset(text, text.lastIndexOf(part))),
      LastIndexAny: fn(pair, Kind.Int, (text, set) => offsetOfAny(text, set, "findLastIndex")),
      MaxRunes: fn([string, int], Kind.Bool, (text, most) => countCharacters(text) <= most),
      MinRunes: fn([string, int], Kind.Bool, (text, least) => countCharacters(text) >= least),
      Repeat: fn([string, int], Kind.String, (text, count) => {
        checkRepeatCount(count);
        checkStringLength(text.length * count);
        return text.repeat(count);
      }),
      Replace: fn([string, string, string, int], Kind.String, (text, old, replacement, count) =>
        join(limited(around(text, old), old, count < 0 ? ALL : count + 1), replacement),
      ),
      Runes: fn([string], Kind.List, (text) => new DataList(Array.from(text, codeOf))),
      SliceRunes: fn([string, int, int], Kind.String, (text, start, end) => {
        const characters = [...text];
        checkRange(start, end, characters.length);
        return characters.slice(start, end).join("");
      }),
      Split: fn(pair, Kind.List, (text, separator) => new DataList(split(text, separator, ALL))),
      SplitAfter: fn(pair, Kind.List, (text, separator) => new DataList(splitAfter(text, separator, ALL))),
      SplitAfterN: fn(
        [...pair, int],
        Kind.List,
        (text, separator, most) => new DataList(splitAfter(text, separator, most)),
      ),
      SplitN: fn([...pair, int], Kind.List, (text, separator, most) => new DataList(split(text, separator, most))),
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
