/** Published as `cuekit/provision`. */
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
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

/** Renders a request into a file or a tree on the local disk, as `cuekit render --dest` does. */
export async function provision(request: ProvisionRequest): Promise<ProvisionedFile[]> {
  const job = parseJob(request);
  const host = nodeHost(request);
  const files = await planFiles(await evaluateJob(new Disk(host), job), job);
  const target = new LocalDisk(host.cwd);
  const comparisons = target.compare(files);
  if (!request.check) target.apply(comparisons);
  return comparisons.map(({ file, changed }) => ({ path: file.path, changed }));
}
