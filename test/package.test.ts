// The package as users get it. This needs the npm registry, so it is run by `npm run test:package` alone.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

vi.setConfig({ testTimeout: 300_000, hookTimeout: 900_000 });

const repository = path.join(import.meta.dirname, "..");
const runner = path.join(repository, "../shared/conformance/run.mjs");
const manifest = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
const peers = Object.keys(manifest.peerDependencies ?? {});
const entries = Object.entries(manifest.exports)
  .filter(([, target]) => typeof target === "object")
  .map(([name, target]) => ({ specifier: path.posix.join(manifest.name, name), hasCode: "default" in target }));

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-")));
const checkout = path.join(scratch, "checkout");
const tarball = path.join(scratch, `${manifest.name}-${manifest.version}.tgz`);

const files = {
  "package.json": '{"private": true, "type": "module"}',
  // Each line of `svc` needs a dependency that is loaded late.
  "app/app.cue": `package app
import "math"
svc: name: =~"^(?i)\\\\pL+$"
svc: port: *8080|int @tag(port,type=int)
svc: half: math.Pow(0.25, 0.5)
`,
  "name.yaml": "svc: {name: api}\n",
  "bin/packer": "#!/bin/sh\necho 'Packer v1.9.5'\n",
  "use.ts": `import { CueError, compile, evaluate, render, type Value } from "cuekit";

const request = { dir: "app", files: ["name.yaml"], tags: ["port=90"] };
const port: Value = evaluate(request).lookup("svc.port");
const { content } = render({ ...request, expression: "svc.name" });
let code = "";
try {
  compile("a: 1 & 2").decode();
} catch (error) {
  if (error instanceof CueError) code = error.code;
}
console.log(port.decode(), new TextDecoder().decode(content), code);

// @ts-expect-error: the declarations know the formats.
export const wrong = () => render({ serialize: "xml" });
`,
};

function attempt(cwd: string, program: string, ...args: string[]) {
  // From version 12, npm refuses a git source unless it is allowed.
  const env = { ...process.env, CUE_REGISTRY: "none", PACKER_PLUGIN_PATH: "plugins", npm_config_allow_git: "all" };
  return spawnSync(program, args, { cwd, env, encoding: "utf8" });
}

function run(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr, error } = attempt(cwd, program, ...args);
  expect(status, `${program} ${args.join(" ")}\n${error ?? stdout + stderr}`).toBe(0);
  return stdout;
}

const tool = (name: string) => path.join(repository, "node_modules/.bin", name);
const install = (cwd: string, ...specs: string[]) => run(cwd, "npm", "install", "--no-audit", "--no-fund", ...specs);

/** Compiles a file, and gives the faults in it and in cuekit's declarations. Those of other packages are not ours. */
function compile(file: string, module: string) {
  const folder = path.dirname(file);
  const settings = { module, strict: true, target: "es2023", lib: ["es2023"], types: ["node"] };
  const { options } = ts.convertCompilerOptionsFromJson(settings, folder);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => folder };
  const program = ts.createProgram([file], options, host);
  const ours = program.getSourceFiles().filter(({ fileName }) => !/\/node_modules\/(?!cuekit\/)/.test(fileName));
  const faults = ours.flatMap((source) => program.getSemanticDiagnostics(source));
  program.emit();
  return [...program.getOptionsDiagnostics(), ...faults].map((fault) => ts.formatDiagnostic(fault, host));
}

// A copy of the working tree, so that changes count before they are committed, and packing leaves dist/ alone.
beforeAll(() => {
  const names = run(repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const name of names.filter((each) => each && fs.existsSync(path.join(repository, each)))) {
    fs.cpSync(path.join(repository, name), path.join(checkout, name), { verbatimSymlinks: true });
  }
  run(checkout, "git", "init", "--quiet");
  run(checkout, "git", "add", ".");
  run(checkout, "git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-nqm", "Snapshot");
  fs.symlinkSync(path.join(repository, "node_modules"), path.join(checkout, "node_modules"));
  run(checkout, "npm", "pack", "--pack-destination", scratch);
});

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

