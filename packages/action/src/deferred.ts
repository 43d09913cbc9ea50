/**
 * Few steps need any one dependency, decoder or library package, and to parse them all takes longer than to render a small
 * module. So scripts/build-action.mjs keeps each as a comment at the end of the bundle, and calls this on first use.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";

let bundle: string | undefined;

/** The modules of the bundle that the parts import. */
export const shared = new Map<string, unknown>();

/** The exports of a part. */
export function loadDeferred(name: string): unknown {
  bundle ??= readFileSync(__filename, "utf8");
  const mark = `\n//deferred ${name} `;
  const start = bundle.indexOf(mark) + mark.length;
  const source: string = JSON.parse(bundle.slice(start, bundle.indexOf("\n", start)));
  const module = { exports: {} };
  const require = (id: string): unknown => shared.get(id) ?? createRequire(__filename)(id);
  compileFunction(source, ["module", "exports", "require", "__filename"])(module, module.exports, require, __filename);
  return module.exports;
}
