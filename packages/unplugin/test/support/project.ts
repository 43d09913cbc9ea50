// Projects on the disk that have the built cuekit installed.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { inFolder } from "../../../../test/transcript.js";

export const repository = fileURLToPath(new URL("../../../..", import.meta.url));

/** Loads with `require`, as a configuration in CommonJS would. */
export const installed = createRequire(path.join(repository, "package.json"));

export const moduleFile = { "cue.mod/module.cue": 'module: "x.test/m"\nlanguage: version: "v0.17.0"\n' };

export function filesOf(folder) {
  const root = path.join(repository, folder);
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(path.join(root, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(root, name))]));
}

export const fixture = filesOf("packages/unplugin/test/fixture");

export function inProject(files, work) {
  return inFolder({ "package.json": '{ "type": "module" }', ...files }, (root) => {
    fs.mkdirSync(path.join(root, "node_modules"), { recursive: true });
    fs.symlinkSync(repository, path.join(root, "node_modules/cuekit"), "junction");
    for (const name of ["vite", "vitest", "@standard-schema"]) {
      fs.symlinkSync(path.join(repository, "node_modules", name), path.join(root, "node_modules", name), "junction");
    }
    return work(root);
  });
}

export function write(root, name, content) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), content);
}

/** Resolves to the status and output, whether or not it fails. */
export function node(cwd, args, env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !name.startsWith("VITEST"));
  const options = { cwd, env: { ...Object.fromEntries(own), CUE_REGISTRY: "none", NO_COLOR: "1", ...env } };
  return promisify(execFile)(process.execPath, args, options).then(
    (output) => ({ ...output, code: 0 }),
    ({ stdout, stderr, code }) => ({ stdout, stderr, code }),
  );
}

export function typeCheck(root, ...flags) {
  return node(root, [installed.resolve("typescript/bin/tsc"), "--noEmit", ...flags]);
}
