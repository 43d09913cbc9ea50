import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { moduleFile, startRegistry, testWithCue } from "./support/registry.js";
import { runSample, samplesOf } from "./support/samples.js";
import { cuekit, inFolder } from "./transcript.js";

const base = (version) => ({ files: { "base.cue": `package base\nversion: "${version}"` } });
const side = (name, dep) => ({
  files: { "side.cue": `package ${name}\nimport "lib.test/base"\nsees: base.version` },
  deps: [`lib.test/base@${dep}`],
});

/** A diamond, whose sides ask for different versions of its base, and a second major version of that base. */
const modules = {
  "lib.test/base@v0.1.0": base("0.1"),
  "lib.test/base@v0.2.0": base("0.2"),
  "lib.test/base@v0.3.0": base("0.3"),
  "lib.test/base@v1.0.0": base("1.0"),
  "lib.test/fork@v0.1.0": base("fork 0.1"),
  "lib.test/fork@v0.2.0": base("fork 0.2"),
  "lib.test/left@v0.1.0": side("left", "v0.1.0"),
  "lib.test/right@v0.1.0": side("right", "v0.2.0"),
};

const diamond = 'package app\nimport ("lib.test/left", "lib.test/right")\nseen: [left.sees, right.sees]';
const tidyDiamond = {
  "cue.mod/module.cue": moduleFile("app.test", [
    "lib.test/base@v0.2.0",
    "lib.test/left@v0.1.0",
    "lib.test/right@v0.1.0",
  ]),
  "app.cue": diamond,
};

let started: ReturnType<typeof startRegistry> | undefined;
afterAll(async () => (await started)?.stop());

/** Runs `work` in a project that has a cache of its own, with both programs at hand. */
async function inProject(files, work) {
  started ??= startRegistry(modules);
  const registry = await started;
  const cache = fs.mkdtempSync(`${registry.env.CUE_CACHE_DIR}-`);
  return inFolder(files, (cwd) => {
    const envWith = (extra) => ({ ...registry.env, PATH: process.env.PATH, CUE_CACHE_DIR: cache, ...extra });
    return work({
      node: (program) => runSample(program, cwd, envWith()),
      read: (name) => fs.readFileSync(path.join(cwd, name), "utf8"),
      list: (name) => fs.readdirSync(path.join(cwd, name)),
      cue: async (line, extra) =>
        (await promisify(execFile)("cue", line.split(" "), { cwd, env: envWith(extra) })).stdout,
      cuekit: async (line, extra) => {
        const { status, stdout, stderr } = await cuekit(line.split(" "), { cwd, env: envWith(extra) });
        if (status !== 0) throw new Error(stderr);
        return stdout;
      },
    });
  });
}

/** What a program makes of the module file by running `lines`, and what it then exports. */
function outcomeOf(program, source, lines) {
  return inProject({ "cue.mod/module.cue": moduleFile("app.test"), "app.cue": source }, async (project) => {
    for (const line of lines) await project[program](line);
    return { moduleFile: project.read("cue.mod/module.cue"), data: JSON.parse(await project[program]("export")) };
  });
}

testWithCue("a diamond gets the highest version that is asked for, not the latest", async ({ expect }) => {
  const outcome = await outcomeOf("cuekit", diamond, ["mod tidy", "mod tidy --check"]);
  expect(outcome.data).toEqual({ seen: ["0.2", "0.2"] });
  expect(outcome).toEqual(await outcomeOf("cue", diamond, ["mod tidy"]));
});

testWithCue("mod get raises a version for the whole diamond", async ({ expect }) => {
  const lines = ["mod tidy", "mod get lib.test/base@v0.3"];
  const outcome = await outcomeOf("cuekit", diamond, lines);
  expect(outcome.data).toEqual({ seen: ["0.3", "0.3"] });
  expect(outcome).toEqual(await outcomeOf("cue", diamond, lines));
});

