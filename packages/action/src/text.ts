import { isUtf8 } from "node:buffer";
import type { Data } from "@cuekit/core/data/data.js";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import { encodeJson } from "@cuekit/core/encoding/json/encode.js";

export function compactJson(data: Data): string {
  return encodeJson(data, { compact: true }).trimEnd();
}

/** Undefined for bytes that are not UTF-8. */
export function textOf(bytes: Uint8Array): string | undefined {
  return isUtf8(bytes) ? decodeUtf8(bytes) : undefined;
}
