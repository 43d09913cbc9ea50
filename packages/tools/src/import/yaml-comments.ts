import { CST, Lexer } from "yaml";

interface Comment {
  readonly start: number;
  /** With `//` in place of `#`. */
  readonly text: string;
  /** -1 for a comment that follows something on its line. */
  readonly column: number;
  readonly followsBlankLine: boolean;
  /** Whether a blank line comes between this comment and the next token. */
  isDetached: boolean;
  /** The column of the next token, or -1 at the end of a document. */
  nextColumn: number;
}

/** The comments of a YAML file, handed out once each and in order. */
export class YamlComments {
  private readonly comments: readonly Comment[];
  private next = 0;

  constructor(text: string) {
    this.comments = text.includes("#") ? findComments(text) : [];
  }

  /** The comments before an item, with an empty string first if a blank line sets them apart. */
  above(offset: number): string[] | undefined {
    const comments = this.take(({ start }) => start < offset);
    if (comments.length === 0) return undefined;
    return [...(comments[0]?.followsBlankLine ? [""] : []), ...comments.map(({ text }) => text)];
  }

  /** The comment at the end of a line, before `limit`. */
  beside(limit: number): string | undefined {
    const comment = this.comments[this.next];
    if (comment === undefined || comment.column >= 0 || comment.start >= limit) return undefined;
    this.next++;
    return comment.text;
  }

  /** The comments that end an item in a column, rather than introduce what starts at `limit`. */
  below(itemColumn: number, limit: number): string[] | undefined {
    const isApart = this.comments[this.next]?.followsBlankLine;
    const comments = this.take(({ start, column, nextColumn, isDetached, followsBlankLine }) => {
      if (start >= limit || column < itemColumn || (nextColumn < 0 && column === 0)) return false;
      return column > nextColumn || (isDetached && !isApart && !followsBlankLine);
    });
    return comments.length === 0 ? undefined : comments.map(({ text }) => text);
  }

  remainBefore(limit: number): boolean {
    return (this.comments[this.next]?.start ?? limit) < limit;
  }

  /** All that remain before an offset. */
  before(limit: number): string[] {
    return this.take(({ start }) => start < limit).map(({ text }) => text);
  }

  private take(accepts: (comment: Comment) => boolean): Comment[] {
    const first = this.next;
    while (this.next < this.comments.length && accepts(this.comments[this.next] as Comment)) this.next++;
    return this.comments.slice(first, this.next);
  }
}

function findComments(text: string): Comment[] {
  const comments: Comment[] = [];
  let waiting: Comment[] = [];
  let offset = 0;
  let isScalar = false;
  for (const token of new Lexer().lex(text)) {
    const type: string | null = isScalar ? "scalar" : CST.tokenType(token);
    isScalar = token === CST.SCALAR;
    if (isScalar || token === CST.DOCUMENT || token === CST.FLOW_END) continue;
    if (type === "comment") {
      const comment = commentAt(text, offset, token);
      comments.push(comment);
      waiting.push(comment);
    } else if (type === "newline") {
      if (lineBefore(text, offset).trim() === "") for (const comment of waiting) comment.isDetached = true;
    } else if (waiting.length > 0 && token.trim() !== "") {
      const column = type === "doc-start" || type === "doc-end" ? -1 : lineBefore(text, offset).length;
      for (const comment of waiting) comment.nextColumn = column;
      waiting = [];
    }
    offset += token.length;
  }
  return comments;
}

function commentAt(text: string, start: number, token: string): Comment {
  const prefix = lineBefore(text, start);
  const lineStart = start - prefix.length;
  return {
    start,
    text: `//${token.slice(1).replace(/[\0\r\ufeff]/g, "")}`,
    column: /^[\s-]*$/.test(prefix) ? prefix.length : -1,
    followsBlankLine: lineStart > 0 && lineBefore(text, lineStart - 1).trim() === "",
    isDetached: false,
    nextColumn: -1,
  };
}

/** The part of a line that comes before an offset. */
export function lineBefore(text: string, offset: number): string {
  return offset === 0 ? "" : text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
}
