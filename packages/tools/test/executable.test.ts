import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { moduleFile, startRegistry, testWithCue } from "../../../test/support/registry.js";
import { inFolder } from "../../../test/transcript.js";

const bin = path.join(import.meta.dirname, "../../../dist/bin.cjs");
const schema = 'port!: int & <65536\nhost: *"localhost" | string';
const data = { "port.yaml": "port: 80", "tls.json": '{"tls": true}', "web.yaml": "port: web" };

function spawn(program, args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, { ...options, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Only the built command has the bundle that goes into an executable. */
const cuekit = (args, { cwd, env }) =>
  spawn(process.execPath, [bin, ...args], { cwd, env: { CUE_REGISTRY: "none", ...env } });

/** The bytes of an executable. Its sources are gone by then. */
function build(sources, args, env) {
  return inFolder(sources, (cwd) => {
    const result = cuekit(["build", ...args], { cwd, env });
    expect(result).toEqual({ status: 0, stdout: `${path.join(cwd, "my.binary")}\n`, stderr: "" });
    expect(fs.statSync(path.join(cwd, "my.binary")).mode & 0o111).toBe(0o111);
    const bytes = fs.readFileSync(path.join(cwd, "my.binary"));
    expect(bytes.includes(path.basename(cwd))).toBe(false);
    return bytes;
  });
}

/** Runs an executable in a folder that holds only `files`, with only Node on the PATH. */
function run(bytes, args, { files = data, name = "check", input, launcher = [] } = {}) {
  return inFolder(files, (cwd) => {
    fs.writeFileSync(path.join(cwd, name), bytes, { mode: 0o755 });
    fs.mkdirSync(path.join(cwd, "bin"));
    fs.symlinkSync(process.execPath, path.join(cwd, "bin/node"));
    const [program, ...words] = [...launcher, `./${name}`, ...args];
    return spawn(program, words, { cwd, input, env: { PATH: path.join(cwd, "bin") } });
  });
}

const success = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("an executable of one file", () => {
  const text = `\ufeff${schema} // \`\${é}\` */ '\r\n// no line end`;
  let built: Buffer;
  beforeAll(async () => {
    built = await build({ "schema.cue": text }, ["schema.cue"]);
  });
  const check = (args, options) => run(built, args, options);

  test.each([
    [["port.yaml", "tls.json"], '{"port":80,"host":"localhost","tls":true}\n'],
    [["port.yaml", "--json", "port.yaml"], '{"port":80,"host":"localhost"}\n'],
    [["--yaml", "port.yaml"], "port: 80\nhost: localhost\n"],
  ])("completes %j", async (args, output) => {
    expect(await check(args)).toEqual(success(output));
  });

  test("reads standard input", async () => {
    expect(await check(["-"], { input: "port: 1" })).toEqual(success('{"port":1,"host":"localhost"}\n'));
  });

  test.each([
    [[], "port: field is required but not present:\n    schema.cue:1:"],
    [["--json"], "port: field is required but not present"],
    [["web.yaml"], /^port: conflicting values .*mismatched types(?=.*schema\.cue:1:)(?=.*web\.yaml:1:7)/s],
    [["gone.yaml"], "gone.yaml: no such file"],
    [["more.cue"], "only data can be given"],
    [["--json", "--yaml", "port.yaml"], "--json and --yaml cannot be used together"],
    [["--version"], "unknown flag: --version"],
  ])("fails on %j", async (args, message) => {
    const { status, stdout, stderr } = await check(args);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(message);
  });

  test("prints its usage under the name that it has now", async () => {
    expect(await check(["--help"], { name: "it's renamed" })).toEqual(
      success(expect.stringMatching(/^Usage: it's renamed /)),
    );
  });

  test("prints its CUE byte for byte, on standard error", async () => {
    expect(await check(["--cue"])).toEqual({ status: 0, stdout: "", stderr: text });
  });

  test.each([
    ["my.binary", []],
    ["check", ["node"]],
    ["check.cjs", ["node"]],
  ])("runs in a package of ES modules as %s, after %j", async (name, launcher) => {
    const files = { ...data, "package.json": '{"type": "module"}' };
    expect(await check(["port.yaml"], { files, name, launcher })).toEqual(success('{"port":80,"host":"localhost"}\n'));
  });
});

test("a build replaces the file that -o names, and only warns of a conflict that data could mend", () =>
  inFolder({ "a.cue": "hosts: [...string], count: len(hosts) & >0", "out/check": "old" }, async (cwd) => {
    expect(cuekit(["build", "a.cue", "-o", "out/check"], { cwd })).toEqual({
      status: 0,
      stdout: `${path.join(cwd, "out/check")}\n`,
      stderr: expect.stringContaining("count: warning: without data: invalid value 0"),
    });
    const bytes = fs.readFileSync(path.join(cwd, "out/check"));
    expect(await run(bytes, ["-"], { input: "hosts: [a]" })).toEqual(success('{"hosts":["a"],"count":1}\n'));
  }));

test("it holds imports, embedded files, tags and data, and no other file", async () => {
  const lib = 'package lib\nimport "strings"\n#Name: strings.MinRunes(2)\n';
  const app = `@extern(embed)
package app
import "app.test/a/lib"
name: lib.#Name @tag(name)
n:    int       @tag(n,type=int)
text: _         @embed(file=e.json)
raw:  _         @embed(file=e.bin,type=binary)
`;
  const sources = {
    "cue.mod/module.cue": moduleFile("app.test/a"),
    "lib/lib.cue": lib,
    "app.cue": app,
    "other.cue": "package other\nsecret: 1",
    "e.json": '{"#k": ["\\\\(n)\\n", -1.50, null]}',
    "e.bin": Buffer.from([255, 0]),
    "base.toml": "z = 1",
  };
  const bytes = await build(sources, [".:app", "base.toml", "-t", 'name=a"b', "-t", "n=-2"]);
  expect(await run(bytes, [], { files: {} })).toEqual(
    success('{"name":"a\\"b","n":-2,"text":{"#k":["\\\\(n)\\n",-1.50,null]},"raw":"/wA=","z":1}\n'),
  );
  expect((await run(bytes, ["--cue"])).stderr).toBe(`// app.cue\n${app}// lib/lib.cue\n${lib}// base.toml\nz = 1\n`);
});

testWithCue("it holds packages from a registry", async () => {
  const registry = await startRegistry({
    "lib.test/net@v0.1.0": { files: { "net.cue": "package net\n#Port: <100\n" } },
  });
  onTestFinished(registry.stop);
  const sources = {
    "cue.mod/module.cue": moduleFile("app.test/a", ["lib.test/net@v0.1.0"]),
    "app.cue": 'package app\nimport "lib.test/net"\nport: net.#Port\n',
  };
  const bytes = await build(sources, [], registry.env);
  expect(await run(bytes, ["port.yaml"])).toEqual(success('{"port":80}\n'));
  expect((await run(bytes, ["-"], { input: "port: 100" })).stderr).toContain("\n    lib.test/net@v0.1.0/net.cue:2:");
});
