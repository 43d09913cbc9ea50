import { cueError } from "@cuekit/core/diagnostic/error.js";
import { type Engine, parseEngine } from "@cuekit/core/render/engine/index.js";
import { type ContentRequest, parseSerialization } from "@cuekit/core/render/index.js";

/** A request, and where its result goes. */
export interface Job extends ContentRequest {
  /** The file to write, or with `tree` the folder. */
  readonly dest?: string | undefined;
  /** Octal digits, such as `"0640"`. */
  readonly fileMode?: string | undefined;
  /** The value is a struct from relative paths to the contents of files. */
  readonly tree?: boolean | undefined;
  /** `cue` hands the request to the official program. */
  readonly engine?: Engine | undefined;
  /** @internal */
  readonly owner?: string | undefined;
  /** @internal */
  readonly group?: string | undefined;
}

/** A job as a host gives it, with its choices still text. */
export interface JobOptions extends Omit<Job, "serialize" | "engine"> {
  readonly serialize?: string | undefined;
  readonly engine?: string | undefined;
}

/** Refuses options that make no sense, before anything is evaluated. */
export function parseJob(options: JobOptions): Job {
  const { dest, tree, fileMode } = options;
  if (dest?.includes("\0")) throw cueError("usage", "dest holds a NUL character");
  if (tree && !dest) throw cueError("usage", "tree needs dest, the folder to write in");
  if (!tree && dest && /(^|[/\\])\.{0,2}$/.test(dest)) {
    throw cueError(
      "usage",
      `dest must name a file, and ${JSON.stringify(dest)} is a folder`,
      undefined,
      "for a folder of files, set tree",
    );
  }
  if (parseMode(fileMode) !== undefined && !dest) throw cueError("usage", "a file mode needs dest, the file to write");
  return { ...options, serialize: parseSerialization(options.serialize), engine: parseEngine(options.engine) };
}

export function parseMode(text: string | undefined): number | undefined {
  if (text === undefined || text === "") return undefined;
  const digits = /^(?:0o?)?([0-7]{3,4})$/.exec(text)?.[1];
  if (digits !== undefined) return Number.parseInt(digits, 8);
  throw cueError("usage", `a file mode must be three or four octal digits, such as 0640, not ${JSON.stringify(text)}`);
}
