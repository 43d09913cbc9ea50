import { evaluatingCommands } from "./commands/evaluating.js";
import { directOutput } from "./direct-output.js";
import { dispatch } from "./dispatch.js";
import { processIo } from "./process-io.js";

async function main(args: readonly string[]): Promise<number> {
  // The library has limits of its own, so other limits must not be set here and then be left behind.
  const isHere = Object.hasOwn(evaluatingCommands, args[0] ?? "") && !processIo.env.CUEKIT_LIMITS;
  if (isHere) {
    const io = Object.create(processIo, { stdout: { value: directOutput() } });
    // All their output has been written by then, and an orderly end would first finish collecting the garbage.
    process.exit(await dispatch(evaluatingCommands, args, io));
  }
  const { run } = await import("@cuekit/cli/index.js");
  return run(args, processIo);
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
