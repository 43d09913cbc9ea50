import { cueError } from "@cuekit/core/diagnostic/error.js";
import {
  aBoolean,
  anObject,
  aString,
  checkOptions,
  type Expectation,
  strings,
} from "@cuekit/core/diagnostic/options.js";
import { parseEngine } from "@cuekit/core/render/engine/index.js";
import { requestOptions } from "@cuekit/core/render/options.js";

/** `["env=prod", "debug"]`, or `{ env: "prod", debug: true }`. */
export type Tags = readonly string[] | Readonly<Record<string, string | number | bigint | boolean | undefined>>;

export type Patterns = string | RegExp | readonly (string | RegExp)[];

export type Platform = "browser" | "server";

export interface Options {
  /** Tags for every package that declares them, or a function from the bundler's mode to those. */
  readonly tags?: Tags | ((mode: string) => Tags | undefined) | undefined;
  /** Set the tags that name a system variable, as `-T` does. */
  readonly injectVars?: boolean | undefined;
  /** Data to unify with every imported package at the top level: an object, or JSON or YAML text. */
  readonly values?: string | object | undefined;
  /** Let a required field whose value is a single atom act as a regular field. Validators ignore it. */
  readonly fillRequired?: boolean | undefined;
  /** `cue` takes the data from the official program. */
  readonly engine?: "cuekit" | "cue" | undefined;
  /** Which `.cue` files to handle. Globs start at the project's root. The default is all. */
  readonly include?: Patterns | undefined;
  readonly exclude?: Patterns | undefined;
  /** Whether to write `x.d.cue.ts` beside each imported `x.cue`. The default is true. */
  readonly types?: boolean | undefined;
  /** Where the bundle runs, which decides whether it may hold secrets. The default is what the bundler says. */
  readonly platform?: Platform | undefined;
}

const patterns: Expectation = {
  words: "a glob, a RegExp or an array of those",
  accepts: (value) => [value].flat().every((each) => typeof each === "string" || each instanceof RegExp),
};

const tags: Expectation = {
  words: "an array of strings, an object or a function",
  accepts: (value) => strings.accepts(value) || anObject.accepts(value) || typeof value === "function",
};

/** A bundler's configuration is often plain JavaScript, where nothing else would catch a slip. */
export function checkPluginOptions(options: Options): void {
  const { injectVars, values, fillRequired } = requestOptions;
  checkOptions(options, {
    tags,
    injectVars,
    values,
    fillRequired,
    engine: aString,
    include: patterns,
    exclude: patterns,
    types: aBoolean,
    platform: aString,
  });
  if (![undefined, "browser", "server"].includes(options.platform)) {
    throw cueError("usage", `platform must be browser or server, not ${JSON.stringify(options.platform)}`);
  }
  parseEngine(options.engine);
}
