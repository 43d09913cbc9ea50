import { appendFileSync } from "node:fs";
import { byteLength } from "@cuekit/core/data/text.js";

/** Above 1 MiB the runner drops the whole summary. */
const MOST_BYTES = 1_000_000;

type Table = "Errors" | "Warnings" | "Files";

/** The job summary. It is all HTML blocks with no blank line inside, so that nothing in it is read as Markdown. */
export class Summary {
  private readonly notes: string[] = [];
  private readonly rows: Record<Table, string[]> = { Errors: [], Warnings: [], Files: [] };
  private readonly diffs: string[] = [];

  addNote(text: string): void {
    this.notes.push(`<p>${escaped(text)}</p>\n\n`);
  }

  addRow(table: Table, place: string, text: string): void {
    this.rows[table].push(`<tr><td><code>${escaped(place)}</code></td><td>${escaped(text)}</td></tr>\n`);
  }

  addDiff(text: string): void {
    this.diffs.push(`<pre lang="diff"><code>${escaped(text)}</code></pre>\n\n`);
  }

  write(file: string): void {
    let room = MOST_BYTES;
    let omitted = 0;
    const fits = (part: string): boolean => {
      const size = byteLength(part);
      const hasRoom = size <= room;
      if (hasRoom) room -= size;
      else omitted++;
      return hasRoom;
    };
    const fitting = (parts: readonly string[]): string => parts.filter(fits).join("");
    const tables = Object.entries(this.rows)
      .filter(([, rows]) => rows.length > 0)
      .map(([title, rows]) => `<h3>${title}</h3>\n<table>\n${fitting(rows)}</table>\n\n`);
    const text = [...this.notes, ...tables, fitting(this.diffs)].join("");
    appendFileSync(file, omitted === 0 ? text : `${text}<p>The log has ${omitted} more, which do not fit here.</p>\n`);
  }
}

const entities: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  "\r": "&#13;",
  "\n": "&#10;",
};

function escaped(text: string): string {
  return text.replace(/[&<>\r\n]/g, (character) => entities[character] as string);
}
