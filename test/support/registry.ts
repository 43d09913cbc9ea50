// A real registry on loopback: `cue mod registry`, filled by `cue mod publish`.
import { execFile, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { removeFolder } from "@cuekit/core/registry/files.js";
import { test } from "vitest";
import { inFolder } from "../transcript.js";

const hasCue = spawnSync("cue", ["version"]).status === 0;

/** A test that needs the official `cue`. It is skipped without it, except in CI, which must skip nothing. */
export function testWithCue(name, body) {
  test(name, (context) => {
    context.skip(!hasCue && process.env.CI !== "true", "needs cue on the PATH");
    return body(context);
  });
}

/** The text of a `cue.mod/module.cue`. `deps` are written as `lib.test/a@v0.1.0`. */
export function moduleFile(modulePath, deps = []) {
  const entries = deps.map((dep) => dep.replace(/(.*@)(v\d+)(.*)/, 'deps: "$1$2": v: "$2$3"\n'));
  return `module: "${modulePath}"\nlanguage: version: "v0.17.0"\nsource: kind: "self"\n${entries.join("")}`;
}

/**
 * Starts a registry that holds `modules`, each after those that it depends on:
 * `{ "lib.test/a@v0.1.0": { files: { "a.cue": "package a" }, deps: ["lib.test/b@v1.0.0"] } }`.
 * `env` names the registry and an empty cache. Call `stop` when done.
 */
export async function startRegistry(modules) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-"));
  const server = spawn("cue", ["mod", "registry", "127.0.0.1:0"], { stdio: ["ignore", "pipe", "inherit"] });
  const stop = () => {
    server.kill();
    removeFolder(home);
  };
  try {
    const env = {
      CUE_REGISTRY: await addressOf(server),
      CUE_CACHE_DIR: path.join(home, "cache"),
      CUE_CONFIG_DIR: path.join(home, "config"),
      DOCKER_CONFIG: path.join(home, "docker"),
    };
    const publisher = { ...env, PATH: process.env.PATH, CUE_CACHE_DIR: path.join(home, "publisher") };
    for (const [name, { files, deps }] of Object.entries(modules)) {
      const all = { "cue.mod/module.cue": moduleFile(name.replace(/(@v\d+).*/, "$1"), deps), ...files };
      const args = ["mod", "publish", name.split("@")[1]];
      await inFolder(all, (cwd) => promisify(execFile)("cue", args, { cwd, env: publisher }));
    }
    return { env, stop };
  } catch (error) {
    stop();
    throw error;
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout.on("data", (chunk) => {
      output += chunk;
      const address = /(127\.0\.0\.1:\d+)\s/.exec(output);
      if (address) resolve(address[1]);
    });
    server.on("error", reject).on("exit", () => reject(new Error(`the registry ended: ${output}`)));
  });
}
