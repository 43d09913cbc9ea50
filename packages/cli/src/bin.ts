import type { Readable, Writable } from "node:stream";
import { evaluatingCommands } from "./commands/evaluating.js";
import { dispatch } from "./dispatch.js";
import type { Io } from "./io.js";

// Node opens each standard stream on first use, which takes time.
const io: Io = {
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

async function main(args: readonly string[]): Promise<number> {
  // The library has limits of its own, so other limits must not be set here and then be left behind.
  const isHere = Object.hasOwn(evaluatingCommands, args[0] ?? "") && !io.env.CUEKIT_LIMITS;
  if (isHere) return dispatch(evaluatingCommands, args, io);
  const { run } = await import("@cuekit/cli/index.js");
  return run(args, io);
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
