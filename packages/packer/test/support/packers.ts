// Real Packer, of each generation that can be installed.
import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { describe, test } from "vitest";

export interface Generation {
  readonly program: string;
  /** From 1.7 there are data sources and `required_plugins`. */
  readonly isModern: boolean;
  /** From 1.10 the Docker builder is a plugin of its own. */
  readonly hasDocker: boolean;
}

const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");

/** The one on the PATH, and then those of .ci/install-packer. Each generation takes the first that is of it. */
const installed = ["packer", "/usr/bin/packer", join(cache, "cuekit/packer-1.9.5/packer")].flatMap((program) => {
  const { stdout } = spawnSync(program, ["version"], { env: { ...process.env, CHECKPOINT_DISABLE: "1" } });
  const minor = Number(/^Packer v1\.(\d+)/.exec(String(stdout))?.[1]);
  return minor >= 6 ? [{ program, isModern: minor > 6, hasDocker: minor < 10 }] : [];
});

/** Defines tests for each generation. They are skipped where something is missing, except in CI. */
export function describeEachPacker(missing: string[], body: (generation: Generation) => void) {
  for (const isModern of [false, true]) {
    const name = isModern ? "Packer 1.7 or later" : "Packer 1.6";
    const generation = installed.find((each) => each.isModern === isModern);
    if (generation !== undefined && missing.length === 0) {
      describe(name, () => body(generation));
      continue;
    }
    const message = `needs ${[...(generation ? [] : [name]), ...missing].join(", ")}; see .ci/install-packer`;
    test(name, ({ skip }) => {
      if (process.env.CI === "true") throw new Error(message);
      console.warn(`skipped: ${message}`);
      skip(message);
    });
  }
}
