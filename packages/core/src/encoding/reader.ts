import { type Data, DataList, DataStruct } from "../data/data.js";
import { Origins } from "../data/origins.js";
import { CueError, diagnostic } from "../diagnostic/error.js";
import { limitError, limits } from "../diagnostic/limits.js";
import { checkMemory } from "../diagnostic/memory.js";
import type { Source } from "../diagnostic/source.js";
import { Decimal, type Num, NumberError, parseNumber } from "../number/index.js";
import { syntaxError } from "../syntax/error.js";
import { decodeNumber } from "../syntax/number-literal.js";

/** Up to this many keys, comparing each with each is quicker than making a set. */
const fewKeys = 8;
const membersPerMemoryCheck = 2 ** 16;
/** An array of references grows by half when it is full. */
const growthPerElement = 12;

/** What the readers of all formats share: a place in a text, and the limits. */
export class Reader {
  readonly source: Source;
  readonly text: string;
  readonly origins: Origins;
  offset = 0;
  depth = 0;
  /** Whether a struct of this document has had a key twice. */
  repeatsKeys = false;
  private untilMemoryCheck = membersPerMemoryCheck;
  /** The keys of the last struct at each depth. */
  private readonly lastKeys: (readonly string[] | undefined)[] = [];

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
    this.origins = new Origins(source);
  }

  fail(message: string, offset: number = this.offset, hint?: string): never {
    throw syntaxError(this.source, offset, message, hint);
  }

  /** Fails here, and also points at an earlier place that is part of the fault. */
  failWithin(message: string, start: number, hint?: string): never {
    const { source, text } = this;
    const last = Math.max(0, text.length - 1);
    const found = diagnostic("syntax", message, { source, offset: Math.min(this.offset, last) }, hint);
    const other = source.position(Math.min(start, last));
    const isElsewhere = other.line !== found.positions[0]?.line;
    throw new CueError([isElsewhere ? { ...found, positions: [...found.positions, other] } : found]);
  }

  /** The character code at an offset, or 0 past the end. */
  codeAt(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : 0;
  }

  /** Moves past the match of a sticky expression, and returns it. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text)?.[0] ?? "";
    this.offset += match.length;
    return match;
  }

  /** Enters a struct or list. The caller restores `depth`. */
  descend(): void {
    if (++this.depth > limits.nestingDepth) throw this.tooDeep();
  }

  tooDeep(depth: number = this.depth): CueError {
    return limitError(
      `nesting depth exceeds the limit of ${Math.min(depth - 1, limits.nestingDepth)}`,
      "nestingDepth",
      this,
    );
  }

  /** Runs the reader. The stack can run out before the limit does if that was raised, or if the caller was deep. */
  guard<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw error instanceof RangeError ? this.tooDeep() : error;
    }
  }

  /** Notes where a key, a value or an element starts. `count` is how many the struct or list has so far. */
  member(offset: number, count: number): void {
    this.origins.addMember(offset);
    this.spend(count);
  }

  /** Counts a value that is kept, in a collection of `count`, and now and then sees that there is room for more. */
  spend(count: number): void {
    if (--this.untilMemoryCheck > 0) return;
    this.untilMemoryCheck = membersPerMemoryCheck;
    checkMemory(this, count * growthPerElement);
  }

  /** The list that starts at an offset, whose elements have each been noted by `member`. */
  finishList(offset: number, items: readonly Data[]): DataList {
    return new DataList(trimmed(items), this.origins, this.origins.close(offset, items.length));
  }

  /** The struct that starts at an offset, whose keys and values have each been noted by `member`. */
  finishStruct(offset: number, keys: readonly string[], values: readonly Data[]): DataStruct {
    return new DataStruct(
      this.shareKeys(keys),
      trimmed(values),
      this.origins,
      this.origins.close(offset, 2 * keys.length),
    );
  }

  /** Notes whether the keys of a struct repeat. Like structs in a row, as in a list of records, share one array. */
  private shareKeys(keys: readonly string[]): readonly string[] {
    const last = this.lastKeys[this.depth];
    if (last?.length === keys.length) {
      let same = 0;
      while (same < keys.length && keys[same] === last[same]) same++;
      if (same === keys.length) return last;
    }
    if (hasRepeats(keys)) this.repeatsKeys = true;
    else this.lastKeys[this.depth] = keys;
    return keys;
  }

  /** The value of a number in CUE's syntax, with a sign if it has one. */
  number(text: string, offset: number): Num {
    try {
      if (!/[_xXob]/.test(text)) return parseNumber(text);
      const isNegative = text.startsWith("-");
      const size = decodeNumber(text.replace(/^[-+]/, "")) as Num;
      if (!(size instanceof Decimal)) return isNegative && size !== 0 ? -size : size;
      return new Decimal(size.coefficient, size.exponent, isNegative && size.coefficient !== 0n);
    } catch (error) {
      throw error instanceof NumberError
        ? limitError(error.message, "numberDigits", { source: this.source, offset })
        : error;
    }
  }
}

/** An array that has been pushed to keeps room to grow, which millions of small ones cannot afford. */
function trimmed(values: readonly Data[]): readonly Data[] {
  return values.length < 64 ? values.slice() : values;
}

function hasRepeats(keys: readonly string[]): boolean {
  if (keys.length > fewKeys) return new Set(keys).size < keys.length;
  for (let index = 1; index < keys.length; index++) if (keys.indexOf(keys[index] as string) < index) return true;
  return false;
}
