/** `cuekit/otel`: rewrites OpenTelemetry traces, metrics and logs with a CUE program. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { decodeJson } from "@cuekit/core/encoding/json/decode.js";
import { encodeJson } from "@cuekit/core/encoding/json/encode.js";
import { fromPlain, toJsonData, toPlain } from "@cuekit/core/value/index.js";
import { Program } from "./program.js";

export interface TransformOptions {
  /** CUE text that computes `out` from `in`. */
  readonly program: string;
  /** Runs the program once on the whole batch, and not once for each resource. */
  readonly wholeBatch?: boolean | undefined;
}

/** A batch in OTLP/JSON. It has the list of one signal, or none if it is empty. */
export interface Batch {
  resourceSpans?: unknown[];
  resourceMetrics?: unknown[];
  resourceLogs?: unknown[];
}

/** From a batch to a new one of the same signal. It fails as a whole, with a `CueError`. */
export interface Transform {
  /** Integers beyond 2^53 come out as decimal strings and bytes in base64, so the result is fit for `JSON.stringify`. */
  (batch: Batch): Batch;
  /** JSON text keeps the digits that `JSON.parse` would round. */
  (batch: string): string;
}

/** Throws a `CueError` if the program does not compile. */
export function createTransform({ program, wholeBatch = false }: TransformOptions): Transform {
  if (typeof program !== "string") throw cueError("usage", "program must be CUE text");
  const compiled = new Program(new Source("<program>", program), wholeBatch);

  function transform(batch: Batch): Batch;
  function transform(batch: string): string;
  function transform(batch: Batch | string): Batch | string {
    if (typeof batch === "string") {
      return encodeJson(compiled.transform(decodeJson(new Source("<batch>", batch))), { compact: true });
    }
    const document = { data: fromPlain(batch), source: new Source("<batch>", ""), offset: -1, repeatsKeys: false };
    return toJsonData(toPlain(compiled.transform(document)), String) as Batch;
  }
  return transform;
}
