import { fstatSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import { systemCodeOf } from "@cuekit/core/diagnostic/failure.js";
import { write } from "./io.js";

const STDOUT = 1;

/**
 * Standard output for a command that ends once it has written. It waits in place for a slow reader, since each turn of
 * the event loop would be spent on collecting garbage. A terminal needs Node's own stream.
 */
export function directOutput(): Writable {
  return fstatSync(STDOUT).isCharacterDevice() ? process.stdout : new Writable({ write: writeAll });
}

function writeAll(bytes: Uint8Array, _: unknown, done: (error?: Error | null) => void): void {
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(STDOUT, bytes, written);
  } catch (error) {
    // Whoever opened the pipe may have asked that it never wait.
    if (systemCodeOf(error) === "EAGAIN") write(process.stdout, bytes.subarray(written)).then(() => done(), done);
    else done(error as Error);
    return;
  }
  done();
}
