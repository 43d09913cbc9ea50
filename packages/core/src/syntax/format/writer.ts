import { checkMemory } from "../../diagnostic/memory.js";
import type { Span } from "../ast.js";
import { Char } from "../characters.js";
import { align, type Row } from "./align.js";

const bytesPerToken = 32;
const bytesPerMemoryCheck = 2 ** 21;

/** What separates two tokens, from the least to the most. */
export enum Gap {
  None,
  Space,
  /** A space that widens to align with the lines around it. */
  Cell,
  Line,
  /** A new line that is not aligned with the one above. */
  Section,
  BlankLine,
}

/**
 * Collects tokens into lines. The printer says what it would like before the next token, the source has its say too,
 * and the writer settles it when the token comes. Comments are written where they stand among the tokens.
 */
export class Writer {
  /** What to write before the next token, if it stays on this line. */
  space: Gap = Gap.None;
  /** What to write before the next token, if it starts a line. The source can ask for more, or for no new line. */
  newLine: Gap = Gap.None;
  /** Keeps a space in the source from showing before the next token. */
  isTight = false;
  /** Keeps the source from having a say before the next token. */
  isFixed = false;
  /** When to write a comma before the next gap. */
  comma: "never" | "always" | "same line" | "new line" = "never";
  /** While this is above zero, line breaks in the source are dropped. */
  flattened = 0;
  indent = 0;
  lastToken = "";

  readonly text: string;
  private readonly comments: readonly Span[];
  private nextComment = 0;
  private afterComment = false;
  private checkedBytes = 0;
  private uncheckedBytes = 0;
  private readonly rows: Row[] = [];
  private cells: string[] = [""];
  /** For each open scope, whether a line has started in it, which is when it begins to indent. */
  private readonly scopes: boolean[] = [];

  constructor(text: string, comments: readonly Span[]) {
    this.text = text;
    this.comments = comments;
    this.rows.push({ indent: 0, cells: this.cells, startsSection: true });
  }

  get lineCount(): number {
    return this.rows.length;
  }

  get isEmpty(): boolean {
    return this.lastToken === "";
  }

  /** Asks for a new line before the next token, or for more of one. */
  breakLine(gap: Gap): void {
    this.newLine = Math.max(this.newLine, gap);
  }

  blankFirstLine(): void {
    this.rows.unshift({ indent: 0, cells: [""], startsSection: true });
  }

  openScope(): void {
    this.scopes.push(false);
  }

  closeScope(): void {
    if (this.scopes.pop()) this.indent--;
  }

  /** Writes a token that stood at `offset` in the source, or one with no place there if that is -1. */
  token(text: string, offset: number = -1): void {
    this.separate(offset);
    this.append(text);
  }

  /** Writes a closing bracket. A line that starts with one does not begin an indentation. */
  closer(text: string, offset: number): void {
    this.scopes.push(true);
    this.token(text, offset);
    this.scopes.pop();
  }

  /** Writes all that comes before the token at `offset`. */
  separate(offset: number): void {
    this.commentsBefore(offset);
    const written = offset < 0 || this.isFixed ? undefined : this.gapBefore(offset);
    if (written === undefined) this.settle(this.newLine);
    else if (written >= Gap.Line) this.settle(this.flattened > 0 ? Gap.None : Math.max(this.newLine, written));
    else {
      this.space = Math.max(this.space, written);
      this.settle(Gap.None);
    }
  }

  append(text: string): void {
    this.cells[this.cells.length - 1] += text;
    this.lastToken = text;
    this.uncheckedBytes += bytesPerToken + text.length;
    if (this.uncheckedBytes < bytesPerMemoryCheck) return;
    this.checkedBytes += this.uncheckedBytes;
    this.uncheckedBytes = 0;
    // Aligning and joining the lines takes about as much again.
    checkMemory(undefined, this.checkedBytes);
  }

  /** The gap in the source before `offset`. */
  gapBefore(offset: number): Gap {
    let gap = Gap.None;
    for (let at = offset - 1; at >= 0 && gap !== Gap.BlankLine; at--) {
      const code = this.text.charCodeAt(at);
      if (code === Char.LineFeed) gap = gap === Gap.Line ? Gap.BlankLine : Gap.Line;
      else if (code > Char.Space) break;
      else gap = Math.max(gap, Gap.Space);
    }
    return gap;
  }

  /** The comments that are still to be written before `offset`. */
  pendingComments(offset: number): readonly Span[] {
    let end = this.nextComment;
    while ((this.comments[end]?.start ?? offset) < offset) end++;
    return this.comments.slice(this.nextComment, end);
  }

  commentsBefore(offset: number): void {
    for (; (this.comments[this.nextComment]?.start ?? offset) < offset; this.nextComment++) {
      const { start, end } = this.comments[this.nextComment] as Span;
      this.comment(this.text.slice(start, end).replaceAll("\r", ""), this.gapBefore(start));
    }
  }

  /** Writes a comment: on a line of its own if `gap` is a line break, and otherwise at the end of this line. */
  comment(text: string, gap: Gap): void {
    if (gap >= Gap.Line) {
      this.settle(Math.max(this.newLine, gap));
    } else {
      if (this.comma === "always" || this.comma === "new line") this.append(",");
      this.comma = "never";
      this.space = Gap.Cell;
      this.settle(Gap.None);
    }
    this.append(text);
    this.afterComment = true;
  }

  finish(indentWidth: number | undefined): string {
    return align(this.rows, indentWidth);
  }

  private settle(wanted: Gap): void {
    const lineBreak = this.afterComment ? Math.max(wanted, Gap.Line) : wanted;
    const isBroken = lineBreak >= Gap.Line;
    if (this.comma === "always" || this.comma === (isBroken ? "new line" : "same line")) this.append(",");
    if (this.isEmpty) {
      // A file starts with its first token.
    } else if (isBroken) this.startLine(lineBreak);
    else if (this.space === Gap.Cell && !this.isTight) this.cells.push("");
    else if (this.space === Gap.Space && !this.isTight) this.append(" ");
    this.space = Gap.None;
    this.newLine = Gap.None;
    this.isTight = false;
    this.isFixed = false;
    this.comma = "never";
    this.afterComment = false;
  }

  private startLine(gap: Gap): void {
    if (this.scopes.at(-1) === false) {
      this.scopes[this.scopes.length - 1] = true;
      this.indent++;
    }
    if (gap === Gap.BlankLine) this.rows.push({ indent: 0, cells: [""], startsSection: true });
    this.cells = [""];
    this.rows.push({ indent: this.indent, cells: this.cells, startsSection: gap !== Gap.Line });
  }
}