test("publint finds no fault", () => {
  run(scratch, tool("publint"), "run", tarball, "--strict");
});

test("attw finds no fault", () => {
  run(scratch, tool("attw"), tarball, "--profile", "esm-only");
});

describe.each([
  ["tarball", tarball],
  ["git URL", `git+${pathToFileURL(checkout)}`],
])("installed from a %s", (source, spec) => {
  const project = path.join(scratch, source);
  const command = path.join(project, "node_modules/.bin/cuekit");
  const cuekit = (...args: string[]) => run(project, command, ...args);
  const listExports = (specifier: string) =>
    ["-e", "import(process.argv[1]).then((all) => console.log(JSON.stringify(Object.keys(all))))", specifier] as const;

  beforeAll(() => {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
      fs.writeFileSync(path.join(project, name), content, { mode: 0o755 });
    }
    install(project, spec);
  });

  test("the command evaluates", () => {
    const toml = cuekit("export", "./app", "name.yaml", "-e", "svc", "--out", "toml");
    expect(toml).toBe("half = 0.5\nname = 'api'\nport = 8080\n");
  });

  test("the command reaches the parts that are outside its own file", () => {
    expect(cuekit("version")).toContain(manifest.version);
    expect(cuekit("export", "name.yaml", "--out", "cue")).toBe('svc: name: "api"\n');
    cuekit("packer", "install", "--packer", "bin/packer");
    expect(run(project, "plugins/packer-plugin-cue", "describe")).toContain('"provisioners":["export"]');
  });

  test("the command renders Timoni's Redis module as cue does", ({ skip }) => {
    const isAtHand = fs.existsSync(runner) && attempt(project, "cue", "version").status === 0;
    skip(!isAtHand && process.env.CI !== "true", "needs ../shared and cue");
    run(repository, process.execPath, runner, "real/timoni#1", "--extract", path.join(project, "timoni"));
    const redis = path.join(project, "timoni/examples/redis");
    const tags = ["debug", "name=redis", "namespace=test", "mv=1.0.0", "kv=1.28.0"].flatMap((tag) => ["-t", tag]);
    const expected = run(redis, "cue", "export", ...tags, "-e", "timoni.apply", "--out", "yaml");
    expect(expected).toContain("kind: Deployment");
    expect(run(redis, command, "render", ...tags, "-e", "timoni.apply", "--serialize", "yaml")).toBe(expected);
  });

  test.each(entries.filter(({ hasCode }) => hasCode))("$specifier needs no peer but its own host", ({ specifier }) => {
    const { status, stderr } = attempt(project, process.execPath, ...listExports(specifier));
    const missing = /Cannot find (?:package|module) '(.+?)'/.exec(stderr)?.[1];
    const isOwnHost = peers.includes(missing) && missing.includes(path.posix.basename(specifier));
    expect(status === 0 || isOwnHost, stderr).toBe(true);
  });

  describe("with its peers", () => {
    beforeAll(() => {
      install(project, ...["@types/node", ...peers].map((name) => `${name}@${manifest.devDependencies[name]}`));
    });

    test("a typed program compiles and runs", () => {
      expect(compile(path.join(project, "use.ts"), "nodenext")).toEqual([]);
      expect(run(project, process.execPath, "use.js")).toBe("90 api conflict\n");
    });

    test.each(["nodenext", "preserve"])("each entry declares just what it exports, with --module %s", (kind) => {
      const lines = entries.map(({ specifier, hasCode }, index) => {
        if (!hasCode) return `/// <reference types="${specifier}" />`;
        const names = JSON.parse(run(project, process.execPath, ...listExports(specifier)));
        const object = JSON.stringify(Object.fromEntries(names.map((name) => [name, true])));
        return `import * as entry${index} from "${specifier}"; (${object}) satisfies Record<keyof typeof entry${index}, true>;`;
      });
      // Sorting puts the references first, where they must stand.
      fs.writeFileSync(path.join(project, "entries.ts"), lines.sort().join("\n"));
      expect(compile(path.join(project, "entries.ts"), kind)).toEqual([]);
    });
  });
});
