import { limitError, limits } from "../diagnostic/limits.js";

const chunkLength = 2 ** 16;

/** Gathers the pieces of a text, and hands them on in chunks. Shared values can make the text vastly larger than they. */
export class Output {
  private readonly take: (chunk: string) => void;
  private readonly limit: "stringLength" | "outputSize";
  private chunk = "";
  private flushedLength = 0;

  constructor(limit: Output["limit"], take: (chunk: string) => void) {
    this.limit = limit;
    this.take = take;
  }

  add(piece: string): void {
    this.chunk += piece;
    if (this.chunk.length >= chunkLength) this.flush();
  }

  flush(): void {
    const most = limits[this.limit];
    this.flushedLength += this.chunk.length;
    if (this.flushedLength > most)
      throw limitError(`the output is longer than the limit of ${most} characters`, this.limit);
    this.take(this.chunk);
    this.chunk = "";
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
