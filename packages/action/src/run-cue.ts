import type { RunCue } from "@cuekit/core/render/engine/index.js";

export const runCue: RunCue = async ({ args, cwd, stdin }) => {
  const { exec } = await import("@actions/exec");
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  try {
    // Silent, because what `cue` prints may hold workflow commands.
    const status = await exec("cue", [...args], {
      cwd,
      input: Buffer.from(stdin),
      silent: true,
      ignoreReturnCode: true,
      listeners: { stdout: (chunk) => stdout.push(chunk), stderr: (chunk) => stderr.push(chunk) },
    });
    return { status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() };
  } catch (error) {
    if (error instanceof Error && error.message.startsWith("Unable to locate executable file")) return undefined;
    throw error;
  }
};
