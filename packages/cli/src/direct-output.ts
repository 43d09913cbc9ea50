import { fstatSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import { systemCodeOf } from "@cuekit/core/diagnostic/failure.js";
import { write } from "./io.js";

const STDOUT = 1;

/**
 * Standard output for a command that ends once it has written. It waits in place for a slow reader, since each turn of
 * the event loop would be spent on collecting garbage. Node's own stream is kept for a terminal, and on Windows.
 */
export function directOutput(): Writable {
  const isOrdinary = process.platform !== "win32" && !fstatSync(STDOUT).isCharacterDevice();
  return isOrdinary ? new Writable({ write: writeAll }) : process.stdout;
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
