import path from "node:path";
import { CueError } from "@cuekit/core/index.js";
import { describe, expect, test } from "vitest";
import { inFolder } from "../../../test/transcript.js";
import { ConfigError, loadConfig } from "../src/config/index.js";

const program = {
  schema: `
workers?: int & >0
log?: level?: "debug" | "info" | "warn"
queue?: [string]: {dir?: string, retries?: int}
env?: home: string`,
  defaults: `
env:     _
workers: *4 | _
log: level: *"info" | _
queue: [N=_]: {dir: *"\\(env.home)/\\(N)" | _, retries: *3 | _}`,
  runtime: { env: { home: "/srv" } },
};
const plain = { env: { home: "/srv" }, log: { level: "info" }, queue: {}, workers: 4 };
const moduleFile = 'module: "app.test/conf"\nlanguage: version: "v0.17.0"\n';

const loadFrom = (files, name, options) => inFolder(files, (root) => loadConfig(path.join(root, name), options));
const load = (text, options) => loadFrom({ "app.cue": text }, "app.cue", options);
const failure = (loading) => loading.then(expect.unreachable, (error) => error);

describe("the steps", () => {
  test.each([
    ["", plain],
    [
      "workers: *8 | int, queue: mail: retries: 0",
      { ...plain, workers: 8, queue: { mail: { dir: "/srv/mail", retries: 0 } } },
    ],
    ['env: _, queue: mail: dir: env.home + "/m"', { ...plain, queue: { mail: { dir: "/srv/m", retries: 3 } } }],
    ["workers: int, queue: mail: retries: workers", { ...plain, queue: { mail: { dir: "/srv/mail", retries: 3 } } }],
    ["unknown: 1", { ...plain, unknown: 1 }],
  ])("the config `%s`", async (text, expected) => {
    expect(await load(text, program)).toEqual(expected);
  });

  test("every option can be left out", async () => {
    expect(await load("a: *1 | int, b: a + 1, c?: 3, _d: 4, #E: 5")).toEqual({ a: 1, b: 2 });
  });

  test("a closed schema refuses unknown keys, but not those that only the defaults add", async () => {
    const options = { schema: "#C: {port?: int, tls?: {on?: bool}}\n#C", defaults: 'name: "x", tls: cert: "c"' };
    expect(await load("port: 1, tls: on: true", options)).toEqual({ port: 1, name: "x", tls: { on: true, cert: "c" } });
    await expect(load("prot: 1", options)).rejects.toThrow("prot: field not allowed");
  });

  test("the config's optional fields and patterns do not reach the defaults", async () => {
    expect(await load("a?: string, m: [string]: bool", { defaults: "a: 1, m: k: 2" })).toEqual({ a: 1, m: { k: 2 } });
  });

  test("defaults within lists and of whole structs are chosen first too", async () => {
    const config = "l: [{a: *1 | int}], s: *{a: 1} | {b: 2}";
    const defaults = "l: [...{a: *2 | _, b: 0}], s: a: *3 | _";
    expect(await load(config, { defaults })).toEqual({ l: [{ a: 1, b: 0 }], s: { a: 1 } });
  });

  test("a required field is satisfied by the config or the defaults, and by nothing else", async () => {
    const schema = 'port!: int, kind!: "web"';
    expect(await load('kind: "web"', { schema, defaults: "port: *80 | _" })).toEqual({ kind: "web", port: 80 });
    await expect(load("port: 1", { schema })).rejects.toThrow("kind: field is required but not present");
  });

  test("a validator that is not yet satisfied stays", async () => {
    const schema = 'import "struct"\nqueue: struct.MinFields(1)';
    await expect(load("queue: {}", { schema })).rejects.toThrow("MinFields");
    expect(await load("queue: {}", { schema, defaults: "queue: main: 1" })).toEqual({ queue: { main: 1 } });
  });

  test("a runtime value mends what fails under a default", async () => {
    expect(await load("n: *0 | int, q: div(6, n)", { runtime: { n: 2 } })).toEqual({ n: 2, q: 3 });
  });
});

