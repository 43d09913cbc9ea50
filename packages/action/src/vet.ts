import type { Document } from "@cuekit/core/data/data.js";
import { CueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { type Disk, type FileType, loadPackages, mapAll, Problems, parseArguments } from "@cuekit/core/load/index.js";
import { parseData } from "@cuekit/core/load/parse-cache.js";
import { openModule } from "@cuekit/core/load/request.js";
import { withModules } from "@cuekit/core/registry/index.js";
import { CueSession } from "@cuekit/core/render/engine/index.js";
import { evaluateRequest } from "@cuekit/core/render/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { buildInstance, type Value, valueOfDocument } from "@cuekit/core/value/index.js";
import type { Job } from "@cuekit/provision/job.js";
import { badInput } from "./bad-input.js";
import { isPattern, type Settings, topOf } from "./inputs.js";
import type { Report } from "./report.js";
import { runCue } from "./run-cue.js";
import type { Secrets } from "./secrets.js";

interface DataFile {
  readonly path: string;
  readonly encoding: Exclude<FileType["encoding"], "cue">;
}

export async function vet(settings: Settings, report: Report, secrets: Secrets): Promise<void> {
  const { cue, data } = sortFiles(settings.job.files ?? []);
  const job = { ...settings.job, dir: settings.job.dir ?? (cue.length === 0 ? "." : undefined) };
  const isMany = isPattern(job.dir ?? ".");
  if (job.expression && data.length === 0) throw badInput("schema", "needs data files in files");
  if (isMany && (job.files?.length || job.values))
    throw badInput("dir", "must be one folder if there are files or values");

  if (job.engine === "cue") await vetWithCue({ ...settings, job }, data);
  else if (isMany) await vetPackages(settings, secrets);
  else await vetPackage({ ...settings, job: { ...job, files: cue } }, data, secrets);
  report.note(data.length === 0 ? "The CUE is valid." : `Valid data files: ${data.length}.`);
}

function sortFiles(words: readonly string[]): { cue: string[]; data: DataFile[] } {
  const { packages, files } = parseArguments(words);
  if (packages[0] !== undefined)
    throw badInput("files", `${packages[0]} has no extension; put a line such as yaml: before it`);
  return {
    cue: files.flatMap(({ name, type }) => (type.encoding === "cue" ? ["cue:", name] : [])),
    data: files.flatMap(({ name, type: { encoding } }) => (encoding === "cue" ? [] : [{ path: name, encoding }])),
  };
}

async function vetPackages({ disk, job, download, concrete }: Settings, secrets: Secrets): Promise<void> {
  const pattern = job.dir as string;
  const load = (): ReturnType<typeof loadPackages> => {
    const loader = openModule(disk, job, disk.resolve(topOf(pattern)));
    const instances = loadPackages(loader, disk.resolve(pattern) + (job.package ? `:${job.package}` : ""));
    loader.injectTags(instances);
    return instances;
  };
  mapAll(await withModules(disk, load, download), (instance) => {
    const root = buildInstance(instance, standardLibrary, job);
    secrets.collect({ root, value: root, instances: [instance] });
    root.validate({ concrete });
  });
}

async function vetPackage(
  { disk, job, download, concrete }: Settings,
  data: readonly DataFile[],
  secrets: Secrets,
): Promise<void> {
  const evaluation = await withModules(disk, () => evaluateRequest(disk, standardLibrary, job), download);
  secrets.collect(evaluation);
  evaluation.value.validate({ concrete: concrete && data.length === 0 });
  mapAll(data, (file) =>
    mapAll(documentsOf(disk, file), (document) => vetDocument(evaluation.value, document, secrets)),
  );
}

function documentsOf(disk: Disk, { path, encoding }: DataFile): readonly Document[] {
  return parseData(path, disk.read(path), encoding);
}

function vetDocument(schema: Value, document: Document, secrets: Secrets): void {
  const value = schema.unify(valueOfDocument(document));
  secrets.collect({ root: value, value, instances: [] });
  const { source, offset } = document;
  const faults = value.diagnostics({ concrete: true });
  if (faults.length > 0) throw new CueError(faults.map((fault) => inFile(fault, source.position(offset))));
}

/** Only the first position is annotated, and the fault is the data's. `start` serves if it has none there. */
function inFile(fault: Diagnostic, start: Diagnostic["positions"][number]): Diagnostic {
  const own = fault.positions.find(({ file }) => file === start.file) ?? start;
  return { ...fault, positions: [own, ...fault.positions.filter((position) => position !== own)] };
}

async function vetWithCue({ disk, job, concrete }: Settings, data: readonly DataFile[]): Promise<void> {
  const { cue } = sortFiles(job.files ?? []);
  const problems = new Problems();
  const ask = async (request: Job, file?: DataFile): Promise<void> => {
    const session = new CueSession(disk, runCue, { ...request, expression: undefined });
    const flags =
      file === undefined ? [`--concrete=${concrete}`] : job.expression ? [`--schema=${job.expression}`] : [];
    try {
      await session.ask("vet", "--all-errors", ...flags).finally(() => session.audit(standardLibrary, ["secret"]));
    } catch (error) {
      if (!(error instanceof CueError) || file === undefined || ["usage", "io"].includes(error.code)) throw error;
      const start = { file: file.path, line: 1, column: 1, lineText: "" };
      for (const fault of error.diagnostics) problems.add(inFile(fault, start));
    }
  };
  if (data.length === 0) return ask(job);
  if (job.values) throw badInput("values", "cannot be used to vet data files with the cue engine");
  // One at a time, because `cue` does not say which file lacks a field.
  for (const file of data) await ask({ ...job, files: [...cue, `${file.encoding}:`, file.path] }, file);
  problems.throwIfAny();
}
