/** Published as `cuekit/provision`. */

import type { Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { aBoolean, aString, checkArgument, checkOptions } from "@cuekit/core/diagnostic/options.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { requestOptions } from "@cuekit/core/render/options.js";
import { type Job, parseJob } from "./job.js";
import { LocalDisk } from "./local-disk.js";
import { evaluateJob } from "./outcome.js";
import { planFiles } from "./plan.js";

export interface ProvisionRequest extends Job {
  readonly dest: string;
  /** The folder that relative paths start from. The default is that of the process. */
  readonly cwd?: string | undefined;
  /** Write nothing, and only report which files are out of date. */
  readonly check?: boolean | undefined;
}

export interface ProvisionedFile {
  /** `dest`, or in a tree a path that starts with it. */
  readonly path: string;
  /** Whether it was missing, or had another content or mode. */
  readonly changed: boolean;
}

export interface Provisioned {
  readonly files: readonly ProvisionedFile[];
  /** Such as a null that TOML could not hold. */
  readonly warnings: readonly Diagnostic[];
}

const provisionOptions = {
  ...requestOptions,
  dest: aString,
  fileMode: aString,
  tree: aBoolean,
  engine: aString,
  check: aBoolean,
};

/** Renders a request into a file or a tree on the local disk, as `cuekit render --dest` does. */
export async function provision(request: ProvisionRequest): Promise<Provisioned> {
  checkOptions<Omit<ProvisionRequest, "stdin" | "owner" | "group">>(request, provisionOptions);
  checkArgument("dest", request.dest, aString);
  const job = parseJob(request);
  const host = nodeHost(request);
  const outcome = await evaluateJob(new Disk(host), job);
  const target = new LocalDisk(host.cwd);
  const comparisons = target.compare(await planFiles(outcome, job));
  const warnings = [...outcome.warnings, ...(request.check ? [] : target.apply(comparisons))];
  return { files: comparisons.map(({ file, changed }) => ({ path: file.path, changed })), warnings };
}