describe("what is loaded", () => {
  test("a file is loaded alone, and a folder as a package", async () => {
    const files = { "c/a.cue": "package c\nworkers: *8 | int", "c/b.cue": 'package c\nlog: level: "warn", n: workers' };
    expect(await loadFrom(files, "c/a.cue", program)).toEqual({ ...plain, workers: 8 });
    expect(await loadFrom(files, "c", program)).toEqual(
      await load('workers: *8 | int, log: level: "warn", n: workers', program),
    );
  });

  test.each(["c", "c/a.cue"])("%s can import", async (name) => {
    const files = {
      "cue.mod/module.cue": moduleFile,
      "lib/lib.cue": 'package lib\nname: "x"',
      "c/a.cue": 'package c\nimport ("strings", "app.test/conf/lib")\nname: strings.ToUpper(lib.name)',
    };
    expect(await loadFrom(files, name)).toEqual({ name: "X" });
  });

  test.each([
    ["app.json", '{"workers": 2}'],
    ["app.yaml", "workers: 2"],
    ["app.yml", "workers: 2"],
    ["app.toml", "workers = 2"],
    [".apprc", "workers: 1 + 1"],
    ["a:b.conf", "workers: 1 + 1"],
  ])("%s is read by its extension, or else as CUE", async (name, text) => {
    expect(await loadFrom({ [name]: text }, name, program)).toEqual({ ...plain, workers: 2 });
  });

  test("an empty YAML file is an empty config", async () => {
    expect(await loadFrom({ "a.yaml": "# none\n" }, "a.yaml", { defaults: "n: *1 | _" })).toEqual({ n: 1 });
  });

  test("keys are plain data", async () => {
    const config = await loadFrom({ "a.json": '{"__proto__": {"x": 1}, "#a": 2, "_b": 3}' }, "a.json");
    expect([Object.keys(config).sort(), config.x]).toEqual([["#a", "__proto__", "_b"], undefined]);
  });
});

describe("errors", () => {
  test("a missing path has the code ENOENT, and a missing import has not", async () => {
    expect(await failure(loadFrom({}, "app.cue"))).toMatchObject({ code: "ENOENT" });
    expect(await failure(load('import "app.test/gone"\na: gone.a'))).toMatchObject({ code: "load", step: "load" });
  });

  test.each([
    ["a: {", "load", "cannot be loaded"],
    ["a: 1 & 2", "load", "a: conflicting values"],
    ["home: env.home", "load", 'reference "env" not found'],
    ["workers: 0", "schema", "workers: invalid value 0 (out of bound >0)"],
    ['env: home: "/home"', "runtime", "env.home: conflicting values"],
    ["workers: >10", "decode", "workers: incomplete value"],
  ])("`%s` fails at the step %s", async (text, step, message) => {
    const error = await failure(load(text, program));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error).toBeInstanceOf(CueError);
    expect(error).toMatchObject({ step, fault: "user", message: expect.stringContaining(message) });
    expect(error.message).toMatch(/app\.cue:1:\d+/);
  });

  test("a conflict with the defaults points at both", async () => {
    const error = await failure(load("\nport: 1", { schema: "port?: int", defaults: "port: 2" }));
    expect(error).toMatchObject({ step: "defaults", fault: "user", diagnostics: [{ path: ["port"] }] });
    expect(error.message).toContain("app.cue:2:7");
    expect(error.message).toContain("<defaults>:1:7");
  });

  test.each([
    ["schema", { schema: "a: {" }],
    ["schema", { schema: "a: 1 & 2" }],
    ["defaults", { defaults: "a: b" }],
    ["runtime", { runtime: { a: () => 1 } }],
  ])("a broken %s is the program's fault", async (step, options) => {
    const error = await failure(load("a: 1", options));
    expect(error).toMatchObject({ step, fault: "program", message: expect.stringContaining("a fault in the program") });
  });
});
