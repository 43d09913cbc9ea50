/** What `export` prints for its inputs. */
import { CueError, cueError } from "../diagnostic/error.js";
import { documentSeparator, type EncodeOptions, encodeChunks, type Format } from "../encoding/index.js";
import { type FileType, fileType, type Inputs, mapAll, splitQualifier } from "../load/index.js";
import type { Value } from "../value/index.js";

export interface Destination {
  /** Absent for standard output. */
  readonly file: string | undefined;
  readonly encoding: FileType["encoding"];
}

export interface ExportOptions extends EncodeOptions {
  /** Each is evaluated within each input. The default is the whole of it. */
  readonly expressions?: readonly string[] | undefined;
}

/** What `--out` and `--outfile` say together. `standard` is the encoding if neither names one. */
export function parseDestination(
  out: string | undefined,
  outfile: string | undefined,
  standard: FileType["encoding"],
): Destination {
  const [qualifier, name] = splitQualifier(outfile || "-");
  if (name === "") throw cueError("usage", `empty file name in "${outfile}"`);
  const { encoding } = fileType(name, [qualifier, out].filter(Boolean).join("+"), standard);
  return { file: name === "-" ? undefined : name, encoding };
}

/** The output in pieces: a document for each input and expression, and what separates them. */
export function exportInputs(inputs: Inputs, format: Format, options: ExportOptions = {}): (string | Uint8Array)[] {
  const documents = mapSelected(inputs, options.expressions ?? [], (value) => encodeValue(value, format, options));
  const separator = documentSeparator(format);
  return documents.flatMap((chunks, index) => (index === 0 || separator === "" ? chunks : [separator, ...chunks]));
}

/** Maps each expression within each input, or each whole input if there is no expression. */
export function mapSelected<T>(inputs: Inputs, expressions: readonly string[], step: (value: Value) => T): T[] {
  const mapInput = (whole: Value): T[] => {
    if (expressions.every((text) => text === "")) return [step(inputs.place(whole))];
    return mapAll(expressions, (text) => step(inputs.place(inputs.evaluate(whole, text, "--expression"))));
  };
  return inputs.mapValues(mapInput).flat();
}

function encodeValue(value: Value, format: Format, options: EncodeOptions): Uint8Array[] {
  const data = value.toData(format);
  try {
    return encodeChunks(format, data, options);
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    // An encoder sees only data, so it knows neither where the value is nor what it is called.
    const positions = value.position === undefined ? [] : [value.position];
    throw new CueError(error.diagnostics.map((each) => ({ ...each, path: [...value.path, ...each.path], positions })));
  }
}
