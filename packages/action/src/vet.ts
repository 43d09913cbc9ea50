import type { Document } from "@cuekit/core/data/data.js";
import { CueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import { documentValue } from "@cuekit/core/load/documents.js";
import { type Disk, type FileType, loadPackages, mapAll, Problems, parseArguments } from "@cuekit/core/load/index.js";
import { parseData } from "@cuekit/core/load/parse-cache.js";
import { openModule } from "@cuekit/core/load/request.js";
import { withModules } from "@cuekit/core/registry/index.js";
import { CueSession } from "@cuekit/core/render/engine/index.js";
import { type Evaluation, evaluateRequest } from "@cuekit/core/render/index.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { buildInstance, type Instance, type Value } from "@cuekit/core/value/index.js";
import type { Job } from "@cuekit/provision/job.js";
import { badInput } from "./bad-input.js";
import { isPattern, type Settings, topOf } from "./inputs.js";
import type { Report } from "./report.js";
import { runCue } from "./run-cue.js";
import type { Evaluated, Secrets } from "./secrets.js";
import { lineOf } from "./text.js";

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
  const { files } = parseArguments(words);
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
    const { value } = secrets.collect(() => whole(buildInstance(instance, standardLibrary, job), [instance]));
    value.validate({ concrete });
  });
}

async function vetPackage(
  { disk, job, download, concrete }: Settings,
  data: readonly DataFile[],
  secrets: Secrets,
): Promise<void> {
  const evaluate = (): Evaluation => evaluateRequest(disk, standardLibrary, job);
  const evaluation = await withModules(disk, () => secrets.collect(evaluate), download);
  evaluation.value.validate({ concrete: concrete && data.length === 0 });
  mapAll(data, (file) =>
    mapAll(documentsOf(disk, file), (document) => vetDocument(evaluation.value, document, secrets)),
  );
}

function documentsOf(disk: Disk, { path, encoding }: DataFile): readonly Document[] {
  return parseData(path, disk.read(path), encoding);
}

function vetDocument(schema: Value, document: Document, secrets: Secrets): void {
  const data = documentValue(document);
  const { value } = secrets.collect(() => whole(schema.unify(data), []));
  const faults = value.diagnostics({ concrete: true });
  const start = document.source.position(document.offset);
  const placed = faults.map((fault) => inFile(fault, nearestPosition(data, fault.path, start)));
  if (placed.length > 0) throw new CueError(placed);
}

function whole(value: Value, instances: readonly Instance[]): Evaluated {
  return { root: value, value, instances };
}

/** Where the data has the field, or else the struct that lacks it. */
function nearestPosition(data: Value, path: Diagnostic["path"], outer: Position): Position {
  const [label, ...rest] = path;
  const child =
    typeof label === "number" ? data.elements()[label] : data.fields().find((field) => field.label === label)?.value;
  const position = child?.position;
  return child === undefined || position?.file !== outer.file ? outer : nearestPosition(child, rest, position);
}

/** Only the first position is annotated, and the fault is the data's. `near` serves if it has none there. */
function inFile(fault: Diagnostic, near: Position): Diagnostic {
  const own = fault.positions.find(({ file }) => file === near.file) ?? near;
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
      for (const fault of error.diagnostics) problems.add(inFile(fault, lineOf(file.path, 1)));
    }
  };
  if (data.length === 0) return ask(job);
  if (job.values) throw badInput("values", "cannot be used to vet data files with the cue engine");
  // One at a time, because `cue` does not say which file lacks a field.
  for (const file of data) await ask({ ...job, files: [...cue, `${file.encoding}:`, file.path] }, file);
  problems.throwIfAny();
}
