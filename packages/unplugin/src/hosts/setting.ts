import { createRequire } from "node:module";
import path from "node:path";
import type { Setting } from "../project/project.js";

/** Generated code names it by its path, which resolves from anywhere and needs no pre-bundling. */
export const runtimeFolder: string = path
  .join(createRequire(import.meta.url).resolve("cuekit/package.json"), "../dist/runtime")
  .replaceAll(path.sep, "/");

/** Rollup, Rolldown and esbuild have no mode of their own. */
export function settingOf(root: string = process.cwd(), mode: string = process.env.NODE_ENV || "production"): Setting {
  return { root, mode, runtime: runtimeFolder };
}
