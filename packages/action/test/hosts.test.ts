// The Action with what lies around it: the official cue, registries, Node 24 and Windows.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { packageDependencies } from "@cuekit/core/stdlib/dependencies.js";
import { describe, expect, test } from "vitest";
import { moduleFile, startRegistry, testWithCue } from "../../../test/support/registry.js";
import { cuekit, inFolder } from "../../../test/transcript.js";
import { project, serve } from "../../core/test/registry/fake-registry.js";
import { Workspace } from "../src/workspace.js";
import { annotated, step, stepIn } from "./runner.js";

describe("the cue engine", () => {
  const engine = "cue";

  testWithCue("gives the same outputs, variables and files", async () => {
    const files = { "ops/a.cue": "package a\nname: string @tag(name)\nraw: '::error::hi'\nport: int\nratio: 1.0" };
    const request = { dir: "ops", tags: "name=a b", values: "port: 80", outputs: true, env: true };
    const inputs = { ...request, dest: "out.yaml", serialize: "yaml" };
    const [own, official] = await Promise.all([step(files, inputs), step(files, { ...inputs, engine })]);
    expect(own.env).toEqual({ name: "a b", raw: "::error::hi", port: "80", ratio: "1.0" });
    expect({ ...official, stdout: "" }).toEqual({ ...own, stdout: "" });
  });

  testWithCue("has its errors annotated", async () => {
    const { errors } = await step({ "ops/a.cue": "package a\n\nx: 1 & 2" }, { engine, "working-directory": "ops" });
    expect(annotated(errors)).toEqual(["ops/a.cue:3: x: conflicting values 2 and 1"]);
  });

  testWithCue("vets data files", async () => {
    const files = { "s.cue": "package s\n#S: n!: <9", "a.yaml": "# note\nn: 10", "b.json": "{}", "c.json": '{"n": 1}' };
    const { errors } = await step(files, { engine, command: "vet", schema: "#S", files: "*.{json,yaml}" });
    expect(annotated(errors)).toEqual([
      "a.yaml:2: n: invalid value 10 (out of bound <9)",
      "b.json:1: n: field is required but not present",
    ]);
  });

  for (const [command, value] of [
    ["render", '"hunter2"'],
    ["render", '"hunter2" & 1'],
    ["vet", '"hunter2" & 1'],
  ]) {
    testWithCue(`refuses to ${command} the secret ${value}`, async () => {
      const { errors, outputs } = await step({ "a.cue": `package a\npw: ${value} @secret()` }, { engine, command });
      expect([annotated(errors), outputs]).toEqual([["a.cue:2: @secret cannot be honoured by the cue engine"], {}]);
    });
  }

  test("says how to install cue if it is missing", async () => {
    const { errors } = await step({ "a.cue": "package a" }, { engine }, { env: { PATH: "" } });
    expect(errors).toMatchObject([{ message: expect.stringMatching(/not on the PATH\n.*cue-lang\/setup-cue/) }]);
  });
});

describe("modules", () => {
  testWithCue("are fetched from a real registry", async ({ onTestFinished }) => {
    const lib = { files: { "a.cue": 'package a\nport: 80\npw: "hunter2" @secret()' } };
    const { env, stop } = await startRegistry({ "lib.test/a@v0.1.0": lib });
    onTestFinished(stop);
    const files = {
      "cue.mod/module.cue": moduleFile("app.test", ["lib.test/a@v0.1.0"]),
      "app.cue": 'package app\nimport "lib.test/a"\nport: a.port',
    };
    const { outputs, masks } = await step(files, { serialize: "yaml" }, { env });
    expect(outputs.result).toBe("port: 80\n");
    expect(masks).toContain("hunter2");
  });

  test.each([
    ["render", "right-token", 0],
    ["vet", "right-token", 0],
    ["render", "wrong-token", 1],
  ])("are fetched for %s with the registry-token %s, which is masked", async (command, token, expected) => {
    const registry = await serve(({ headers }, response) => {
      if (headers.authorization === "Bearer right-token") return false;
      response.writeHead(401).end();
      return true;
    });
    const { root, host } = project(registry.host);
    const { status, masks, log } = await stepIn(root, { command, "registry-token": token }, { env: host.env });
    expect([status, masks]).toEqual([expected, [token]]);
    expect(log).not.toContain(token);
  });
});

test("all that the bundle loads late works on Node 24", async ({ skip }) => {
  const node = process.env.NODE24;
  skip(node === undefined && process.env.CI !== "true", "needs NODE24, the path of Node 24");
  expect(execFileSync(node, ["--version"], { encoding: "utf8" })).toMatch(/^v24\./);
  const { root, host } = project((await serve()).host, {
    "app.cue": String.raw`package app
      import ("lib.test/a", "math")
      all: [a.answer, math.Cbrt(27) > 2, "aa" =~ #"^(\pL+)+$"#]
      pw: "hunter2" @secret()`,
    "data.yaml": "n: 1",
    "out.toml": "old\n",
  });
  const inputs = { dir: ".", files: "*.yaml", dest: "out.toml", serialize: "toml", check: true, env: true };
  const { env, errors, log, masks } = await stepIn(root, inputs, { node, env: host.env });
  expect(annotated(errors)).toEqual(["out.toml:1: out.toml is out of date"]);
  expect(env).toEqual({ all: "[42,true,true]", n: "1", pw: "hunter2" });
  expect([log, masks]).toEqual([expect.stringContaining("+n = 1"), expect.arrayContaining(["hunter2"])]);
});

test("every library package is in the bundle, with its dependencies", async () => {
  const packages = Object.keys(packageDependencies);
  const files = {
    "all.cue": `package app\n${packages.map((name, index) => `import p${index} "${name}"\n`).join("")}
      ${packages.map((_, index) => `_p${index}: p${index}\n`).join("")}`,
    "app.cue": `package app
      import ("crypto/hmac", "encoding/toml", "encoding/yaml", "html", "text/template")
      mac: hmac.Sign(hmac.SHA1, 'key', 'text')
      text: template.Execute("{{.a}}", toml.Unmarshal("a = 1")) + html.Unescape("&hearts;")
      list: yaml.Unmarshal("- 1")`,
  };
  const { stdout } = await inFolder(files, (cwd) => cuekit(["export"], { cwd }));
  expect(stdout).toContain("1♥");
  expect((await step(files)).outputs.result).toBe(stdout);
});

test.each([
  ["D:\\a\\repo\\ops\\app.cue", "ops/app.cue"],
  ["d:\\A\\repo\\app.cue", "app.cue"],
  ["D:\\a\\repo2\\app.cue", "D:\\a\\repo2\\app.cue"],
  ["C:\\cache\\app.cue", "C:\\cache\\app.cue"],
])("on Windows, %s is annotated as %s", (file, name) => {
  expect(new Workspace(path.win32, "D:\\a\\repo").nameOf(file)).toBe(name);
});
