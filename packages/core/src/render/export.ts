/** What `export` prints for its inputs. */
import { CueError, cueError } from "../diagnostic/error.js";
import { documentSeparator, type EncodeOptions, encode, type Format } from "../encoding/index.js";
import { type FileType, fileType, type Inputs, mapAll, splitQualifier } from "../load/index.js";
import { exportData, type Value } from "../value/index.js";

export interface Destination {
  /** Absent for standard output. */
  readonly file: string | undefined;
  readonly encoding: FileType["encoding"];
}

export interface ExportOptions extends EncodeOptions {
  /** Each is evaluated within each input. The default is the whole of it. */
  readonly expressions?: readonly string[] | undefined;
}

/** What `--out` and `--outfile` say together. */
export function parseDestination(out: string | undefined, outfile: string | undefined): Destination {
  const [qualifier, name] = splitQualifier(outfile || "-");
  if (name === "") throw cueError("usage", `empty file name in "${outfile}"`);
  const { encoding } = fileType(name, [qualifier, out].filter(Boolean).join("+"), "json");
  return { file: name === "-" ? undefined : name, encoding };
}

/** The output in pieces: a document for each input and expression, and what separates them. */
export function exportInputs(inputs: Inputs, format: Format, options: ExportOptions = {}): (string | Uint8Array)[] {
  const { expressions = [] } = options;
  const exportAll = (build: () => Value): (string | Uint8Array)[] => {
    const whole = build();
    const emit = (value: Value): string | Uint8Array => encodeValue(inputs.place(value), format, options);
    if (expressions.length === 0) return [emit(whole)];
    return mapAll(expressions, (text) => emit(inputs.evaluate(whole, text, "--expression")));
  };
  const documents = inputs.tags.explaining(() => mapAll(inputs.values, exportAll)).flat();
  const separator = documentSeparator(format);
  return documents.flatMap((document, index) => (index === 0 || separator === "" ? [document] : [separator, document]));
}

function encodeValue(value: Value, format: Format, options: EncodeOptions): string | Uint8Array {
  const data = exportData(value);
  try {
    return encode(format, data, options);
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    // An encoder sees only data, so it knows neither where the value is nor what it is called.
    const positions = value.position === undefined ? [] : [value.position];
    throw new CueError(error.diagnostics.map((each) => ({ ...each, path: [...value.path, ...each.path], positions })));
  }
}
