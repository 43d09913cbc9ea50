import type { Field, File, Span } from "../ast.js";
import { skipWhitespace } from "../characters.js";
import { findNeedlessQuotes } from "./simplify.js";
import { Gap, Writer } from "./writer.js";

export interface PrintOptions {
  /** Indents with this many spaces instead of with tabs, as `cue eval` does with 4. */
  readonly indentWidth?: number | undefined;
  /** Leaves out braces and quotes that are not needed, and gathers each struct's `...` at its end. */
  readonly simplify?: boolean | undefined;
}

const trailingComment = /[ \t]*(?:,[ \t]*)?\/\//y;
const gaps = { line: Gap.Line, "unaligned line": Gap.Section, "blank line": Gap.BlankLine };

/** The state that the printing functions share. Without a file, every node counts as built in code. */
export class Printer extends Writer {
  readonly file: File | undefined;
  readonly options: PrintOptions;
  /** The fields whose labels lose their quotes. */
  readonly unquoted: ReadonlySet<Field>;
  /** The line of the opening brace of the struct being printed. Fields on that line are not aligned. */
  braceLine = 0;

  constructor(file: File | undefined, options: PrintOptions, declarations: File["declarations"]) {
    super(file?.source.text ?? "", file?.comments ?? []);
    this.file = file;
    this.options = options;
    this.unquoted = options.simplify ? findNeedlessQuotes(declarations) : new Set();
  }

  /** Where a node starts in the source, or -1. */
  startOf(node: Span): number {
    return this.file === undefined ? -1 : node.start;
  }

  /** Where a node's last character is in the source, or -1. */
  lastOf(node: Span): number {
    return this.startOf(node) < 0 ? -1 : node.end - 1;
  }

  /** Where the token after a node starts in the source, or -1. */
  after(node: Span): number {
    return this.startOf(node) < 0 ? -1 : this.tokenFrom(node.end);
  }

  /** A node as it was written, if it was. */
  textOf(node: Span): string | undefined {
    return node.layout?.text ?? (this.startOf(node) < 0 ? undefined : this.text.slice(node.start, node.end));
  }

  /** Whether a node starts a line in the source, or has asked to. */
  startsLine(node: Span): boolean {
    if (this.startOf(node) >= 0) return this.flattened === 0 && this.gapBefore(node.start) >= Gap.Line;
    const { before = "space", above = [] } = node.layout ?? {};
    return before !== "space" || above.length > 0;
  }

  /** Whether a comment stands on the line just above a node. */
  isDocumented(node: Span): boolean {
    if (this.startOf(node) < 0) return (node.layout?.above?.at(-1) ?? "") !== "";
    const last = this.pendingComments(node.start).at(-1);
    if (last === undefined || this.tokenFrom(last.end) !== node.start) return false;
    return this.gapBefore(node.start) === Gap.Line && this.isAloneOnLine(last);
  }

  /** Whether a declaration has a comment above it, beside it, or below it that the next one does not claim. */
  hasComments(node: Span): boolean {
    if (this.isDocumented(node) || this.commentBeside(node) >= 0 || this.hasCommentBelow(node)) return true;
    return node.layout?.beside !== undefined || node.layout?.below !== undefined;
  }

  /** Does what the layout of a built node asks for before it. */
  enter({ layout }: Span): void {
    if (layout?.before === "space" && !this.isFixed) this.newLine = Gap.None;
    else if (layout?.before !== undefined && layout.before !== "space") this.breakLine(gaps[layout.before]);
    if (layout?.above !== undefined) this.commentLines(layout.above);
  }

  /** Writes the comment beside a node, and does what its layout asks for after it. */
  leave(node: Span): void {
    if (this.writeCommentBeside(node) && this.hasCommentBelow(node)) this.breakLine(Gap.BlankLine);
    if (node.layout?.beside !== undefined) this.comment(node.layout.beside, Gap.Space);
    if (node.layout?.below !== undefined) this.commentLines(node.layout.below);
  }

  /** Returns whether there was one. */
  writeCommentBeside(node: Span): boolean {
    const offset = this.commentBeside(node);
    this.commentsBefore(offset);
    return offset >= 0;
  }

  /** An offset inside the comment that follows a node on its last line, with at most a comma between, or -1. */
  private commentBeside(node: Span): number {
    if (this.startOf(node) < 0) return -1;
    trailingComment.lastIndex = node.end;
    return trailingComment.test(this.text) ? trailingComment.lastIndex : -1;
  }

  private isAloneOnLine({ start }: Span): boolean {
    return this.gapBefore(start) >= Gap.Line || skipWhitespace(this.text, 0) === start;
  }

  private hasCommentBelow(node: Span): boolean {
    if (this.startOf(node) < 0) return false;
    const following = this.after(node);
    const next = this.text[following] === "," ? this.tokenFrom(following + 1) : following;
    const between = this.text.slice(node.end, next);
    const first = between.search(/\n[ \t]*\/\//);
    if (first < 0) return false;
    return "}])".includes(this.text.charAt(next)) || /\n[ \t\r]*\n/.test(between.slice(first));
  }

  /** Where the first token at or after `offset` starts in the source. */
  private tokenFrom(offset: number): number {
    const { text } = this;
    let at = skipWhitespace(text, offset);
    while (text.startsWith("//", at)) at = skipWhitespace(text, text.indexOf("\n", at) + 1 || text.length);
    return at;
  }

  private commentLines(lines: readonly string[]): void {
    for (const line of lines) {
      if (line === "") this.breakLine(Gap.BlankLine);
      else this.comment(line, Gap.Line);
    }
  }
}
