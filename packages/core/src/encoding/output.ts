import { limitError, limits } from "../diagnostic/limits.js";

const chunkLength = 2 ** 16;

/** Gathers the pieces of a text, and hands them on in chunks. Shared values can make the text vastly larger than they. */
export class Output {
  private readonly take: (chunk: string) => void;
  private readonly limit: "stringLength" | "outputSize";
  private pieces: string[] = [];
  private length = 0;
  private flushedLength = 0;

  constructor(limit: Output["limit"], take: (chunk: string) => void) {
    this.limit = limit;
    this.take = take;
  }

  add(piece: string): void {
    this.pieces.push(piece);
    this.length += piece.length;
    if (this.length - this.flushedLength >= chunkLength) this.flush();
  }

  flush(): void {
    const most = limits[this.limit];
    if (this.length > most) throw limitError(`the output is longer than the limit of ${most} characters`, this.limit);
    this.take(this.pieces.join(""));
    this.pieces = [];
    this.flushedLength = this.length;
  }
}

export function gatherText(write: (output: Output) => void): string {
  let text = "";
  const output = new Output("stringLength", (chunk) => {
    text += chunk;
  });
  write(output);
  output.flush();
  return text;
}
