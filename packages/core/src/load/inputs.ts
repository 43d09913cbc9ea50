/** From the inputs and flags of a command to the values that it works on. */
import { cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import type { Library } from "../eval/builtin.js";
import { parseExpression } from "../syntax/index.js";
import { type BuildOptions, buildInstance, evaluateExpression, unifyValues, Value } from "../value/index.js";
import { parseArguments } from "./arguments.js";
import type { Disk } from "./disk.js";
import { documentValue } from "./documents.js";
import { type DataFile, loadFiles } from "./files.js";
import { type LoadedInstance, Loader, type LoaderOptions } from "./loader.js";
import { loadPackages } from "./packages.js";
import { Placement, type PlacementOptions } from "./placement.js";
import { mapAll, Problems, within } from "./problems.js";
import { findVersioned, isVersioned } from "./versioned-package.js";

/** The flags that `export`, `vet`, `eval` and `def` share. */
export interface InputOptions
  extends PlacementOptions,
    BuildOptions,
    Pick<LoaderOptions, "tags" | "injectVars" | "tools"> {
  /** The content of the file `-`. */
  readonly stdin?: Uint8Array | undefined;
  /** `-d`: what each document is unified with, on its own. */
  readonly schema?: string | undefined;
  /** Whether documents are unified with each other. The default is true. */
  readonly merge?: boolean | undefined;
  /** `-p`. */
  readonly packageName?: string | undefined;
  /** `-n`. It has no effect on these commands, but is refused where `cue` refuses it. */
  readonly nameFilter?: string | undefined;
}

export interface Inputs {
  /** Maps the value of each package, or of each document that is not merged, and throws the errors of all. */
  mapValues<Result>(step: (value: Value) => Result): Result[];
  /** Whether each value is a document with its schema. */
  readonly isPerDocument: boolean;
  readonly hasSchema: boolean;
  /** Evaluates the argument of a flag, such as `--expression`, within a value. */
  evaluate(scope: Value, text: string, flag: string): Value;
  /** Puts a result where `--path` says, if there was no data file for that flag to apply to. */
  place(value: Value): Value;
}

export function loadInputs(disk: Disk, library: Library, args: readonly string[], options: InputOptions = {}): Inputs {
  const { merge = true } = options;
  const schema = options.schema || undefined;
  const placement = new Placement(options, library);
  const { loader, packages, files, data } = loadArguments(disk, args, options);
  if (schema !== undefined) checkSchemaFlag(packages.length > 0, files !== undefined, data.length > 0, placement);

  const evaluate = (scope: Value, text: string, flag: string): Value => {
    const source = new Source(flag, text);
    return evaluateExpression(
      scope,
      source,
      library,
      parseExpression(source, { languageVersion: loader.languageVersion }),
    );
  };
  const hasSchema = packages.length > 0 || files !== undefined;
  const place = (value: Value): Value => (data.length === 0 ? placement.placeValue(value) : value);
  const common = { hasSchema, evaluate, place };
  const build = (instance: LoadedInstance): Value => buildInstance(instance, library, options);
  const mapping =
    <Item>(items: readonly Item[], make: (item: Item) => Value): Inputs["mapValues"] =>
    (step) =>
      loader.tags.explaining(() => mapAll(items, (item) => step(make(item))));
  if (files === undefined && data.length === 0)
    return { ...common, isPerDocument: false, mapValues: mapping(packages, build) };

  const cue = mapAll(files === undefined ? packages : [...packages, files], build);
  const documents = data.flatMap((file) => file.documents);
  if (data.length === 0 || placement.isActive || (merge && schema === undefined)) {
    const placed = placement.isActive
      ? mapAll(data, (file) => placement.placeFile(file))
      : documents.map(documentValue);
    const wholes = cue.length + placed.length === 0 ? [] : [combine(cue, placed, library)];
    return { ...common, isPerDocument: false, mapValues: mapping(wholes, (whole) => whole) };
  }

  const selected = schema === undefined ? cue : [evaluate(unifyInputs(cue, [], library), schema, "--schema")];
  const mapValues: Inputs["mapValues"] = (step) =>
    loader.tags.explaining(() =>
      mapAll(documents, (document) =>
        within(document, () => step(combine(selected, [documentValue(document)], library))),
      ),
    );
  return { ...common, isPerDocument: true, mapValues };
}

/** As in `cue`, an expression within the result sees the hidden fields of files, but not those of a package. */
function combine(cue: readonly Value[], documents: readonly Value[], library: Library): Value {
  const { node, world } = unifyInputs(cue, documents, library);
  return new Value(node, { ...world, packageId: "_" });
}

export interface Loaded {
  readonly loader: Loader;
  readonly packages: readonly LoadedInstance[];
  readonly files: LoadedInstance | undefined;
  readonly data: readonly DataFile[];
}

export function loadArguments(disk: Disk, args: readonly string[], options: InputOptions): Loaded {
  const { packageName, nameFilter } = options;
  const parsed = parseArguments(args.length === 0 ? ["."] : args);
  if (nameFilter && parsed.packages.length === 0) throw cueError("usage", "use of -n/--name flag without a directory");

  const versioned = parsed.packages.find(isVersioned);
  if (versioned !== undefined && parsed.packages.length > 1) {
    throw cueError("usage", "only a single package with absolute version may be specified");
  }
  const found = versioned === undefined ? undefined : findVersioned(disk, versioned);
  const loader = new Loader(disk, { ...options, moduleRoot: found?.moduleRoot });

  const problems = new Problems();
  const packages = (found === undefined ? parsed.packages : [found.arg]).flatMap(
    (arg) => problems.attempt(() => loadPackages(loader, arg)) ?? [],
  );
  const { instance: files, data = [] } = problems.attempt(() => loadFiles(loader, parsed.files, options.stdin)) ?? {};
  problems.throwIfAny();

  if (packages.length > 1 && parsed.files.length > 0) {
    throw cueError("usage", `too many packages defined (${packages.length}) in combination with files`);
  }
  if (packageName && files?.name && files.name !== packageName) {
    throw cueError("usage", `"package" flag clashes with existing package name (${packageName} vs ${files.name})`);
  }
  loader.injectTags(files === undefined ? packages : [...packages, files]);
  return { loader, packages, files, data };
}

function checkSchemaFlag(hasPackages: boolean, hasFiles: boolean, hasData: boolean, placement: Placement): void {
  if (!hasData && hasFiles) throw cueError("usage", "-d/--schema flag requires non-CUE input files");
  if (hasData && placement.isActive) throw cueError("usage", 'cannot combine --schema flag with flag "path" or "list"');
  if (!hasPackages && !hasFiles) throw cueError("usage", "-d/--schema flag specified without a schema");
}

/** `cue` is a package or CUE files, and perhaps further CUE files. The first goes last, as a `for` can show. */
export function unifyInputs(cue: readonly Value[], documents: readonly Value[], library: Library): Value {
  return unifyAll([...cue.slice(1), ...documents, ...cue.slice(0, 1)], library, cue[0]);
}

/** The result belongs to the package of `owner`. With no values, it is an empty struct. */
export function unifyAll(values: readonly Value[], library: Library, owner: Value | undefined = values[0]): Value {
  if (owner !== undefined) return values.length === 1 ? owner : unifyValues(values, owner);
  return buildInstance({ id: "_", name: "", files: [], imports: new Map(), injections: new Map() }, library);
}
