// Builds dist/. With --quick it leaves out the type declarations.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { buildValidatorRuntime } from "./build-validator-runtime.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** Each entry of `exports` names its source through its declarations. */
const entryPoints = Object.values(manifest.exports)
  .filter((entry) => entry.types?.startsWith("./dist/types/") && entry.default)
  .map((entry) => ({
    in: entry.types.replace("./dist/types/", "packages/").replace(/\.d\.ts$/, ".ts"),
    out: path.basename(entry.default, ".js"),
  }));

const common = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  logLevel: "warning",
};

const buildLibrary = () =>
  build({
    ...common,
    entryPoints: [
      ...entryPoints,
      { in: "packages/core/src/registry/downloader.ts", out: "downloader" },
      { in: "packages/unplugin/src/node/hooks.ts", out: "node-hooks" },
      { in: "packages/cli/src/cue-output.ts", out: "cue-output" },
    ],
    outdir: "dist",
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    // Heavy dependencies are loaded on first use, in the middle of a synchronous evaluation.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
    },
  });

/** Packer keeps one file of a plugin, so this one holds every dependency. It is run as text, where `import()` fails. */
const buildPackerPlugin = () =>
  build({
    ...common,
    entryPoints: ["packages/packer/src/plugin/main.ts"],
    outfile: "dist/packer-plugin.cjs",
    format: "iife",
    external: [],
    supported: { "dynamic-import": false },
  });

/** What `cuekit build` puts into each executable. Its `require` is a parameter, since the file may run as any kind of module. */
const buildExecutableRuntime = () =>
  build({
    ...common,
    entryPoints: ["packages/cli/src/executable.ts"],
    outfile: "dist/executable-runtime.js",
    format: "iife",
    external: [],
    minify: true,
  });

/** Declarations keep the layout of packages/, with the private package names turned into relative paths. */
function buildDeclarations() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: "inherit" });
  for (const name of fs.readdirSync("dist/types", { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
    const file = path.join("dist/types", name);
    const top = "../".repeat(name.split(path.sep).length - 1);
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/"@cuekit\/(\w+)\//g, `"${top}$1/src/`));
  }
}

fs.rmSync("dist", { recursive: true, force: true });
await Promise.all([
  buildLibrary(),
  buildCommand(common),
  buildPackerPlugin(),
  buildExecutableRuntime(),
  buildValidatorRuntime(),
]);
fs.copyFileSync("packages/unplugin/client.d.ts", "dist/client.d.ts");
if (!process.argv.includes("--quick")) buildDeclarations();
