import { diagnostic } from "@cuekit/core/diagnostic/error.js";
import { unifiedDiff } from "@cuekit/tools/fmt/diff.js";
import { formatInputs } from "@cuekit/tools/fmt/files.js";
import type { Settings } from "./inputs.js";
import type { Report } from "./report.js";
import type { Secrets } from "./secrets.js";

export async function checkFormatting({ disk, job }: Settings, report: Report, secrets: Secrets): Promise<void> {
  const dir = job.dir ?? (job.package ? "." : undefined);
  const packages =
    dir === undefined
      ? []
      : [`${disk.resolve(dir)}${dir.endsWith("...") ? "" : "/"}${job.package ? `:${job.package}` : ""}`];
  const args = [...packages, ...(job.files ?? [])];
  const files = formatInputs(disk, args, { files: args.length === 0 });
  const changes = files.filter(({ isChanged }) => isChanged);
  for (const { path, before, after } of changes) {
    const name = report.fromRoot(path);
    report.file(name, "not formatted");
    // Nothing has been evaluated, so there is no knowing which text is secret.
    if (!secrets.areMarked) report.diff(unifiedDiff(name, before, after));
    const position = { file: path, line: firstDifference(before, after), column: 1, lineText: "" };
    report.error({
      ...diagnostic("syntax", `${name} is not formatted`, undefined, "run cuekit fmt"),
      positions: [position],
    });
  }
  if (changes.length === 0) report.note(`Well-formatted files: ${files.length}.`);
}

function firstDifference(before: string, after: string): number {
  const wanted = after.split(/(?<=\n)/);
  return Math.max(1, before.split(/(?<=\n)/).findIndex((line, index) => line !== wanted[index]) + 1);
}
