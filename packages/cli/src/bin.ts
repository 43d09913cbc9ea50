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
  if (Object.hasOwn(evaluatingCommands, args[0] ?? "")) return dispatch(evaluatingCommands, args, io);
  const { run } = await import("@cuekit/cli/index.js");
  return run(args, io);
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
