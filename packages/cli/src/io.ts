import type { Readable, Writable } from "node:stream";
import { checkSize } from "@cuekit/core/encoding/index.js";
import type { Io } from "@cuekit/tools/io.js";

export { type Io, write } from "@cuekit/tools/io.js";

export async function readAll(stream: Readable): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    const bytes = Buffer.from(chunk);
    size += bytes.length;
    checkSize("-", size);
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}

export function usesColour(stream: Writable, env: Io["env"]): boolean {
  if (env.NO_COLOR) return false;
  return env.FORCE_COLOR ? env.FORCE_COLOR !== "0" : isTerminal(stream) && env.TERM !== "dumb";
}

export function isTerminal(stream: Writable): boolean {
  return "isTTY" in stream && stream.isTTY === true;
}
