import { isUtf8 } from "node:buffer";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import type { Comparison } from "./local-disk.js";

/** Finding the shortest diff takes time that grows with the square of its length. */
const MOST_EDITS = 2000;

/** A unified diff from what is on the disk to what is planned. */
export async function describeDrift({ file, before }: Comparison): Promise<string> {
  const old = before?.content ?? new Uint8Array();
  const lines = [`--- ${before === undefined ? "/dev/null" : file.path}`, `+++ ${file.path}`];
  if (before !== undefined && file.mode !== undefined && file.mode !== before.mode) {
    lines.unshift(`old mode ${octal(before.mode)}`, `new mode ${octal(file.mode)}`);
  }
  if (Buffer.compare(old, file.content) !== 0) lines.push(...(await hunks(old, file.content)));
  return `${lines.join("\n")}\n`;
}

async function hunks(old: Uint8Array, planned: Uint8Array): Promise<string[]> {
  if ([old, planned].some((bytes) => bytes.includes(0) || !isUtf8(bytes))) return ["binary contents differ"];
  const { structuredPatch } = await import("diff");
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = structuredPatch("", "", decodeUtf8(old), decodeUtf8(planned), "", "", options);
  if (patch === undefined) return [`more than ${MOST_EDITS} lines differ`];
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
}

function octal(mode: number): string {
  return mode.toString(8).padStart(4, "0");
}
