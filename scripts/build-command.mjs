// Builds the executable: a launcher, one script with the commands that evaluate, and V8's bytecode for that script.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { build } from "esbuild";

/** The parts that are seldom needed stay in the library. */
const outside = [
  [/^@cuekit\/cli\/index\.js$/, "./cli.js"],
  [/^\.\.\/cue-output\.js$/, "./cue-output.js"],
  [/^\.\/downloader\.js$/, "./downloader.js"],
];

// The bytecode is fit only for a process with the same flags, so it is made in one that has none.
const compileAll = `
  const [fs, v8, vm] = ["fs", "v8", "vm"].map(require);
  v8.setFlagsFromString("--no-lazy");
  const script = new vm.Script(fs.readFileSync("dist/command.js", "latin1"));
  v8.setFlagsFromString("--lazy");
  fs.writeFileSync("dist/command.bytecode", script.createCachedData());`;

export async function buildCommand(common) {
  await build({
    ...common,
    entryPoints: ["packages/cli/src/bin.ts"],
    outfile: "dist/command.js",
    format: "cjs",
    banner: { js: '(function (require) { "use strict";' },
    footer: { js: "})" },
    minifyWhitespace: true,
    legalComments: "none",
    // A script cannot import. And V8 builds the character sets of a regular expression as soon as it meets one.
    supported: { "dynamic-import": false, "regexp-unicode-property-escapes": false },
    plugins: [
      {
        name: "library-outside",
        setup({ onResolve }) {
          for (const [filter, path] of outside) onResolve({ filter }, () => ({ path, external: true }));
        },
      },
    ],
  });
  execFileSync(process.execPath, ["-e", compileAll], { stdio: "inherit", env: { ...process.env, NODE_OPTIONS: "" } });
  await build({
    ...common,
    entryPoints: ["packages/cli/src/launcher.ts"],
    outfile: "dist/bin.cjs",
    format: "cjs",
    banner: { js: "#!/usr/bin/env node" },
  });
  fs.chmodSync("dist/bin.cjs", 0o755);
}
