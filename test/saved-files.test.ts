// Files as people save them, through each adapter. The command's own loader is in packages/cli.
import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { describe, expect, test } from "vitest";
import { stepIn } from "../packages/action/test/runner.js";
import { withConfig } from "../packages/apps/src/commander/index.js";
import { loadConfig } from "../packages/apps/src/config/index.js";
import { inProject, node, write } from "../packages/unplugin/test/support/project.js";
import { cuekit } from "./transcript.js";

const crlf = (text) => text.replaceAll("\n", "\r\n");
const forms = {
  "a byte order mark, CRLF and no final newline": (text) => `\ufeff${crlf(text.trimEnd())}`,
  "UTF-16 from PowerShell": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
};
const latin1 = (text) => Buffer.from(text, "latin1");

const data = {
  "mes données/Été.CUE": '\ncue: "José"\n',
  "mes données/Été.JSON": '{\n"json": "José"}\n',
  "mes données/Été.TOML": '\ntoml = "José"\n',
  "mes données/Été.YAML": "\nyaml: José\n",
};
const value = { cue: "José", json: "José", toml: "José", yaml: "José" };
const module = {
  "cue.mod/module.cue": 'module: "x.test/m"\nlanguage: version: "v0.17.0"\n',
  "Mon App.CUE": `@extern(embed)\npackage app\nimport "vendor.test/lib"\ncue: lib.cue\n#Name: cue\n${[
    "json",
    "toml",
    "yaml",
  ]
    .map((type) => `_${type}: _ @embed(file="mes données/Été.${type.toUpperCase()}")\n${type}: _${type}.${type}\n`)
    .join("")}`,
  "vendored/lib.cue": 'package lib\ncue: "José"\n',
};

/** Runs `work` in a project that is reached through a link, as its vendored package is. */
function inSaved(save, work) {
  const saved = Object.entries({ ...module, ...data }).map(([name, text]) => [`real/${name}`, save(text, name)]);
  return inProject(Object.fromEntries(saved), (root) => {
    const cwd = path.join(root, "linked é");
    fs.symlinkSync(path.join(root, "real"), cwd, "junction");
    fs.mkdirSync(path.join(cwd, "cue.mod/pkg/vendor.test"), { recursive: true });
    fs.symlinkSync(path.join(root, "real/vendored"), path.join(cwd, "cue.mod/pkg/vendor.test/lib"), "junction");
    return work(cwd);
  });
}

function printed({ stdout, stderr }) {
  if (stderr !== "") throw new Error(stderr);
  return JSON.parse(stdout);
}

const main = `import value, { Name } from "./Mon App.CUE";
console.log(JSON.stringify({ ...value, cue: Name["~standard"].validate("José").value }));`;

/** Each gives the value that it reads, or throws what it tells its user. */
const adapters = {
  render: async (cwd) => printed(await cuekit(["render", "--serialize", "json"], { cwd })),
  async "the Action"(cwd) {
    const { errors, outputs } = await stepIn(cwd, { dir: ".", files: "mes données/*.YAML" });
    if (errors.length > 0) throw new Error(errors.map(({ file, line, message }) => `${message} ${file}:${line}:`));
    return JSON.parse(outputs.json);
  },
  async Vite(cwd) {
    write(cwd, "main.js", main);
    const { build } = await import("vite");
    const plugin = (await import("../dist/vite.js")).default;
    const lib = { entry: "main.js", formats: ["es"], fileName: "out" };
    await build({ root: cwd, configFile: false, logLevel: "silent", plugins: [plugin()], build: { lib } });
    return printed(await node(cwd, ["dist/out.js"]));
  },
  async register(cwd) {
    write(cwd, "main.js", main);
    return printed(await node(cwd, ["--import", "cuekit/register", "main.js"]));
  },
  "config from a package": (cwd) => loadConfig(cwd),
  "config from files": (cwd) => Object.assign(...Object.keys(data).map((name) => loadConfig(path.join(cwd, name)))),
  commander(cwd) {
    const program = new Command().exitOverride().configureOutput({ writeErr() {} });
    for (const name of Object.keys(value)) program.option(`--${name} <name>`);
    withConfig(program, { paths: [path.join(cwd, "mes données/*")] }).parse([], { from: "user" });
    return Object.fromEntries(Object.keys(value).map((name) => [name, program.getOptionValue(name)]));
  },
  async "an executable"(cwd) {
    const { stderr } = await node(cwd, ["../node_modules/cuekit/dist/bin.cjs", "build", "-o", "check.cjs"]);
    if (stderr !== "") throw new Error(stderr);
    return printed(await node(cwd, ["check.cjs", ...Object.keys(data).slice(1)]));
  },
};

describe.each(Object.entries(adapters))("%s", (_, read) => {
  test.each(Object.entries(forms))("reads files with %s", async (_, save) => {
    expect(await inSaved(save, read)).toEqual(value);
  });

  test("names the cause and the line of a file in a code page", async () => {
    const save = (text, name) => (name.endsWith(".YAML") ? latin1(text) : text);
    await expect(inSaved(save, read)).rejects.toThrow(/invalid UTF-8[^\ufffd]*Été\.YAML:2:[^\ufffd]*$/);
  });
});
