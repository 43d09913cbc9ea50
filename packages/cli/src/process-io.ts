import type { Readable, Writable } from "node:stream";
import type { Io } from "./io.js";

// Node opens each standard stream on first use, which takes time.
export const processIo: Io = {
  cwd: process.cwd(),
  env: process.env,
  get stdin(): Readable {
    return process.stdin;
  },
  get stdout(): Writable {
    return process.stdout;
  },
  get stderr(): Writable {
    return process.stderr;
  },
};
