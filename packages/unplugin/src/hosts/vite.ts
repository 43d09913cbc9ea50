import path from "node:path";
import { isWithin } from "@cuekit/core/load/host.js";
import type { UnpluginOptions } from "unplugin";
import type { DevEnvironment, Plugin, ViteDevServer } from "vite";
import type { Options, Platform } from "../options.js";
import { type Outcome, Project } from "../project/project.js";
import { moduleHooks, type RollupHost, rollupCacheHooks, warnOfUnusedTags } from "./rollup.js";
import { settingOf } from "./setting.js";

function platformOf(consumer: string): Platform {
  return consumer === "client" ? "browser" : "server";
}

export function viteHooks(options: Options): NonNullable<UnpluginOptions["vite"]> {
  let project: Project;
  let isServing = false;
  let server: ViteDevServer | undefined;
  /** The latest outcome of each module, in each environment of the dev server. */
  const served = new Map<string, Map<string, Outcome>>();
  const affectedBy = ({ name }: DevEnvironment, file: string): [id: string, outcome: Outcome][] =>
    [...(served.get(name) ?? [])].filter(([, { sources }]) => sources.areChangedAt(path.resolve(file)));

  const host: RollupHost = {
    project: () => project,
    platform: ({ environment }) => platformOf(environment.config.consumer),
    isServing: () => isServing,
    onServed({ environment: { name } }, id, outcome) {
      served.set(name, (served.get(name) ?? new Map()).set(id, outcome));
      const { directories } = outcome.sources.dependencies;
      server?.watcher.add(directories.filter((folder) => !isWithin(path, project.root, folder)));
    },
  };
  /** For the builds that Vite starts by itself, which inherit no plugins. */
  const nested = (platform: Platform): Plugin => ({
    name: "cuekit",
    enforce: "pre",
    ...moduleHooks({ project: host.project, platform: () => platform }),
  });

  return {
    ...moduleHooks(host),
    ...rollupCacheHooks,
    config: () => ({ worker: { plugins: () => [nested("browser")] } }),
    configEnvironment(name, { consumer = name === "client" ? "client" : "server" }) {
      return { optimizeDeps: { rolldownOptions: { plugins: [nested(platformOf(consumer))] } } };
    },
    configResolved({ root, mode, command }) {
      project = new Project(options, settingOf(path.resolve(root), mode));
      isServing = command === "serve";
    },
    configureServer(started) {
      server = started;
      // A server without hot updates, as for SSR, must still forget what is outdated.
      started.watcher.on("all", (_, file) => {
        for (const environment of Object.values(started.environments)) {
          for (const [id] of affectedBy(environment, file)) {
            const module = environment.moduleGraph.getModuleById(id);
            if (module !== undefined) environment.moduleGraph.invalidateModule(module);
          }
        }
      });
    },
    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const affected = affectedBy(this.environment, file);
      if (affected.length === 0) return undefined;
      // A module that failed may never have reached the page, which then cannot be told to update it.
      if (affected.some(([, { code }]) => code === undefined)) hot.send({ type: "full-reload" });
      return [...new Set([...modules, ...affected.flatMap(([id]) => moduleGraph.getModuleById(id) ?? [])])];
    },
    buildEnd(error) {
      if (!isServing) warnOfUnusedTags(this, project, error);
    },
  };
}
