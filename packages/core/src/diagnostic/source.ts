/** A place in a file as a person counts it: lines and columns start at 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole line, so that an error can be shown without reading the file again. */
  readonly lineText: string;
}

/** A place in a source. It stays an offset until an error needs its line. */
export interface Location {
  readonly source: Source;
  readonly offset: number;
}

/** The text of one file, or of an expression given on a command line. */
export class Source {
  /** An absolute path for a file, or a description such as `--expression`. */
  readonly name: string;
  readonly text: string;
  private lineStarts: number[] | undefined;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text;
    this.lineStarts = undefined;
  }

  position(offset: number): Position {
    this.lineStarts ??= findLineStarts(this.text);
    const index = lastAtOrBefore(this.lineStarts, offset);
    const start = this.lineStarts[index] ?? 0;
    const lineText = this.text.slice(start, this.lineStarts[index + 1]).replace(/\r?\n$/, "");
    return { file: this.name, line: index + 1, column: offset - start + 1, lineText };
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

function lastAtOrBefore(sorted: readonly number[], target: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((sorted[middle] ?? 0) <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}