testWithCue("two major versions stand side by side", async ({ expect }) => {
  const source =
    'package app\nimport (old "lib.test/base@v0", new "lib.test/base@v1")\nseen: [old.version, new.version]';
  const outcome = await outcomeOf("cuekit", source, ["mod tidy"]);
  expect(outcome.data).toEqual({ seen: ["0.3", "1.0"] });
  expect(outcome).toEqual(await outcomeOf("cue", source, ["mod tidy"]));
});

const folder = 'replaceWith: "./base"';
for (const [what, deps, flags = ""] of [
  ["a replacement by a folder", `"lib.test/base@v0": {${folder}}`],
  ["a replacement at a higher version", `"lib.test/base@v0": {v: "v0.3.0", ${folder}}`],
  ["a replacement at a lower version", `"lib.test/base@v0": {v: "v0.1.0", ${folder}}`],
  ["a replacement by a module", '"lib.test/base@v0": replaceWith: "lib.test/fork@v0.1.0"'],
  ["a replacement by a major version", '"lib.test/base@v0": replaceWith: "lib.test/fork@v0"', " --local-only"],
  ["a listed replacement", '{"lib.test/base@v0": replaceWith: "lib.test/fork@v0", "lib.test/fork@v0": v: "v0.1.0"}'],
  ["an unused replacement", '{"lib.test/base@v0": {}, "lib.test/left@v0": replaceWith: "lib.test/right@v0.1.0"}'],
  ["no replacement", '"lib.test/base@v0": v: "v0.3.0"'],
]) {
  testWithCue(`tidy treats ${what} as cue does`, async ({ expect }) => {
    const files = {
      "cue.mod/module.cue": moduleFile("app.test", ["lib.test/base@v0.2.0"]),
      "cue.mod/local-module.cue": `deps: ${deps}`,
      "app.cue": 'package app\nimport "lib.test/base"\nseen: base.version',
      "base/cue.mod/module.cue": moduleFile("lib.test/base"),
      "base/base.cue": base("local").files["base.cue"],
    };
    const outcome = (program) =>
      inProject(files, async (project) => ({
        check: await project[program](`mod tidy --check${flags}`).catch(() => "untidy"),
        tidy: await project[program](`mod tidy${flags}`),
        files: project.list("cue.mod").map((name) => project.read(`cue.mod/${name}`)),
        data: await project[program]("export"),
      }));
    expect(await outcome("cuekit")).toEqual(await outcome("cue"));
  });
}

for (const [filler, reader] of [
  ["cue", "cuekit"],
  ["cuekit", "cue"],
]) {
  testWithCue(`${reader} needs no registry once ${filler} has filled the cache`, ({ expect }) =>
    inProject(tidyDiamond, async (project) => {
      const offline = { CUE_REGISTRY: "none" };
      await expect(project[reader]("export", offline)).rejects.toThrow("lib.test");
      const exported = await project[filler]("export");
      expect(await project[reader]("export", offline)).toBe(exported);
    }),
  );
}

testWithCue("render fetches what it needs", ({ expect }) =>
  inProject(tidyDiamond, async (project) => {
    await project.cuekit("render --serialize yaml --dest out.yaml");
    expect(project.read("out.yaml")).toBe('seen:\n  - "0.2"\n  - "0.2"\n');
  }),
);

testWithCue("the sample of the manual fetches and evaluates", ({ expect }) =>
  inProject({ "cue.mod/module.cue": tidyDiamond["cue.mod/module.cue"], "deploy/app.cue": diamond }, async (project) => {
    expect(await project.node(samplesOf("registries", "js")[0])).toBe("{ seen: [ '0.2', '0.2' ] }\n");
  }),
);

testWithCue("a package with a version needs no module", ({ expect }) =>
  inProject({}, async (project) => {
    expect(await project.cuekit("export lib.test/base@v0.2 -e version")).toBe('"0.2"\n');
    expect(await project.cuekit("export lib.test/base@latest -e version")).toBe('"1.0"\n');
  }),
);
