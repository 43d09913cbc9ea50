/** Transforms a stream of batches, each as soon as its last byte is there. */
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { limits } from "@cuekit/core/diagnostic/limits.js";
import { decode } from "@cuekit/core/encoding/index.js";
import { encodeJson } from "@cuekit/core/encoding/json/encode.js";
import { Char } from "@cuekit/core/syntax/characters.js";
import type { Program } from "./program.js";

const INPUT_NAME = "-";

/** Yields one line for each batch. A batch may take one line of the input or many. */
export async function* filterBatches(
  program: Program,
  input: AsyncIterable<Uint8Array | string>,
): AsyncGenerator<string> {
  for await (const { bytes, linesBefore } of splitValues(input)) {
    try {
      for (const document of decode("jsonl", INPUT_NAME, bytes)) {
        yield `${encodeJson(program.transform(document), { compact: true })}\n`;
      }
    } catch (error) {
      throw error instanceof CueError ? placedInInput(error, linesBefore) : error;
    }
  }
}

function placedInInput({ diagnostics }: CueError, linesBefore: number): CueError {
  const start = { file: INPUT_NAME, line: 1, column: 1, lineText: "" };
  return new CueError(
    diagnostics.map((each) => {
      const isPlaced = each.positions.some(({ file }) => file === INPUT_NAME);
      const positions = [...each.positions, ...(isPlaced ? [] : [start])];
      return {
        ...each,
        positions: positions.map((at) => (at.file === INPUT_NAME ? { ...at, line: at.line + linesBefore } : at)),
      };
    }),
  );
}

/** Cuts at each line end that is outside all braces. What is wrong with a piece is for the decoder to say. */
async function* splitValues(
  input: AsyncIterable<Uint8Array | string>,
): AsyncGenerator<{ bytes: Uint8Array; linesBefore: number }> {
  const scanner = new Scanner();
  let pending: Uint8Array[] = [];
  let size = 0;
  let linesBefore = 0;
  for await (const chunk of input) {
    let rest = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    for (let end = scanner.findEnd(rest); end >= 0; end = scanner.findEnd(rest)) {
      yield { bytes: Buffer.concat([...pending, rest.subarray(0, end)]), linesBefore };
      [rest, pending, size, linesBefore] = [rest.subarray(end), [], 0, scanner.lines];
    }
    pending.push(rest);
    size += rest.length;
    // The decoder refuses a piece of this size.
    if (size > limits.fileSize) break;
  }
  yield { bytes: Buffer.concat(pending), linesBefore };
}

class Scanner {
  lines = 0;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;

  /** The offset after the next cut, or -1 once all of the bytes have been scanned. */
  findEnd(bytes: Uint8Array): number {
    for (let at = 0; at < bytes.length; at++) {
      const code = bytes[at];
      if (code === Char.LineFeed) {
        this.lines++;
        if (this.depth <= 0 || this.isInString) return at + 1;
      } else if (this.isEscaped) this.isEscaped = false;
      else if (code === Char.DoubleQuote) this.isInString = !this.isInString;
      else if (this.isInString) this.isEscaped = code === Char.Backslash;
      else if (code === Char.OpenBrace) this.depth++;
      else if (code === Char.CloseBrace) this.depth--;
    }
    return -1;
  }
}
