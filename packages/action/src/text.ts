import { isUtf8 } from "node:buffer";
import type { Data } from "@cuekit/core/data/data.js";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import { encodeJson } from "@cuekit/core/encoding/json/encode.js";

export function compactJson(data: Data): string {
  return encodeJson(data, { compact: true }).trimEnd();
}

/** Undefined for bytes that are not UTF-8. */
export function textOf(bytes: Uint8Array): string | undefined {
  return isUtf8(bytes) ? decodeUtf8(bytes) : undefined;
}

export function lineOf(file: string, line: number): Position {
  return { file, line, column: 1, lineText: "" };
}

/** The first line of a file that is not as wanted, or its last if it only lacks some. */
export function firstDifference(file: string, text: string, wanted: string): Position {
  const [lines, wantedLines] = [text.split(/(?<=\n)/), wanted.split(/(?<=\n)/)];
  const index = lines.findIndex((line, at) => line !== wantedLines[at]);
  return lineOf(file, index < 0 ? lines.length : index + 1);
}
