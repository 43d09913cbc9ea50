/** `--path`, `--list` and `--with-context`: where in the value each document goes. */
import { DataList, DataStruct, type Document } from "../data/data.js";
import { Origins } from "../data/origins.js";
import { cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import type { Library } from "../eval/builtin.js";
import { type Expression, type Field, parseExpression, parseFile, quoteString } from "../syntax/index.js";
import { buildInstance, evaluateExpression, nest, type Value, valueOfDocument } from "../value/index.js";
import { documentInjection } from "./documents.js";
import type { DataFile } from "./files.js";
import { blaming, mapAll, Problems } from "./problems.js";

export interface PlacementOptions {
  /** Each an expression, or labels such as `a: "b":`. */
  readonly path?: readonly string[] | undefined;
  readonly list?: boolean | undefined;
  readonly withContext?: boolean | undefined;
}

/** A label as CUE writes it, or an expression that computes one. */
type Step = string | { readonly expression: Expression; readonly source: Source };

export class Placement {
  private readonly steps: readonly Step[];
  private readonly options: PlacementOptions;
  private readonly library: Library;

  constructor(options: PlacementOptions, library: Library) {
    this.steps = (options.path ?? []).filter(Boolean).flatMap(parseSteps);
    this.options = options;
    this.library = library;
    if (options.withContext && !this.isActive) {
      throw cueError("usage", 'flag "with-context" must be used with at least one of flag "path" or "list"');
    }
  }

  get hasPath(): boolean {
    return this.steps.length > 0;
  }

  get isActive(): boolean {
    return this.hasPath || this.options.list === true;
  }

  /** The labels of each document of a file, as CUE writes them. */
  labelsOf(file: DataFile): string[][] {
    return mapAll([...file.documents.keys()], (index) => this.labelsAt(file, index));
  }

  labelsAt({ path, documents }: DataFile, index: number): string[] {
    const document = documents[index] as Document;
    const keys = ["data", "filename", "index", "recordCount"];
    const context = new DataStruct(keys, [document.data, path, index, documents.length]);
    const scope = (): Value => valueOfDocument(this.options.withContext ? { ...document, data: context } : document);
    return blaming(document, "", () => this.labelsIn(scope));
  }

  /** The documents of a file, each at its path. */
  placeFile(dataFile: DataFile): Value {
    const { documents, path } = dataFile;
    if (this.options.list && (!this.hasPath || documents.length === 0))
      return valueOfDocument(listDocument(documents, path));
    const groups = new Map<string, Document[]>();
    for (const [index, labels] of this.labelsOf(dataFile).entries()) {
      const key = labels.join(": ");
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(documents[index] as Document);
    }
    // A file of fields such as `a: #b: _`, since a label may be hidden or a definition.
    const file = parseFile(new Source("--path", [...groups.keys()].map((key) => `${key}: _ @placed()\n`).join("")));
    const contents = [...groups.values()].map((group) =>
      this.options.list ? [listDocument(group, path)] : group.map(documentInjection),
    );
    const injections = new Map(file.attributedFields.map((field, index) => [field, contents[index] ?? []]));
    return buildInstance({ id: "_", name: "", files: [file], imports: new Map(), injections }, this.library);
  }

  /** Puts a CUE value at the path. */
  placeValue(value: Value): Value {
    if (!this.hasPath) return value;
    const path = this.labelsIn(() => value).join(": ");
    return evaluateExpression(nest(["value"], value), new Source("--path", `{${path}: value}`), this.library);
  }

  private labelsIn(scope: () => Value): string[] {
    return this.steps.map((step) => {
      if (typeof step === "string") return step;
      const { expression, source } = step;
      const text = source.text.slice(expression.start, expression.end);
      if (isLatticeOperation(expression)) throw cueError("usage", `expression is not a valid label: ${text}`);
      const label = blaming({ source, offset: expression.start }, "error evaluating label: ", () => {
        const value = evaluateExpression(scope(), source, this.library, expression);
        const data = value.decode();
        // A default does not count.
        return value.isConcrete ? data : undefined;
      });
      if (typeof label === "string") return quoteString(label);
      throw cueError(
        "usage",
        `error evaluating label ${text}: not a concrete string`,
        undefined,
        `write "\\(${text})" to make it one`,
      );
    });
  }
}

function isLatticeOperation(node: Expression): boolean {
  if (node.kind === "Parenthesized") return isLatticeOperation(node.expression);
  return node.kind === "Binary" && (node.operator === "|" || node.operator === "&");
}

/** All the documents of a file as one list. */
function listDocument(documents: readonly Document[], path: string): Document {
  const source = documents[0]?.source ?? new Source(path, "");
  const offsets = documents.map(({ offset }) => offset);
  const at = { source, offset: offsets[0] ?? 0 };
  const origins = new Origins(source);
  const items = documents.map(({ data }) => data);
  return {
    ...at,
    data: new DataList(items, origins, origins.add(at.offset, offsets)),
    repeatsKeys: documents.some((each) => each.repeatsKeys),
  };
}

function parseSteps(text: string): Step[] {
  const source = new Source("--path", text);
  const labels = new Source("--path", `${text}_`);
  const [first] = text.includes(":") ? (new Problems().attempt(() => parseFile(labels))?.declarations ?? []) : [];
  if (first?.kind !== "Field") return [{ expression: parseExpression(source), source }];

  const steps: Step[] = [];
  for (let field: Field | undefined = first; field !== undefined; field = innerField(field)) {
    const { label } = field;
    if (label.kind === "Pattern") throw cueError("usage", `error evaluating label ${text}: a pattern is not a label`);
    if (label.kind === "Identifier") steps.push(/^[#_]/.test(label.name) ? label.name : quoteString(label.name));
    else steps.push(label.kind === "Literal" ? quoteString(label.value) : { expression: label, source: labels });
  }
  return steps;
}

function innerField({ value }: Field): Field | undefined {
  const inner = value.kind === "Struct" ? value.declarations[0] : undefined;
  return inner?.kind === "Field" ? inner : undefined;
}
