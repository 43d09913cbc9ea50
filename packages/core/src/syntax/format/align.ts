import { countCharacters } from "../../data/text.js";

/** A line of output, in cells that are aligned with those of the lines around it. */
export interface Row {
  /** Levels of indentation. Each takes up a column, as an empty cell would. */
  readonly indent: number;
  /** The last cell runs to the end of the line, and is in no column. */
  readonly cells: string[];
  /** Whether this line is not to be aligned with the one above. */
  readonly startsSection: boolean;
}

const tabWidth = 8;

/** Joins rows into text. A column is as wide as its widest cell, over the adjacent rows that all have one in it. */
export function align(rows: readonly Row[], indentWidth: number | undefined): string {
  const widths = columnWidths(rows, indentWidth);
  const lines = rows.map(({ indent, cells }, index) => {
    let line = "";
    for (const [column, { width }] of (widths[index] as Column[]).entries()) {
      if (column >= indent) line += pad(cells[column - indent] as string, width);
      else line += indentWidth === undefined ? "\t".repeat(Math.ceil(width / tabWidth)) : " ".repeat(width);
    }
    return line + cells.at(-1);
  });
  return lines.join("\n");
}

interface Column {
  width: number;
}

function columnWidths(rows: readonly Row[], minimum: number | undefined): Column[][] {
  let open: Column[] = [];
  return rows.map(({ indent, cells, startsSection }) => {
    const count = indent + cells.length - 1;
    open = open.slice(0, startsSection ? 0 : count);
    for (let index = 0; index < count; index++) {
      if (index === open.length) open.push({ width: index < indent ? (minimum ?? 1) : 1 });
      const column = open[index] as Column;
      if (index >= indent) column.width = Math.max(column.width, countCharacters(cells[index - indent] as string) + 1);
    }
    return open;
  });
}

function pad(cell: string, width: number): string {
  return cell + " ".repeat(width - countCharacters(cell));
}
