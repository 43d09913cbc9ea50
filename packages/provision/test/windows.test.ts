import path from "node:path";
import { Disk } from "@cuekit/core/load/index.js";
import { cueArguments } from "@cuekit/core/render/engine/command.js";
import { parseCueErrors } from "@cuekit/core/render/engine/errors.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { memoryHost } from "../../../test/support/memory-host.js";
import { parseJob } from "../src/job.js";
import { evaluateJob } from "../src/outcome.js";
import { planFiles } from "../src/plan.js";
import { TreePaths } from "../src/tree-paths.js";

const { win32, posix } = path;

const diskOf = (files) => new Disk(memoryHost(Object.entries(files), win32, "C:\\work"));

test("a tree is planned from and for Windows paths", async () => {
  const disk = diskOf({ "deploy\\app.cue": 'package app\n"etc/a.json": 1' });
  const job = parseJob({ dir: ".\\deploy", dest: "D:\\my out\\", tree: true });
  const files = await planFiles(await evaluateJob(disk, job), job);
  expect(files.map((file) => disk.resolve(file.path))).toEqual(["D:\\my out\\etc\\a.json"]);
});

test.each(["out\\", "out\\..", "C:\\"])("%s is no name for a file", (dest) => {
  expect(() => parseJob({ dest })).toThrow("dest must name a file");
});

test.each(["..\\a", "a\\..\\..\\b", "\\a", "\\\\host\\share\\a", "C:\\a", "C:a", "./C:/a", "//host/share/a"])(
  "%s leads outside a tree",
  (key) => expect(() => new TreePaths().add(key)).toThrow("outside the destination"),
);

test("no path that a tree accepts leaves its folder, on either kind of host", () => {
  const keys = fc.string({ unit: fc.constantFrom("a", ".", "..", "/", "\\", "C:", " ", "?"), maxLength: 7 });
  const accepted = fc.sample(keys, { seed: 1, numRuns: 3000 }).flatMap((key) => {
    try {
      return [new TreePaths().add(key)];
    } catch {
      return [];
    }
  });
  expect(accepted.length).toBeGreaterThan(300);
  expect(accepted.filter((name) => !win32.resolve("D:\\out", name).startsWith("D:\\out\\"))).toEqual([]);
  expect(accepted.filter((name) => !posix.resolve("/out", name).startsWith("/out/"))).toEqual([]);
});

test.each([
  ["deploy\\v1.2", { cwd: "C:\\work", args: ["./deploy/v1.2/"] }],
  ["D:\\deploy", { cwd: "D:\\deploy", args: ["."] }],
])("cue is given the folder %s by a relative path", (dir, command) => {
  expect(cueArguments(diskOf({ [`${dir}\\app.cue`]: "package app" }), { dir })).toMatchObject(command);
});

test("the errors of cue are read with drives and CRLF", () => {
  const text = "a.0: conflicting values 1 and 2:\r\n    .\\x\\a.cue:1:4\r\n    D:\\b.cue:2:5\r\n";
  const positions = [
    { file: "C:\\work\\x\\a.cue", line: 1, column: 4 },
    { file: "D:\\b.cue", line: 2, column: 5 },
  ];
  expect(parseCueErrors(text, win32, "C:\\work")).toMatchObject([{ code: "conflict", path: ["a", 0], positions }]);
});
