import type { Source } from "../../diagnostic/source.js";
import { Char } from "../../syntax/characters.js";
import { Reader } from "../reader.js";

/** Whether a character is whitespace, or the end of the text. */
export function isBlank(code: number): boolean {
  return code <= Char.Space;
}

/** A place in YAML text, whose lines all end in a line feed. */
export class Cursor extends Reader {
  lineStart = 0;
  /** Whether a key or a block collection may start here: at the start of a line, or after `-` or `?`. */
  canStartBlock = true;
  /** How many flow collections are open. */
  flowDepth = 0;
  /** Where the block node that was read last started. */
  nodeStart = 0;
  /** Whether the text holds U+0085, U+2028 or U+2029. */
  hasOddLineEnds = false;
  /** The offsets of the comments that have been passed, if they are wanted. */
  readonly comments: number[] | undefined;

  constructor(source: Source, comments: number[] | undefined) {
    super(source);
    this.comments = comments;
  }

  get column(): number {
    return this.offset - this.lineStart;
  }

  /** Moves past whitespace and comments, and returns the code of what follows. */
  skip(): number {
    const { text } = this;
    for (let at = this.offset; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === Char.Space) continue;
      if (code === Char.LineFeed) {
        this.lineStart = at + 1;
        this.canStartBlock = true;
      } else if (code === Char.Hash) {
        at = this.comment(at) - 1;
      } else if (code !== Char.Tab) {
        this.offset = at;
        return code;
      } else if (this.canStartBlock && this.flowDepth === 0) {
        at = this.leadingTab(at) - 1;
      }
    }
    this.offset = text.length;
    return 0;
  }

  /** Returns the end of the comment that starts at an offset. */
  comment(start: number): number {
    this.comments?.push(start);
    const end = this.text.indexOf("\n", start);
    return end < 0 ? this.text.length : end;
  }

  /** Whether the character here is an indicator, as `-` is with a space after it. */
  isAt(indicator: number): boolean {
    return this.codeAt(this.offset) === indicator && isBlank(this.codeAt(this.offset + 1));
  }

  /** Whether `---` or `...` is the line at an offset. */
  isMarkerAt(lineStart: number): boolean {
    const code = this.codeAt(lineStart);
    if (code !== Char.Minus && code !== Char.Period) return false;
    return this.text.startsWith(code === Char.Minus ? "---" : "...", lineStart) && isBlank(this.codeAt(lineStart + 3));
  }

  /** Whether the document ends here, with the text, a marker or a directive. */
  isAtEnd(): boolean {
    const { offset, text } = this;
    return offset >= text.length || (offset === this.lineStart && (text[offset] === "%" || this.isMarkerAt(offset)));
  }

  /**
   * Fails at something that does not fit in the collection at `start`. Like `cue`, also points at the line that leads
   * up to that collection, or if there is none, at the line that leads up to the fault.
   */
  misfit(message: string, start: number, hint?: string): never {
    const lineEndBefore = (offset: number): number => (offset === 0 ? -1 : this.text.lastIndexOf("\n", offset - 1));
    const lead = lineEndBefore(start) >= 0 ? lineEndBefore(start) : lineEndBefore(this.offset);
    return this.failWithin(message, lead < 0 ? this.offset : lead, hint);
  }

  /** A tab may not indent, but it does no harm before a comment that continues another. Returns where to go on. */
  private leadingTab(at: number): number {
    this.offset = at;
    this.take(/[ \t]*/y);
    if (this.codeAt(this.offset) === Char.Hash) return this.offset;
    return this.fail("found character that cannot start any token: a tab", at, "indent YAML with spaces, not tabs");
  }
}
