import { describeKinds, Kind } from "../../data/kind.js";
import { countCharacters } from "../../data/text.js";
import { fn, kindsOf, type LibraryPackage, listOf, type Operand, param } from "../../eval/library.js";
import { fail, join, TextBuilder } from "../support/guards.js";
import { textWithStrays, withoutStrays } from "../support/stray-bytes.js";

/** The byte 0xFF. Between two of them, tabs and line breaks are plain text. */
const ESCAPE = "\udcff";
const CELL = /((?:[^\t\v\n\f\udcff]+|\udcff[^\udcff]*\udcff?)*)([\t\v\n\f]|$)/guy;

interface Line {
  /** The last cell belongs to no column. */
  readonly cells: string[];
  /** Of each column, and shared by the lines that it runs through. */
  columns: { width: number }[];
  end: string;
}

function widthOf(cell: string): number {
  const escapes = cell.split(ESCAPE).length - 1;
  return countCharacters(cell) - escapes - (escapes % 2);
}

function linesOf(text: string): Line[] {
  const lines: Line[] = [{ cells: [], columns: [], end: "" }];
  for (const [, cell = "", end = ""] of text.matchAll(CELL)) {
    const line = lines.at(-1) as Line;
    if (cell !== "" || end !== "") line.cells.push(cell);
    if (end !== "\n" && end !== "\f") continue;
    line.end = end;
    lines.push({ cells: [], columns: [], end: "" });
  }
  return lines;
}

function align(text: string): string {
  const lines = linesOf(text);
  let above: Line["columns"] = [];
  for (const line of lines) {
    line.columns = line.cells.slice(0, -1).map((cell, index) => {
      const column = above[index] ?? { width: 0 };
      column.width = Math.max(column.width, widthOf(cell) + 1);
      return column;
    });
    above = line.end === "\f" ? [] : line.columns;
  }
  const result = new TextBuilder();
  for (const { cells, columns, end } of lines) {
    for (const [index, cell] of cells.entries()) {
      const column = columns[index];
      result.add(column === undefined ? cell : cell + " ".repeat(column.width - widthOf(cell)));
    }
    if (end !== "") result.add("\n");
  }
  return withoutStrays(result.text);
}

function textOf(data: Operand): string {
  const kinds = kindsOf(data);
  if ((kinds & param.bytes.kinds) !== 0) return textWithStrays(param.bytes.convert(data));
  if (kinds !== Kind.List) fail(`unsupported type ${describeKinds(kinds)}`);
  const lines = listOf(param.bytes).convert(data);
  return join(
    lines.map((line) => `${textWithStrays(line)}\n`),
    "",
  );
}

export default function tabwriter(): LibraryPackage {
  return { members: { Write: fn([param.value], Kind.String, (data) => align(textOf(data))) } };
}
