import { setOutput } from "@actions/core";
import { type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import { diagnostic } from "@cuekit/core/diagnostic/error.js";
import { isComposite } from "@cuekit/core/render/index.js";
import { describeDrift } from "@cuekit/provision/drift.js";
import type { Job } from "@cuekit/provision/job.js";
import { type Comparison, LocalDisk } from "@cuekit/provision/local-disk.js";
import { evaluateJob, type Outcome } from "@cuekit/provision/outcome.js";
import { planFiles } from "@cuekit/provision/plan.js";
import { environmentOf, outputsOf, setEnvironment } from "./fields.js";
import type { Settings } from "./inputs.js";
import type { Report } from "./report.js";
import { runCue } from "./run-cue.js";
import type { Secrets } from "./secrets.js";
import { compactJson, firstDifference, textOf } from "./text.js";

/** GitHub allows 1 MB of outputs in a job, counted as UTF-16. */
const MOST_OUTPUT_CHARACTERS = 500_000;

export async function render(settings: Settings, report: Report, secrets: Secrets): Promise<void> {
  const { disk, job, download } = settings;
  const outcome = await evaluateJob(disk, job, {
    download,
    runCue,
    attributes: ["secret"],
    readsFields: settings.outputs || settings.env,
    watch: (evaluate) => secrets.collect(evaluate),
  });

  // All that can be refused comes before anything is written or set.
  const target = new LocalDisk(disk.host.cwd);
  const files = job.dest ? target.compare(await planFiles(outcome, job)) : [];
  const pathOf = ({ file }: Comparison): string => report.workspace.nameOf(disk.resolve(file.path));
  const changes = files.filter(({ changed }) => changed);
  const own = new Map([
    ["result", await resultOf(outcome, job, files, report)],
    ["json", compactJson(outcome.data)],
    ["count", countOf(outcome.data)],
    ["paths", files.map(pathOf).join("\n")],
    ["changed", String(changes.length > 0)],
  ]);
  const outputs = new Map([...own, ...(settings.outputs ? outputsOf(outcome, [...own.keys()]) : [])]);
  const environment = settings.env ? environmentOf(outcome) : new Map<string, string>();

  const warnings = [...outcome.warnings, ...(settings.check ? [] : target.apply(changes))];
  for (const [name, text] of outputs) setOutput(name, text);
  setEnvironment(environment);

  for (const warning of warnings) report.warn(warning);
  warnOfOutputs(outputs, job, report, secrets);
  const stale = settings.check ? "out of date" : "written";
  for (const file of files) report.file(pathOf(file), file.changed ? stale : "up to date");
  if (settings.check) for (const change of changes) await reportDrift(change, disk.resolve(change.file.path), report);
}

async function reportDrift(change: Comparison, path: string, report: Report): Promise<void> {
  const name = report.workspace.nameOf(path);
  report.diff(await describeDrift({ ...change, file: { ...change.file, path: name } }));
  const [before = "", planned = ""] = [change.before?.content, change.file.content].map((each) => each && textOf(each));
  report.error({ ...diagnostic("io", `${name} is out of date`), positions: [firstDifference(path, before, planned)] });
}

async function resultOf(outcome: Outcome, job: Job, files: readonly Comparison[], report: Report): Promise<string> {
  if (job.tree) return "";
  const format = job.serialize ?? (isComposite(outcome.data) ? "json" : undefined);
  const text = textOf(files[0]?.file.content ?? (await outcome.content(format)));
  if (text === undefined && !job.dest) {
    report.warn(
      diagnostic("encode", "the output result is empty, because the value is not text; set dest to write it to a file"),
    );
  }
  return text ?? "";
}

function countOf(data: Data): string {
  if (data instanceof DataList) return String(data.items.length);
  return data instanceof DataStruct ? String(data.keys.length) : "";
}

function warnOfOutputs(outputs: ReadonlyMap<string, string>, { dest }: Job, report: Report, secrets: Secrets): void {
  const warn = (test: (text: string) => boolean, problem: string): void => {
    const names = [...outputs].filter(([, text]) => test(text)).map(([name]) => name);
    if (names.length > 0)
      report.warn(diagnostic("usage", `${problem} (${names.join(", ")}); set dest to write a file`));
  };
  if (dest) return;
  warn((text) => text.length > MOST_OUTPUT_CHARACTERS, "an output is too large to be passed to another job");
  warn((text) => secrets.appearIn(text), "an output that holds a masked secret will not reach another job");
}
