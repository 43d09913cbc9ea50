import type { RunCue } from "@cuekit/core/render/engine/index.js";

export const spawnCue: RunCue = async ({ args, cwd, stdin }, env) => {
  const { execFile } = await import("node:child_process");
  return new Promise((resolve, reject) => {
    const options = { cwd, env, encoding: "buffer", maxBuffer: Number.POSITIVE_INFINITY } as const;
    const child = execFile("cue", args, options, (error, stdout, stderr) => {
      if (error?.code === "ENOENT") resolve(undefined);
      else if (typeof error?.code === "string") reject(error);
      else resolve({ status: error === null ? 0 : (error.code ?? 1), stdout, stderr: stderr.toString() });
    });
    // `cue` may end without reading its input.
    child.stdin?.on("error", () => undefined).end(stdin);
  });
};
