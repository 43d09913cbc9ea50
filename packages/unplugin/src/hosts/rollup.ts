/** Rollup and Rolldown, and all that Vite has in common with them. */
import path from "node:path";
import type { PluginContext } from "rolldown";
import type { Plugin } from "vite";
import type { Options, Platform } from "../options.js";
import { cueIds, splitId } from "../project/import.js";
import { type Outcome, Project } from "../project/project.js";
import { buildError, describe } from "./report.js";
import { runtimeFolder, settingOf } from "./setting.js";
import { Trigger } from "./trigger.js";

export interface RollupHost {
  project(): Project;
  platform(context: PluginContext): Platform;
  /** Whether this is a dev server, which reads and watches files in its own way. */
  isServing?(): boolean;
  onServed?(context: PluginContext, id: string, outcome: Outcome): void;
}

/** The hooks that turn imports into modules. */
export function moduleHooks(host: RollupHost): Pick<Plugin, "resolveId" | "load" | "transform" | "closeWatcher"> {
  let trigger: Trigger | undefined;
  const watchFolders = (context: PluginContext, id: string, { sources }: Outcome): void => {
    if (!context.meta.watchMode) return;
    trigger ??= new Trigger();
    trigger.folders.watch(id, sources);
    context.addWatchFile(trigger.file);
  };
  return {
    resolveId: {
      filter: { id: /\.cue\?|\/dist\/runtime\/|\/cuekit-\w+\.js$/i },
      async handler(source, importer, options) {
        // Plain Rollup does not read `sideEffects` in a package.json.
        if (source.startsWith(`${runtimeFolder}/`)) return { id: source, moduleSideEffects: false };
        if (importer?.startsWith(`${runtimeFolder}/`) && source.startsWith(".")) {
          return { id: path.posix.join(importer, "..", source), moduleSideEffects: false };
        }
        const [file, query] = splitId(source);
        const resolved =
          query !== "" && /\.cue$/i.test(file) && (await this.resolve(file, importer, { ...options, skipSelf: true }));
        if (!resolved || resolved.external || !host.project().handles(resolved.id + query)) return undefined;
        // Other plugins would take an id that ends in `?expression=theme.css` for theirs.
        return `${splitId(resolved.id)[0]}${query}${/\.\w+$/.test(query) ? "&cue" : ""}`;
      },
    },
    // A bundler cannot read a path with a query, nor always UTF-16. A dev server must, to check that it may serve it.
    load: {
      filter: { id: cueIds },
      handler: (id) => (!host.isServing?.() && host.project().handles(id) ? "\n" : undefined),
    },
    transform: {
      filter: { id: cueIds },
      async handler(_, id) {
        const project = host.project();
        if (!project.handles(id)) return undefined;
        const outcome = await project.load(...splitId(id), host.platform(this));
        for (const file of outcome.sources.dependencies.files) this.addWatchFile(file);
        if (host.isServing?.()) host.onServed?.(this, id, outcome);
        else watchFolders(this, id, outcome);
        for (const warning of outcome.warnings) this.warn(describe([warning], project.root));
        if (outcome.code === undefined) throw buildError(outcome.errors, project.root);
        // With an empty map the CUE text, hidden fields and all, stays out of source maps.
        return { code: outcome.code, map: { mappings: "" }, moduleSideEffects: false, moduleType: "js" };
      },
    },
    closeWatcher() {
      trigger?.close();
      trigger = undefined;
    },
  };
}

export function warnOfUnusedTags(context: PluginContext, project: Project, error: Error | undefined): void {
  if (!error) for (const warning of project.unusedTags()) context.warn(warning);
}

export function rollupHooks(options: Options): Partial<Plugin> {
  let project: Project;
  let platform: Platform;
  return {
    ...moduleHooks({ project: () => project, platform: () => platform }),
    // Rollup's options have neither field.
    buildStart(input) {
      project ??= new Project(options, settingOf(input.cwd));
      platform = input.platform === "node" ? "server" : "browser";
    },
    buildEnd(error) {
      warnOfUnusedTags(this, project, error);
    },
  };
}

/** Rollup's cache would keep a module whose own file is unchanged. */
export const rollupCacheHooks = {
  shouldTransformCachedModule: ({ id }: { id: string }): true | null => cueIds.include.test(id) || null,
};
