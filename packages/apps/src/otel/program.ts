import { type Data, DataStruct, type Document } from "@cuekit/core/data/data.js";
import { CueError, cueError } from "@cuekit/core/diagnostic/error.js";
import type { Source } from "@cuekit/core/diagnostic/source.js";
import { errorAt } from "@cuekit/core/render/content.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { field, identifier } from "@cuekit/core/syntax/build.js";
import { parseFile } from "@cuekit/core/syntax/index.js";
import { buildInstance, type Instance, type Value, valueOfDocument } from "@cuekit/core/value/index.js";
import { allResourceKeys, batchOf, isResourceKey, type ResourceKey, resourcesOf } from "./batch.js";

/** A CUE program from `in` to `out`. */
export class Program {
  private readonly instance: Instance;
  private readonly runsOnWholeBatch: boolean;

  /** Throws if the text does not compile. */
  constructor(source: Source, runsOnWholeBatch: boolean) {
    const parsed = parseFile(source);
    const file = { ...parsed, declarations: [...parsed.declarations, field(identifier("in"), identifier("_"))] };
    this.instance = { id: "_", name: "", files: [file], imports: new Map(), injections: new Map() };
    this.runsOnWholeBatch = runsOnWholeBatch;
    buildInstance(this.instance, standardLibrary);
  }

  /** The batch that a batch becomes. With `expected`, it must be of that signal. */
  transform(document: Document, expected?: ResourceKey): DataStruct {
    const batch = readBatch(document, expected);
    if (batch === undefined) return new DataStruct([], []);
    const { key, resources } = batch;
    const run = (some: readonly Data[]): readonly Data[] => this.run(key, { ...document, data: inputOf(key, some) });
    if (this.runsOnWholeBatch) return batchOf(key, resources.length === 0 ? [] : run(resources));
    return batchOf(
      key,
      resources.flatMap((resource, index) => namingResource(index, () => run([resource]))),
    );
  }

  private run(key: ResourceKey, input: Document): readonly Data[] {
    // The compiled form is kept. The nodes are new, so that runs share nothing.
    const value = buildInstance(this.instance, standardLibrary).unify(valueOfDocument(input));
    value.lookup(["in"]).validate({ concrete: true });
    return resultOf(value.lookup(["out"]), key);
  }
}

function inputOf(key: ResourceKey, resources: readonly Data[]): DataStruct {
  return new DataStruct(["in"], [batchOf(key, resources)]);
}

/** Undefined for `{}`, which is the empty batch of every signal. Unknown keys beside a signal's are ignored, as OTLP asks. */
function readBatch(
  document: Document,
  expected: ResourceKey | undefined,
): { key: ResourceKey; resources: readonly Data[] } | undefined {
  const { data } = document;
  const refuse = (reason: string): never => {
    throw cueError("invalid", `not an OTLP batch: ${reason}`, document.offset < 0 ? undefined : document);
  };
  if (!(data instanceof DataStruct)) return refuse("it must be an object");
  if (data.keys.length === 0) return undefined;
  const [key, other] = data.keys.filter(isResourceKey);
  if (key === undefined) return refuse(`it has none of ${allResourceKeys.join(", ")}`);
  if (other !== undefined) refuse(`it has both ${key} and ${other}`);
  if (key !== (expected ?? key)) refuse(`it has ${key} in place of ${expected}`);
  return { key, resources: resourcesOf(data, key) ?? refuse(`${key} must be a list of objects`) };
}

function resultOf(out: Value, key: ResourceKey): readonly Data[] {
  const data = out.toData();
  const refuse = (reason: string): never => {
    throw errorAt(out, "invalid", reason);
  };
  if (!(data instanceof DataStruct)) return refuse(`must be a struct that holds ${key}`);
  // A misspelt key would drop everything in silence.
  const stray = data.keys.find((each) => each !== key);
  if (stray !== undefined) refuse(`has ${stray}, but the batch is one of ${key}`);
  return resourcesOf(data, key) ?? refuse(`${key} must be a list of structs`);
}

function namingResource<T>(index: number, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    throw new CueError(error.diagnostics.map((each) => ({ ...each, message: `${each.message} (resource ${index})` })));
  }
}
