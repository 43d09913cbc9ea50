import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { bundlers, runBundle } from "./support/bundlers.js";
import { inProject, moduleFile, write } from "./support/project.js";

// The package lies in the project's root, which also holds the output.
const files = {
  ...moduleFile,
  "app.cue": 'package app\nimport "x.test/m/lib"\nport: lib.port',
  "main.js": 'import config from "./app.cue"; globalThis.result = config;',
};

test.concurrent.each(Object.keys(bundlers))("%s rebuilds when a file is added, edited, broken or deleted", (name) =>
  inProject(files, async (root) => {
    let failure: string | undefined;
    const stop = await bundlers[name].watch(root, (error) => {
      failure = error;
    });
    const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
    // A watcher starts some time after its build, and misses what happens in between.
    const after = (change, check) =>
      vi.waitFor(
        async () => {
          change();
          await vi.waitFor(check, { timeout: 3000, interval: 50 });
        },
        { timeout: 30_000 },
      );
    const gives = (value) => () => expect(failure ?? runBundle(root)).toEqual(value);
    try {
      await eventually(() => expect(failure).toContain("x.test/m/lib"));
      await after(() => write(root, "lib/lib.cue", "package lib\nport: 1"), gives({ port: 1 }));
      await after(() => write(root, "lib/lib.cue", "package lib\nport: 2"), gives({ port: 2 }));
      await after(() => write(root, "more.cue", "package app\nmore: 1"), gives({ port: 2, more: 1 }));
      await after(
        () => write(root, "more.cue", "package app\nport: 3"),
        () => expect(failure).toContain("conflicting values"),
      );
      await after(() => fs.rmSync(path.join(root, "more.cue"), { force: true }), gives({ port: 2 }));
    } finally {
      await stop();
    }
  }),
);
