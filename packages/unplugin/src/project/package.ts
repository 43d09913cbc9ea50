import type { Data } from "@cuekit/core/data/data.js";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import type { Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { Problems } from "@cuekit/core/load/index.js";
import { withModules } from "@cuekit/core/registry/index.js";
import { CueSession } from "@cuekit/core/render/engine/index.js";
import {
  contentOf,
  dataOf,
  type Evaluation,
  evaluateRequest,
  formatOf,
  type ValueRequest,
} from "@cuekit/core/render/index.js";
import { documentsOf } from "@cuekit/core/render/request.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { parseExpression } from "@cuekit/core/syntax/index.js";
import { evaluateExpression, type Instance } from "@cuekit/core/value/index.js";
import { spawnCue } from "@cuekit/provision/spawn-cue.js";
import { generateDeclarations } from "@cuekit/tools/typegen/declarations.js";
import { definitionsOf } from "@cuekit/tools/typegen/names.js";
import type { Validator } from "../emit/validators.js";
import { Slicer } from "../slice/slicer.js";
import type { Import } from "./import.js";
import { marksSecrets, refuseSecrets, SECRET } from "./secrets.js";
import type { Sources } from "./sources.js";
import { chooseTags, type ProjectTag, spellTags, type TagChoice } from "./tags.js";

type Part = Pick<Import, "expression" | "serialize">;

function once<T>(compute: () => T): () => T {
  let result: { readonly value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** A package, or a file that stands alone, under one set of tags. All its imports share this one evaluation. */
export class Package {
  readonly sources: Sources;
  private readonly request: ValueRequest;
  private readonly projectTags: readonly ProjectTag[];

  constructor(sources: Sources, request: ValueRequest, projectTags: readonly ProjectTag[]) {
    this.sources = sources;
    this.request = request;
    this.projectTags = projectTags;
  }

  readonly tagChoice: () => TagChoice = once(() => chooseTags(this.sources.disk, this.request, this.projectTags));

  readonly evaluation: () => Evaluation = once(() => this.evaluate(undefined));

  /** Fetches the modules that the package needs from registries. */
  readonly fetch: () => Promise<unknown> = once(() => withModules(this.sources.disk, this.evaluation));

  readonly hasSecrets: () => boolean = once(() => marksSecrets(this.sources.disk));

  readonly declarations: () => string = once(() => generateDeclarations(this.evaluation().root));

  readonly validators: () => readonly Validator[] = once(() => {
    const { root, instances } = this.evaluation();
    const values = documentsOf(this.request.values).map(({ data }) => data);
    const slicer = new Slicer(instances[0] as Instance, root, values, standardLibrary);
    return definitionsOf(root).map(({ field, exportName }) => ({ exportName, slice: slicer.slice(field.name) }));
  });

  private evaluate(expression: string | undefined): Evaluation {
    const request = { ...this.request, tags: this.tagChoice().tags, expression };
    return evaluateRequest(this.sources.disk, standardLibrary, request);
  }

  /** The value that an import stands for. What a format cannot hold is added to `warnings`. */
  data({ expression, serialize }: Part, isPublic: boolean, warnings: Diagnostic[]): Data {
    const evaluation = this.evaluation();
    const source = expression === undefined ? undefined : new Source("expression", expression);
    const value =
      source === undefined
        ? evaluation.root
        : evaluateExpression(evaluation.root, source, standardLibrary, parseExpression(source, evaluation));
    const data = dataOf({ ...evaluation, value });
    if (isPublic && this.hasSecrets()) refuseSecrets(() => this.evaluate(expression));
    if (serialize === undefined || data instanceof Uint8Array) return data;
    return decodeUtf8(contentOf(data, serialize, value, warnings));
  }

  /** The same from the official program, which can do without our own evaluation. */
  async dataFromCue({ expression, serialize }: Part, isPublic: boolean): Promise<Data> {
    const { disk } = this.sources;
    const tags = new Problems().attempt(this.tagChoice)?.tags ?? [
      ...spellTags(this.projectTags),
      ...(this.request.tags ?? []),
    ];
    const session = new CueSession(disk, spawnCue, { ...this.request, tags, expression });
    const data = await session.dataWithBytes().finally(() => session.audit(standardLibrary, isPublic ? [SECRET] : []));
    if (serialize === undefined || data instanceof Uint8Array) return data;
    return decodeUtf8(await session.export(formatOf(data, serialize)));
  }
}
