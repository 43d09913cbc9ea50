/** Diagnostics as the command prints them. */
import path from "node:path";
import { type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import { type Io, isTerminal, usesColour } from "./io.js";

const MOST_ERRORS = 100;
const MOST_POSITIONS = 20;
const MOST_EXCERPTS = 3;
const EXCERPT_WIDTH = 100;

type Paint = (style: keyof typeof styles, text: string) => string;

const styles = { error: "1;31", place: "36", faint: "2", hint: "33" } as const;

export function formatDiagnostics(diagnostics: readonly Diagnostic[], io: Io, showsAll = false): string {
  const isColoured = usesColour(io.stderr, io.env);
  const paint: Paint = (style, text) => (isColoured ? `\x1b[${styles[style]}m${text}\x1b[0m` : text);
  const excerpts = isColoured || isTerminal(io.stderr) ? MOST_EXCERPTS : 0;
  const shown = showsAll ? diagnostics : diagnostics.slice(0, MOST_ERRORS);
  const lines = shown.flatMap((diagnostic) => [
    paint("error", printable(headline(diagnostic))) + (diagnostic.positions.length > 0 ? ":" : ""),
    ...diagnostic.positions
      .slice(0, showsAll ? undefined : MOST_POSITIONS)
      .flatMap((position, index) => [
        `    ${paint("place", printable(`${relative(position.file, io.cwd)}:${position.line}:${position.column}`))}`,
        ...(index < excerpts && position.lineText !== "" ? excerpt(position, paint) : []),
      ]),
    ...(diagnostic.hint === undefined ? [] : [`    ${paint("hint", "hint:")} ${printable(diagnostic.hint)}`]),
  ]);
  if (shown.length < diagnostics.length)
    lines.push(`and ${diagnostics.length - shown.length} more errors; -E prints them all`);
  return `${lines.join("\n")}\n`;
}

function relative(file: string, cwd: string): string {
  if (!path.isAbsolute(file)) return file;
  const name = path.relative(cwd, file);
  return name.startsWith("..") || path.isAbsolute(name) ? name : `.${path.sep}${name}`;
}

/** Text from a file must not be able to command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function excerpt({ line, column, lineText }: Position, paint: Paint): string[] {
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const show = (end: number): string => printable(lineText.slice(start, end)).replaceAll("\t", "  ");
  const margin = String(line).padStart(8);
  return [
    `${paint("faint", `${margin} │`)} ${show(start + EXCERPT_WIDTH)}`,
    `${paint("faint", `${" ".repeat(margin.length)} │`)} ${" ".repeat(show(column - 1).length)}${paint("error", "^")}`,
  ];
}
