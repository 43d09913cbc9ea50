import type { Readable, Writable } from "node:stream";

/** All that a command may touch of the process, so that many can run in one. */
export interface Io {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

/** Resolves once the stream has taken the content, and rejects if it cannot. */
export function write(stream: Writable, content: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    // The callback hears of a failure. Without a listener the stream would also throw it.
    const ignore = (): void => undefined;
    stream.once("error", ignore);
    stream.write(content, (error) => {
      if (error) return reject(error);
      stream.off("error", ignore);
      resolve();
    });
  });
}
