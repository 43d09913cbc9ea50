import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import type { Experiment } from "./ast.js";

/** The newest language version that cuekit reads, and the one in force outside a module. */
export const currentLanguageVersion = "v0.17.1";

/** The version from which an experiment can be asked for, and that from which it is always on. */
const lifecycles = new Map<string, { readonly preview: string; readonly stable?: string }>([
  ["structcmp", { preview: "v0.14.0", stable: "v0.15.0" }],
  ["aliasv2", { preview: "v0.15.0" }],
  ["explicitopen", { preview: "v0.15.0" }],
  ["try", { preview: "v0.16.0" }],
  ["shortcircuit", { preview: "v0.17.0" }],
]);

/** Names that `cue` accepts without listing them. They change nothing that a file can see. */
const inertExperiments = ["testing", "accepted_"];

/** Whether `version` is `release` or later. A pre-release comes before its release. */
export function isAtLeast(version: string, release: string): boolean {
  return compareToRelease(version, release) >= 0;
}

function compareToRelease(version: string, release: string): number {
  if (version === release) return 0;
  const [core = "", preRelease] = version.slice(1).split("-");
  const numbers = core.split(".");
  for (const [index, wanted] of release.slice(1).split(".").entries()) {
    const difference = Number.parseInt(numbers[index] ?? "0", 10) - Number(wanted);
    if (difference !== 0) return difference;
  }
  return preRelease === undefined ? 0 : -1;
}

/** Refuses a language version that is newer than cuekit's, whose files might mean something else. */
export function checkLanguageVersion(version: string, at?: Location): void {
  if (compareToRelease(version, currentLanguageVersion) <= 0) return;
  const message = `language version "${version}" is too new for current language version "${currentLanguageVersion}"`;
  throw cueError("load", message, at);
}

/** The experiments that are on in every file of a language version. */
export function stableExperiments(version: string): Set<Experiment> {
  const experiments = new Set<Experiment>();
  for (const [name, { stable }] of lifecycles) {
    if (stable !== undefined && isAtLeast(version, stable)) experiments.add(name as Experiment);
  }
  return experiments;
}

/** Adds the experiments that the body of an `@experiment` attribute names. Returns why not, if it cannot. */
export function enableExperiments(experiments: Set<Experiment>, body: string, version: string): string | undefined {
  if (body.trim() === "") return undefined;
  for (const name of body.split(",").map((part) => part.trim())) {
    if (inertExperiments.includes(name)) continue;
    const preview = lifecycles.get(name)?.preview;
    if (preview === undefined || !isAtLeast(version, preview)) {
      const reason =
        preview === undefined
          ? `unknown experiment ${JSON.stringify(name)}`
          : `cannot set experiment "${name}" before version ${preview}`;
      return `parsing experiments for version "${version}": ${reason}`;
    }
    experiments.add(name as Experiment);
  }
  return undefined;
}
