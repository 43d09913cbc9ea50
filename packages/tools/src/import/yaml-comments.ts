import { skipWhitespace } from "@cuekit/core/syntax/characters.js";

interface Comment {
  readonly start: number;
  /** With `//` in place of `#`. */
  readonly text: string;
  /** -1 for a comment that follows something on its line. */
  readonly column: number;
  readonly followsBlankLine: boolean;
  /** Whether a blank line comes between this comment and the next token. */
  readonly isDetached: boolean;
  /** The column of the next token, or -1 at the end of a document. */
  readonly nextColumn: number;
}

/** The comments of a YAML file, handed out once each and in order. */
export class YamlComments {
  private readonly text: string;
  private readonly comments: readonly Comment[];
  private next = 0;

  constructor(text: string, starts: readonly number[]) {
    const comments: Comment[] = [];
    for (const start of starts.toReversed()) comments.push(commentAt(text, start, comments.at(-1)));
    this.text = text;
    this.comments = comments.reverse();
  }

  /** The comments before an item, with an empty string first if a blank line sets them apart. */
  above(offset: number): string[] | undefined {
    const isApart = this.comments[this.next]?.followsBlankLine;
    const lines = this.before(offset);
    return lines.length === 0 ? undefined : isApart ? ["", ...lines] : lines;
  }

  /** The comment at the end of a line, before `limit`. */
  beside(limit: number): string | undefined {
    const comment = this.comments[this.next];
    if (comment === undefined || comment.column >= 0 || comment.start >= limit) return undefined;
    this.next++;
    return comment.text;
  }

  /** The comments that end the item at `itemStart`, rather than introduce what starts at `limit`. */
  below(itemStart: number, limit: number): string[] | undefined {
    const first = this.comments[this.next];
    if (first === undefined || first.start >= limit) return undefined;
    const itemColumn = lineBefore(this.text, itemStart).length;
    const lines = this.take(({ start, column, nextColumn, isDetached, followsBlankLine }) => {
      if (start >= limit || column < itemColumn || (nextColumn < 0 && column === 0)) return false;
      return column > nextColumn || (isDetached && !followsBlankLine);
    });
    return lines.length === 0 ? undefined : lines;
  }

  /** All that remain before an offset. */
  before(limit: number): string[] {
    return this.take(({ start }) => start < limit);
  }

  private take(accepts: (comment: Comment) => boolean): string[] {
    const first = this.next;
    while (this.next < this.comments.length && accepts(this.comments[this.next] as Comment)) this.next++;
    return this.comments.slice(first, this.next).map(({ text }) => text);
  }
}

function commentAt(text: string, start: number, later: Comment | undefined): Comment {
  const prefix = lineBefore(text, start);
  const lineStart = start - prefix.length;
  const end = text.indexOf("\n", start) + 1 || text.length;
  const next = skipWhitespace(text, end);
  const following = later?.start === next ? later : undefined;
  const isAtEnd = next === text.length || text.startsWith("\n---", next - 1) || text.startsWith("\n...", next - 1);
  return {
    start,
    text: `//${text.slice(start + 1, end).replace(/[\n\ufeff]/g, "")}`,
    column: /^[\s-]*$/.test(prefix) ? prefix.length : -1,
    followsBlankLine: lineStart > 0 && lineBefore(text, lineStart - 1).trim() === "",
    isDetached: text.slice(end, next).includes("\n") || following?.isDetached === true,
    nextColumn: following?.nextColumn ?? (isAtEnd ? -1 : lineBefore(text, next).length),
  };
}

/** The part of a line that comes before an offset. */
function lineBefore(text: string, offset: number): string {
  return offset === 0 ? "" : text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
}
