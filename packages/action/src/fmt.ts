import { diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Disk } from "@cuekit/core/load/index.js";
import type { Job } from "@cuekit/provision/job.js";
import { unifiedDiff } from "@cuekit/tools/fmt/diff.js";
import { formatInputs } from "@cuekit/tools/fmt/files.js";
import { isPattern, type Settings } from "./inputs.js";
import type { Report } from "./report.js";
import type { Secrets } from "./secrets.js";
import { firstDifference } from "./text.js";

/** Changes no file. Without `dir`, `package` or `files` it takes every CUE file beneath the working directory. */
export async function checkFormatting({ disk, job }: Settings, report: Report, secrets: Secrets): Promise<void> {
  const args = [...packageArguments(disk, job), ...(job.files ?? [])];
  const files = formatInputs(disk, args, { files: args.length === 0 });
  const changes = files.filter(({ isChanged }) => isChanged);
  for (const { path, before, after } of changes) {
    const name = report.workspace.nameOf(path);
    report.file(name, "not formatted");
    // Nothing has been evaluated, so there is no knowing which text is secret.
    if (before !== after && !secrets.areMarked) report.diff(unifiedDiff(name, before, after));
    const positions = [firstDifference(path, before, after)];
    report.error({ ...diagnostic("io", `${name} is not formatted`, undefined, "run cuekit fmt"), positions });
  }
  if (changes.length === 0) report.note(`Well-formatted files: ${files.length}.`);
}

function packageArguments(disk: Disk, { dir, package: name }: Job): string[] {
  if (dir === undefined && name === undefined) return [];
  // The final slash keeps a folder such as `v1.2` from being taken for a file.
  const path = `${disk.resolve(dir ?? ".")}${isPattern(dir ?? ".") ? "" : "/"}`;
  return [name === undefined ? path : `${path}:${name}`];
}
