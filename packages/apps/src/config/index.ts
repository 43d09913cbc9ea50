/** `cuekit/config`: an application's config file or folder as plain data. */

import { statSync } from "node:fs";
import { headline } from "@cuekit/core/diagnostic/error.js";
import { anObject, aString, checkArgument, checkOptions } from "@cuekit/core/diagnostic/options.js";
import { CueError, compile, type Diagnostic, evaluate, type Value } from "@cuekit/core/index.js";
import { finalValue } from "@cuekit/core/value/final.js";
import { loadFile } from "../file.js";
import { ConfigError, type ConfigFault, type ConfigStep } from "./error.js";

export { ConfigError };

export interface ConfigOptions {
  /** CUE that the config must satisfy. */
  readonly schema?: string | undefined;
  /** CUE that fills what the config leaves open, after the config's own defaults have been chosen. */
  readonly defaults?: string | undefined;
  /** Data to unify at the top level, which the config and the defaults can refer to. */
  readonly runtime?: object | undefined;
}

/** The config as far as one step takes it. */
type Stage = readonly [ConfigStep, Value];

const summaries: Record<ConfigStep, string> = {
  load: "cannot be loaded",
  schema: "does not satisfy the schema",
  runtime: "conflicts with the runtime values",
  defaults: "conflicts with the program's defaults",
  decode: "is incomplete",
};

/** Throws Node's error with the code `ENOENT` if nothing is at the path, and otherwise fails with a `ConfigError`. */
export function loadConfig<Config = unknown>(path: string, options: ConfigOptions = {}): Config {
  checkArgument("the path", path, aString);
  checkOptions(options, { schema: aString, defaults: aString, runtime: anObject });
  const schema = fromProgram("schema", () => compile(options.schema ?? "_", { filename: "<schema>" }));
  const defaults = fromProgram("defaults", () => compile(options.defaults ?? "_", { filename: "<defaults>" }));
  const runtime = fromProgram("runtime", () => (options.runtime ? compile("_").unify(options.runtime) : compile("_")));

  const fromUser = <T>(step: ConfigStep, work: () => T): T =>
    blaming(step, "user", `the config ${path} ${summaries[step]}`, work);

  const loaded = fromUser("load", () => (isFolder(path) ? evaluate({ dir: path }) : loadFile(path, "cue")));
  const checked = loaded.unify(schema);
  const whole = checked.unify(runtime);
  const errors = fromUser("load", () => whole.diagnostics());
  if (errors.length > 0) {
    const step =
      firstToFail(
        [
          ["load", loaded],
          ["schema", checked],
        ],
        errors,
      ) ?? "runtime";
    throw new ConfigError(step, "user", `the config ${path} ${summaries[step]}`, errors);
  }

  const completed = fromUser("defaults", () => validated(finalValue(whole).unify(defaults)));
  return fromUser("decode", () => completed.decode()) as Config;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") throw error;
    // The loader meets the same obstacle, and puts it in words.
    return false;
  }
}

/** An earlier step may fail under a default that a later one replaces, so only the errors that last count. */
function firstToFail(stages: readonly Stage[], errors: readonly Diagnostic[]): ConfigStep | undefined {
  const lasting = new Set(errors.map(headline));
  return stages.find(([, value]) => value.diagnostics().some((error) => lasting.has(headline(error))))?.[0];
}

function fromProgram(option: keyof ConfigOptions, build: () => Value): Value {
  return blaming(option, "program", `a fault in the program, not in the config: its option "${option}" is broken`, () =>
    validated(build()),
  );
}

function validated(value: Value): Value {
  value.validate();
  return value;
}

function blaming<T>(step: ConfigStep, fault: ConfigFault, summary: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof CueError ? new ConfigError(step, fault, summary, error.diagnostics) : error;
  }
}
