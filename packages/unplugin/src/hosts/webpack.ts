/** webpack and Rspack, whose interfaces are the same in all that is used here. */
import type { UnpluginOptions } from "unplugin";
import type { Compiler, LoaderContext } from "webpack";
import type { Options } from "../options.js";
import { cueIds, splitId } from "../project/import.js";
import { Project } from "../project/project.js";
import { FolderWatcher } from "./folder-watcher.js";
import { describe, plainError } from "./report.js";
import { settingOf } from "./setting.js";

export function webpackHooks(options: Options, compiler: Compiler): Partial<UnpluginOptions> {
  const { context, mode = "production" } = compiler.options;
  const project = new Project(options, settingOf(context ?? compiler.context, mode));
  const folders = new FolderWatcher(() => compiler.watching?.invalidate());

  compiler.hooks.watchClose.tap("cuekit", () => folders.close());
  compiler.hooks.afterCompile.tap("cuekit", (compilation) => {
    if (compilation.compiler !== compiler || compilation.errors.length > 0) return;
    for (const warning of project.unusedTags()) compilation.warnings.push(new compiler.webpack.WebpackError(warning));
  });
  // It comes last, to overrule a rule that makes an asset of every unknown file.
  compiler.options.module.rules.push({
    test: (file) => project.handles(file),
    resourceQuery: { not: [cueIds.exclude] },
    dependency: { not: ["url"] },
    type: "javascript/auto",
    sideEffects: false,
  });

  return {
    transform: {
      filter: { id: cueIds },
      async handler(_, id) {
        const native = this.getNativeBuildContext?.();
        const loader = (native as { loaderContext: LoaderContext<unknown> }).loaderContext;
        if (!project.handles(id) || loader._module?.type.startsWith("asset")) return undefined;
        // webpack cannot tell when a folder or an option has changed. The project has a cache that can.
        loader.cacheable(false);
        const isServer = compiler.platform.node === true && compiler.platform.browser !== true;
        const { code, errors, warnings, sources } = await project.load(...splitId(id), isServer ? "server" : "browser");
        for (const file of sources.dependencies.files) this.addWatchFile(file);
        if (compiler.watchMode) folders.watch(id, sources);
        for (const warning of warnings) loader.emitWarning(plainError(describe([warning], project.root)));
        if (code === undefined) throw plainError(describe(errors, project.root));
        return code;
      },
    },
  };
}
