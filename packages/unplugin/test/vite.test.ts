import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { expect, test, vi } from "vitest";
import { moduleFile, startRegistry, testWithCue } from "../../../test/support/registry.js";
import { withServer } from "./support/browser.js";
import { bundle, runBundle } from "./support/bundlers.js";
import { expectedResult } from "./support/expected.js";
import { fixture, inProject, installed, node, write } from "./support/project.js";

const plugins = (options = {}) => [installed("cuekit/vite").default(options)];

test("SSR runs the fixture, and sees a new sibling with no hot updates", () =>
  inProject(fixture, (root) => {
    const server = { middlewareMode: true, hmr: false, ws: false };
    return withServer(
      { root, configFile: false, plugins: plugins({ tags: { env: "prod" } }), server },
      async (vite) => {
        await vite.ssrLoadModule("/main.js");
        expect(globalThis.result).toEqual(expectedResult("prod"));
        await vi.waitFor(
          async () => {
            write(root, "app/added.cue", "package app\nadded: 1");
            expect((await vite.ssrLoadModule("/app/app.cue")).added).toBe(1);
          },
          { timeout: 30_000, interval: 200 },
        );
      },
    );
  }));

test("a worker is built with the plugin", () => {
  const files = {
    "app.cue": "a: string @tag(a)",
    "worker.js": 'import config from "./app.cue"; postMessage(config);',
    "main.js": 'new Worker(new URL("./worker.js", import.meta.url));',
  };
  return inProject(files, async (root) => {
    const { warnings } = await bundle("vite", root, { options: { tags: ["a=b"] } });
    const worker = fs.readdirSync(path.join(root, "dist/assets")).find((name) => /^worker.*\.js$/.test(name));
    const postMessage = vi.fn();
    vm.runInNewContext(fs.readFileSync(path.join(root, "dist/assets", worker), "utf8"), { postMessage });
    expect(postMessage.mock.calls).toEqual([[{ a: "b" }]]);
    expect(warnings.join()).not.toContain("declares the tag");
  });
});

test("Vitest imports data and validators, from a configuration in CommonJS", () => {
  const files = {
    ...fixture,
    "vitest.config.cjs": 'module.exports = { plugins: [require("cuekit/vite").default({ tags: ["env=prod"] })] };',
    "app.test.js": `import { expect, test } from "vitest"; import { env, User } from "./app/app.cue";
      test("imports", () => expect([env, User["~standard"].validate({}).issues.length]).toEqual(["prod", 2]));`,
  };
  return inProject(files, async (root) => {
    const { code, stdout, stderr } = await node(root, ["node_modules/vitest/vitest.mjs", "run"]);
    expect(stdout + stderr).toContain("1 passed");
    expect(code).toBe(0);
  });
});

test("the dev server gives out no file outside server.fs.allow, and no secret", () =>
  inProject({ "outside.cue": "a: 1", "web/secret.cue": 'a: "hunter22" @secret()', "web/open.cue": "a: 1" }, (top) => {
    const root = path.join(top, "web");
    return withServer(
      { root, configFile: false, plugins: plugins(), server: { fs: { allow: [root] } } },
      async (server) => {
        const get = (url) => fetch(new URL(url, server.resolvedUrls.local[0]));
        expect(await (await get("/open.cue?t=1700000000000&import")).text()).toContain("export default");
        expect((await get(`/@fs${top}/outside.cue?import`)).status).toBe(403);
        expect((await get(`/@fs${top}/outside.cue?import&expression=a`)).status).toBe(403);
        const secret = await get("/secret.cue?import");
        expect(secret.status).toBe(500);
        expect(await secret.text()).not.toContain("hunter22");
      },
    );
  }));

testWithCue("modules are fetched from a registry first, by Vite and by Node", async () => {
  const registry = await startRegistry({ "lib.test/a@v0.1.0": { files: { "a.cue": "package a\n#Port: *80 | >0" } } });
  const files = {
    "cue.mod/module.cue": moduleFile("x.test/m@v0", ["lib.test/a@v0.1.0"]),
    "app.cue": 'package app\nimport "lib.test/a"\nport: a.#Port\n#Server: port: a.#Port',
    "main.js": `import { port, Server } from "./app.cue";
      globalThis.result = [port, Server["~standard"].validate({ port: 0 }).issues[0].path];`,
    "print.js": 'import "./main.js"; console.log(JSON.stringify(result));',
  };
  try {
    for (const [name, value] of Object.entries(registry.env)) vi.stubEnv(name, value);
    await inProject(files, async (root) => {
      await bundle("vite", root, { options: { tags: ["unused"] } });
      expect(runBundle(root)).toEqual([80, ["port"]]);
      const env = { ...registry.env, CUE_CACHE_DIR: `${registry.env.CUE_CACHE_DIR}-of-node` };
      expect((await node(root, ["--import", "cuekit/register", "print.js"], env)).stdout).toBe('[80,["port"]]\n');
    });
  } finally {
    vi.unstubAllEnvs();
    registry.stop();
  }
});
