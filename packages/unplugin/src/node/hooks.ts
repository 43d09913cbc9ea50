/** Node's module hooks: `load` for the kind that runs on a thread of its own, and `loadNow` for the synchronous kind. */
import { execFileSync } from "node:child_process";
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, plainError } from "../hosts/report.js";
import { runtimeFolder, settingOf } from "../hosts/setting.js";
import { isCueId } from "../project/import.js";
import { type Outcome, Project } from "../project/project.js";

type Next<Result> = (url: string, context: LoadHookContext) => Result;

export const hooksUrl: URL = pathToFileURL(`${runtimeFolder}/../node-hooks.js`);

const setting = { ...settingOf(), runtime: pathToFileURL(runtimeFolder).href, spell: encodeURIComponent };
const project = new Project({ types: false }, setting);

export async function load(url: string, context: LoadHookContext, next: Next<unknown>): Promise<unknown> {
  return isCue(url) ? outputOf(await project.load(...argumentsOf(url))) : next(url, context);
}

export function loadNow(url: string, context: LoadHookContext, next: Next<LoadFnOutput>): LoadFnOutput {
  if (!isCue(url)) return next(url, context);
  const outcome = project.loadNow(...argumentsOf(url));
  if (outcome.sources.disk.downloads.take().length === 0) return outputOf(outcome);
  // Another process can wait for the registry, and this one for that process.
  const script = `import(process.argv[1]).then((hooks) => hooks.load(process.argv[2])).catch((e) => console.log(e.message))`;
  const failure = execFileSync(process.execPath, ["-e", script, hooksUrl.href, url], { encoding: "utf8" });
  if (failure !== "") throw plainError(failure.trimEnd());
  return outputOf(project.loadNow(...argumentsOf(url)));
}

function isCue(url: string): boolean {
  return url.startsWith("file:") && isCueId(url);
}

function argumentsOf(url: string): Parameters<Project["load"]> {
  return [fileURLToPath(url), new URL(url).search, "server"];
}

function outputOf({ code, errors, warnings }: Outcome): LoadFnOutput {
  if (code === undefined) throw plainError(describe(errors, project.root));
  for (const warning of warnings) process.emitWarning(describe([warning], project.root));
  return { format: "module", source: code, shortCircuit: true };
}
