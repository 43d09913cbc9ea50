/** From the request that every adapter makes to its value. */
import { cueError } from "../diagnostic/error.js";
import type { Library } from "../eval/builtin.js";
import { type BuildOptions, buildInstance, type Value } from "../value/index.js";
import { type FileArgument, parseArguments } from "./arguments.js";
import type { Disk } from "./disk.js";
import { documentValue } from "./documents.js";
import { loadFiles } from "./files.js";
import { splitVersion } from "./import-path.js";
import { unifyInputs } from "./inputs.js";
import { type LoadedInstance, Loader } from "./loader.js";
import { loadFolder } from "./packages.js";
import { mapAll, Problems } from "./problems.js";
import type { Tags } from "./tags.js";

export interface LoadRequest extends BuildOptions {
  /** The package's folder. The default is the working folder, unless there are `files`. */
  readonly dir?: string | undefined;
  /** The module's root folder, or its path, which is then checked. The default is the nearest `cue.mod`. */
  readonly module?: string | undefined;
  /** The package's name, if its folder holds several. */
  readonly package?: string | undefined;
  /** CUE and data files, as on `cue`'s command line. They stand alone unless `dir` or `package` is given. */
  readonly files?: readonly string[] | undefined;
  /** Each `key=value` or a bare name, as for `-t`. */
  readonly tags?: readonly string[] | undefined;
  /** Set the tags that name a system variable, as `-T` does. */
  readonly injectVars?: boolean | undefined;
  /** @internal The content of the file `-`. */
  readonly stdin?: Uint8Array | undefined;
}

export interface LoadedRequest {
  /** The package and the files, unified. Nothing has been evaluated yet. */
  readonly value: Value;
  readonly instances: readonly LoadedInstance[];
  /** Lists the tags that the files declare, and its `explain` adds them to errors as hints. */
  readonly tags: Tags;
  /** For parsing an expression as the module would. */
  readonly languageVersion: string | undefined;
}

/** Whether it succeeds or throws, `disk.dependencies` then holds all that the outcome depends on. */
export function loadRequest(disk: Disk, library: Library, request: LoadRequest): LoadedRequest {
  const { folder, files, start } = locateRequest(disk, request);
  const loader = openModule(disk, request, start);

  const problems = new Problems();
  const own = problems.attempt(() =>
    folder === undefined ? undefined : loadFolder(loader, folder, request.package || undefined),
  );
  const { instance, data = [] } = problems.attempt(() => loadFiles(loader, files, request.stdin)) ?? {};
  problems.throwIfAny();
  const instances = [own, instance].filter((each) => each !== undefined);
  loader.injectTags(instances);

  const values = mapAll(instances, (each) => buildInstance(each, library, request));
  const documents = data.flatMap((file) => file.documents.map(documentValue));
  const value = unifyInputs(values, documents, library);
  return { value, instances, tags: loader.tags, languageVersion: loader.languageVersion };
}

export interface RequestPlaces {
  /** The package's folder, unless the files stand alone. */
  readonly folder: string | undefined;
  readonly files: readonly FileArgument[];
  /** Where the search for the module starts. */
  readonly start: string;
}

export function locateRequest(disk: Disk, request: LoadRequest): RequestPlaces {
  const { packages, files } = parseArguments(request.files ?? []);
  if (packages[0] !== undefined) {
    throw cueError(
      "usage",
      `no encoding specified for file "${packages[0]}"`,
      undefined,
      "put a type such as yaml: before it",
    );
  }
  const hasPackage = Boolean(request.dir || request.package) || files.length === 0;
  const folder = disk.resolve(request.dir ?? ".");
  const first = files.find(({ name, type }) => type.encoding === "cue" && name !== "-");
  const start = hasPackage || first === undefined ? folder : disk.paths.dirname(disk.resolve(first.name));
  return { folder: hasPackage ? folder : undefined, files, start };
}

export function openModule(disk: Disk, { module, tags, injectVars }: LoadRequest, dir: string): Loader {
  if (!module) return new Loader(disk, { dir, tags, injectVars });
  const moduleRoot = disk.resolve(module);
  if (disk.kindOf(moduleRoot) === "directory") return new Loader(disk, { moduleRoot, tags, injectVars });

  const loader = new Loader(disk, { dir, tags, injectVars });
  const file = loader.module?.file;
  const [path, major] = splitVersion(module);
  if (file?.path === path && (major === undefined || major === file.major)) return loader;
  const found = file === undefined ? "is in no module" : `is in the module "${file.path}@${file.major}"`;
  throw cueError("load", `module "${module}" is not a folder, and ${disk.display(dir)} ${found}`);
}
