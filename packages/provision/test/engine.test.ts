import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { moduleFile, testWithCue } from "../../../test/support/registry.js";
import { cuekit, inFolder } from "../../../test/transcript.js";

const files = {
  "mod/cue.mod/module.cue": moduleFile("app.test"),
  "mod/lib/lib.cue": "package lib\nport: 80",
  "mod/v1.2/app.cue": String.raw`package app
import "app.test/lib"
name: *"api" | string @tag(name)
replicas: *1 | int
svc: {z: name, port: lib.port, ratio: 1.0, n: replicas}
blob: '\x00\x01'
odd: a: "\tindented\n"`,
  "bad/bad.cue": "package bad\na: b: 1 & 2",
  "marked/marked.cue": 'package marked\na: "" @file(mode=600)',
  "data.yaml": "replicas: 3",
};

const render = (cwd, args, env = { PATH: process.env.PATH, CUE_CACHE_DIR: path.join(cwd, "cache") }) =>
  cuekit(["render", ...args.split(" ")], { cwd, env });

for (const args of [
  "mod/v1.2 -e svc --serialize yaml -t name=--x",
  "mod/v1.2:app data.yaml -e svc --serialize toml",
  'mod/v1.2 --module mod --values {"replicas":2} -e svc --serialize json',
  "mod/v1.2 -e name",
  "mod/v1.2 -e blob",
  "mod/v1.2 -e svc.ratio",
  "data.yaml --serialize json",
]) {
  testWithCue(`both engines render ${args} alike`, () =>
    inFolder(files, async (cwd) => {
      const own = await render(cwd, args);
      expect(own.status).toBe(0);
      expect(await render(cwd, `${args} --engine cue`)).toEqual(own);
    }),
  );
}

for (const [args, name] of [
  ["mod/v1.2 -e {a:blob,b:[blob],c:svc} --serialize yaml", "bytes"],
  ["mod/v1.2 -e odd", "a string that YAML would spoil"],
]) {
  testWithCue(`both engines write the same tree with ${name}`, () =>
    inFolder(files, async (cwd) => {
      expect((await render(cwd, `${args} --tree --dest out --engine cue`)).stderr).toBe("");
      expect(await render(cwd, `${args} --tree --dest out --check`)).toEqual({ status: 0, stdout: "", stderr: "" });
    }),
  );
}

testWithCue("the errors of cue keep their paths and positions", () =>
  inFolder(files, async (cwd) => {
    const stderr = "a.b: conflicting values 2 and 1:\n    ./bad/bad.cue:2:7\n    ./bad/bad.cue:2:11\n";
    expect(await render(cwd, "bad --serialize json --engine cue")).toEqual({ status: 1, stdout: "", stderr });
  }),
);

testWithCue("@file is refused, and nothing is written", () =>
  inFolder(files, async (cwd) => {
    const { stderr } = await render(cwd, "marked --tree --dest out --engine cue");
    expect(stderr).toContain("@file cannot be honoured by the cue engine:\n    ./marked/marked.cue:2:7");
    expect(fs.existsSync(path.join(cwd, "out"))).toBe(false);
  }),
);

test("without cue, the message says how to install it", () =>
  inFolder(files, async (cwd) => {
    const { status, stderr } = await render(cwd, "bad --engine cue", { PATH: cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/not on the PATH\n.*install it/)]);
  }));
