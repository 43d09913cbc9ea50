import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { project, serve } from "../../core/test/registry/fake-registry.js";
import { run } from "../src/index.js";

test.each([
  [true, "downloading lib.test/a@v0.1.0\n"],
  [false, ""],
])("a download shows on standard error only if that is a terminal (%s)", async (isTTY, expected) => {
  const { root, host } = project((await serve()).host);
  const [stdout, stderr] = [new PassThrough(), Object.assign(new PassThrough(), { isTTY })];
  expect(await run(["export"], { cwd: root, env: host.env, stdin: Readable.from([]), stdout, stderr })).toBe(0);
  expect([await text(stdout.end()), await text(stderr.end())]).toEqual(["42\n", expected]);
});
