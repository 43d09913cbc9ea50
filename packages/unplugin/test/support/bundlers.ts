// The six real bundlers behind one interface. Each bundles `main.js` into the script `dist/main.js`.
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import vm from "node:vm";
import { installed } from "./project.js";

const plugin = (name, options) => installed(`cuekit/${name}`).default(options);

function rollupLike(name, build) {
  const config = (root, { options, server }, warnings) => ({
    input: path.join(root, "main.js"),
    plugins: [plugin(name, { ...(server && name === "rollup" && { platform: "server" }), ...options })],
    onwarn: ({ message }) => warnings.push(message),
    ...(name === "rolldown" && { cwd: root, platform: server ? "node" : "browser" }),
  });
  const output = (root) => ({ file: path.join(root, "dist/main.js"), format: "iife", sourcemap: true });
  return {
    async build(root, settings, warnings) {
      const bundle = await installed(name)[build](config(root, settings, warnings));
      await bundle.write({ ...output(root), ...(settings.minify && name === "rolldown" && { minify: true }) });
      await bundle.close();
    },
    watch: (root, onBuild) => follow(installed(name).watch({ ...config(root, {}, []), output: output(root) }), onBuild),
  };
}

function follow(watcher, onBuild) {
  watcher.on("event", (event) => {
    if (event.code === "BUNDLE_END" || event.code === "ERROR") onBuild(event.error?.message);
  });
  return () => watcher.close();
}

function viteConfig(root, { options, server, minify = false, mode, watch = null }, warnings) {
  return {
    root,
    mode,
    configFile: false,
    logLevel: "silent",
    plugins: [plugin("vite", options)],
    build: {
      ssr: server,
      minify,
      watch,
      sourcemap: true,
      rolldownOptions: {
        input: path.join(root, "main.js"),
        output: { format: "iife", entryFileNames: "main.js" },
        onwarn: ({ message }) => warnings.push(message),
      },
    },
  };
}

function webpackLike(name, module) {
  const create = (root, { options, server, minify = false, mode = "production", rules = [] }) =>
    installed(module)({
      context: root,
      mode,
      entry: "./main.js",
      output: { path: path.join(root, "dist"), publicPath: "/" },
      target: server ? "node" : "web",
      devtool: "source-map",
      optimization: { minimize: minify },
      performance: false,
      module: { rules },
      plugins: [plugin(name, options)],
    });
  const messages = (stats, kind) => stats.toJson({ all: false, [kind]: true })[kind].map(({ message }) => message);
  return {
    async build(root, settings, warnings) {
      const compiler = create(root, settings);
      const stats = await new Promise((resolve, reject) =>
        compiler.run((error, s) => (error ? reject(error) : resolve(s))),
      );
      const errors = messages(stats, "errors");
      warnings.push(...messages(stats, "warnings"));
      await new Promise((resolve) => compiler.close(resolve));
      if (errors.length > 0) throw new Error(errors.join("\n"));
    },
    watch(root, onBuild) {
      const watching = create(root, { mode: "development" }).watch({}, (_, stats) =>
        onBuild(messages(stats, "errors")[0]),
      );
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

const esbuildConfig = (root, { options, server, minify = false }, ...more) => ({
  absWorkingDir: root,
  entryPoints: ["main.js"],
  outdir: "dist",
  bundle: true,
  sourcemap: true,
  minify,
  platform: server ? "node" : "browser",
  logLevel: "silent",
  plugins: [plugin("esbuild", options), ...more],
});

export const bundlers = {
  vite: {
    build: (root, settings, warnings) => installed("vite").build(viteConfig(root, settings, warnings)),
    watch: async (root, onBuild) => follow(await installed("vite").build(viteConfig(root, { watch: {} }, [])), onBuild),
  },
  rollup: rollupLike("rollup", "rollup"),
  rolldown: rollupLike("rolldown", "rolldown"),
  webpack: webpackLike("webpack", "webpack"),
  rspack: webpackLike("rspack", "@rspack/core"),
  esbuild: {
    async build(root, settings, warnings) {
      const result = await installed("esbuild").build(esbuildConfig(root, settings));
      warnings.push(...result.warnings.map(({ text }) => text));
    },
    async watch(root, onBuild) {
      const listener = { name: "listener", setup: ({ onEnd }) => onEnd(({ errors }) => void onBuild(errors[0]?.text)) };
      const context = await installed("esbuild").context(esbuildConfig(root, {}, listener));
      await context.watch();
      return () => context.dispose();
    },
  },
};

/** Runs the bundle with nothing of Node, and where code cannot be made from text. It leaves a global `result`. */
export function runBundle(root) {
  const context = vm.createContext({ TextEncoder, TextDecoder }, { codeGeneration: { strings: false, wasm: false } });
  vm.runInContext(fs.readFileSync(path.join(root, "dist/main.js"), "utf8"), context);
  return structuredClone(context.result);
}

export async function bundle(name, root, settings = {}) {
  const warnings = [];
  await bundlers[name].build(root, settings, warnings);
  const [code, map] = ["main.js", "main.js.map"].map((file) => fs.readFileSync(path.join(root, "dist", file), "utf8"));
  return { code, map, warnings: warnings.map(stripVTControlCharacters) };
}
