import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import type { Compiler } from "webpack";
import { setUpEsbuild } from "./hosts/esbuild.js";
import { rollupCacheHooks, rollupHooks } from "./hosts/rollup.js";
import { viteHooks } from "./hosts/vite.js";
import { webpackHooks } from "./hosts/webpack.js";
import { checkPluginOptions, type Options } from "./options.js";

/** The one plugin. All hosts get their modules from a `Project`, and differ in how they watch and report. */
export const plugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options = {}, meta) => {
  checkPluginOptions(options);
  const common = { name: "cuekit", enforce: "pre" } as const;
  switch (meta.framework) {
    case "vite":
      return { ...common, vite: viteHooks(options) };
    case "rolldown":
      return { ...common, rolldown: rollupHooks(options) };
    case "webpack":
      return { ...common, ...webpackHooks(options, meta.webpack.compiler) };
    case "rspack":
      return { ...common, ...webpackHooks(options, meta.rspack.compiler as unknown as Compiler) };
    case "esbuild":
      return { ...common, esbuild: { setup: (build) => setUpEsbuild(options, build) } };
    default:
      return { ...common, rollup: { ...rollupHooks(options), ...rollupCacheHooks } as UnpluginOptions["rollup"] };
  }
});
