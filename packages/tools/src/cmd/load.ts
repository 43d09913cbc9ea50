/** From the inputs of `cmd` to the one value that holds its commands. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { type Disk, type LoadedInstance, mapAll } from "@cuekit/core/load/index.js";
import { loadArguments, unifyAll } from "@cuekit/core/load/inputs.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import type { File } from "@cuekit/core/syntax/index.js";
import { finalValue } from "@cuekit/core/value/final.js";
import { buildInstance, type Instance, type Value, withFixedReferences } from "@cuekit/core/value/index.js";

export interface ToolOptions {
  /** Each `key=value` or a bare name, as for `-t`. */
  readonly tags?: readonly string[] | undefined;
  /** Whether to set the tags that name a system variable. The default is true. */
  readonly injectVars?: boolean | undefined;
}

/**
 * The packages unified with each other and with all their tool files, or nothing if there is no tool file.
 * The packages must be sound by themselves.
 */
export function loadTools(disk: Disk, inputs: readonly string[], options: ToolOptions): Value | undefined {
  const { tags, injectVars = true } = options;
  const { packages, files } = loadArguments(disk, inputs, { tags, injectVars, tools: true });
  const instances = files === undefined ? packages : [...packages, files];
  const values = instances.map((instance) =>
    buildInstance({ ...instance, files: instance.files.filter((file) => !isTool(file)) }, standardLibrary),
  );
  mapAll(values, (value) => value.validate());
  // As in `cue`, each of several packages is worked out by itself, and only their data meets.
  const merged = unifyAll(values.length > 1 ? values.map(finalValue) : values, standardLibrary);
  merged.validate();
  const tools = toolInstance(instances, merged);
  // Tool files see a package as it is without them. One that declares commands itself must see their results, though.
  const scope = merged.lookup(["command"]).exists ? merged : withFixedReferences(merged);
  return tools && scope.unify(buildInstance(tools, standardLibrary));
}

function isTool({ source }: File): boolean {
  return source.name.endsWith("_tool.cue");
}

function toolInstance(instances: readonly LoadedInstance[], scope: Value): Instance | undefined {
  const files = [
    ...new Map(instances.flatMap((each) => each.files.filter(isTool)).map((file) => [file.source.name, file])).values(),
  ];
  const [first] = instances;
  if (first === undefined || files.length === 0) return undefined;
  const clauses = files.flatMap(({ source, packageName }) => (packageName ? [{ source, ...packageName }] : []));
  const name = clauses[0]?.name ?? "";
  const stranger = clauses.find((clause) => clause.name !== name);
  if (stranger !== undefined) {
    const message = `package name "${stranger.name}" conflicts with previous package name "${name}"`;
    throw cueError("load", message, { source: stranger.source, offset: stranger.start });
  }
  const fields = scope.fields({ optional: true, definitions: true, hidden: true });
  return {
    id: first.id,
    name,
    files,
    imports: new Map(instances.flatMap(({ imports }) => [...imports])),
    injections: new Map(instances.flatMap(({ injections }) => [...injections])),
    extraNames: fields.map(({ label }) => label),
  };
}
