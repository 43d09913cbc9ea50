/** Diagnostics as bundlers show them. */
import { statSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import { slashPath } from "@cuekit/core/load/host.js";

const MOST_DIAGNOSTICS = 20;
const WIDEST_LINE = 200;

export function describe(diagnostics: readonly Diagnostic[], root: string): string {
  const lines = diagnostics.slice(0, MOST_DIAGNOSTICS).flatMap((diagnostic) => [
    headline(diagnostic),
    ...diagnostic.positions.map(({ file, line, column }) => {
      return `    ${path.isAbsolute(file) ? slashPath(path, root, file) : file}:${line}:${column}`;
    }),
    ...(diagnostic.hint === undefined ? [] : [`    hint: ${diagnostic.hint}`]),
  ]);
  if (diagnostics.length > MOST_DIAGNOSTICS) lines.push(`and ${diagnostics.length - MOST_DIAGNOSTICS} more`);
  return lines.join("\n");
}

/** A conflict has several places. The one to show is in the file that was saved last. */
export function placeToShow({ positions }: Diagnostic): Position | undefined {
  const savedAt = ({ file }: Position): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return positions.filter(({ file }) => path.isAbsolute(file)).sort((a, b) => savedAt(b) - savedAt(a))[0];
}

/** An error without a stack trace, and with the fields that Vite's overlay and Rollup show. */
export function buildError(diagnostics: readonly Diagnostic[], root: string): Error {
  const error = plainError(describe(diagnostics, root));
  const place = diagnostics.map(placeToShow).find((each) => each !== undefined);
  if (place === undefined) return error;
  const { file, line, column } = place;
  const frame = frameOf(place);
  // Without `pluginCode`, Vite would send the whole file along, and it may hold a secret.
  return Object.assign(error, { id: file, loc: { file, line, column: column - 1 }, frame, pluginCode: frame });
}

export function plainError(message: string): Error {
  return Object.assign(new Error(message), { stack: message });
}

function frameOf({ line, column, lineText }: Position): string {
  if (lineText === "") return `${line} |`;
  const start = column > WIDEST_LINE ? column - WIDEST_LINE / 2 : 0;
  const shown = (end: number): string => lineText.slice(start, end).replaceAll("\t", "  ");
  const margin = " ".repeat(String(line).length);
  return `${line} | ${shown(start + WIDEST_LINE)}\n${margin} | ${" ".repeat(shown(column - 1).length)}^`;
}
