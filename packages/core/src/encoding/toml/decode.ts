import type { Document } from "../../data/data.js";
import type { Source } from "../../diagnostic/source.js";
import { Reader } from "../reader.js";
import { type Entry, type Table, toData } from "./table.js";
import { describeNext, readScalar, readSimpleKey } from "./values.js";

/** A header, or an assignment that starts a line. */
export interface Statement {
  readonly isHeader: boolean;
  readonly keys: readonly string[];
}

interface Key {
  readonly names: readonly string[];
  readonly offset: number;
}

/**
 * Reads a TOML text. As in `cue`, a table may be added to from anywhere, so long as no key is defined twice.
 * If `statements` is given, those of the text are added to it.
 */
export function decodeToml(source: Source, statements?: Statement[]): Document {
  const reader = new TomlReader(source);
  const data = reader.guard(() => {
    const value = reader.document(statements);
    return toData({ keyOffset: 0, offset: 0, value, definition: "table" }, reader);
  });
  return { data, source, offset: 0, repeatsKeys: false };
}

class TomlReader extends Reader {
  document(statements: Statement[] | undefined): Table {
    const root: Table = new Map();
    let table = root;
    for (this.skipLines(); this.offset < this.text.length; this.skipLines()) {
      const opener = this.take(/\[\[?/y);
      const key = this.key();
      statements?.push({ isHeader: opener !== "", keys: key.names });
      if (opener === "") this.assign(table, key);
      else table = this.header(root, key, opener === "[[");
      this.skipComment();
      if (this.offset < this.text.length && this.take(/\r?\n/y) === "") this.expected("newline");
    }
    return root;
  }

  private expected(what: string): never {
    return this.fail(`expected ${what} but got ${describeNext(this)}`);
  }

  private accept(text: string): boolean {
    if (!this.text.startsWith(text, this.offset)) return false;
    this.offset += text.length;
    return true;
  }

  private skipSpaces(): void {
    while (this.text[this.offset] === " " || this.text[this.offset] === "\t") this.offset++;
  }

  private skipComment(): void {
    this.skipSpaces();
    if (this.text[this.offset] === "#") this.take(/#[\t -~\x80-\uffff]*/y);
  }

  private skipLines(): void {
    do this.skipComment();
    while (this.accept("\n") || this.accept("\r\n"));
  }

  private key(): Key {
    this.skipSpaces();
    const { offset } = this;
    const names: string[] = [];
    do {
      this.skipSpaces();
      names.push(readSimpleKey(this));
      this.skipSpaces();
    } while (this.accept("."));
    return { names, offset };
  }

  /** Finds or makes the table that holds the last name of a key. A header leads through the last table of an array. */
  private parentOf(start: Table, key: Key, isHeader: boolean): Table {
    let table = start;
    for (const name of key.names.slice(0, -1)) {
      this.descend();
      let entry = table.get(name) ?? this.add(table, name, key, new Map());
      if (isHeader && entry.definition === "table array") {
        this.descend();
        entry = (entry.value as Entry[]).at(-1) as Entry;
      }
      table = this.tableOf(entry, key);
    }
    return table;
  }

  private add(table: Table, name: string, key: Key, value: Entry["value"], offset: number = key.offset): Entry {
    this.spend(table.size);
    const entry: Entry = { keyOffset: key.offset, offset, value, definition: "implied" };
    table.set(name, entry);
    return entry;
  }

  private tableOf(entry: Entry, key: Key): Table {
    return entry.value instanceof Map ? entry.value : this.conflict(entry, key);
  }

  private conflict(entry: Entry, { names, offset }: Key): never {
    this.offset = offset;
    return this.failWithin(
      `conflicting values for ${names.join(".")}: a table, and a value that is not one`,
      entry.offset,
    );
  }

  /** The entry that a key is about to define, if it has been implied before. */
  private implied(parent: Table, key: Key): Entry | undefined {
    const entry = parent.get(key.names.at(-1) as string);
    if (entry === undefined || entry.definition === "implied") return entry;
    this.offset = key.offset;
    return this.failWithin(`duplicate key: ${key.names.join(".")}`, entry.keyOffset);
  }

  private header(root: Table, key: Key, isArray: boolean): Table {
    if (!this.accept(isArray ? "]]" : "]")) this.expected("character ]");
    this.depth = 0;
    const parent = this.parentOf(root, key, true);
    const name = key.names.at(-1) as string;
    this.descend();
    if (!isArray) {
      const entry = this.implied(parent, key) ?? this.add(parent, name, key, new Map());
      entry.definition = "table";
      return this.tableOf(entry, key);
    }
    const known = parent.get(name);
    if (known !== undefined && known.definition !== "table array")
      this.conflict(this.implied(parent, key) as Entry, key);
    const entry = known ?? this.add(parent, name, key, []);
    const table: Table = new Map();
    this.spend(0);
    entry.definition = "table array";
    (entry.value as Entry[]).push({ keyOffset: key.offset, offset: key.offset, value: table, definition: "table" });
    this.descend();
    return table;
  }

  private assign(table: Table, key: Key): void {
    if (!this.accept("=")) this.expected("character =");
    const { depth } = this;
    const parent = this.parentOf(table, key, false);
    const known = this.implied(parent, key);
    this.skipSpaces();
    const { offset } = this;
    const value = this.value(known?.value as Table | undefined);
    if (known !== undefined && value !== known.value) this.conflict(known, key);
    (known ?? this.add(parent, key.names.at(-1) as string, key, value, offset)).definition = "assignment";
    this.depth = depth;
  }

  /** An inline table adds to `implied`, if there is one. */
  private value(implied: Table | undefined): Entry["value"] {
    if (this.text[this.offset] !== "[" && this.text[this.offset] !== "{") return readScalar(this);
    this.descend();
    const value = this.text[this.offset++] === "[" ? this.array() : this.inlineTable(implied ?? new Map());
    this.depth--;
    return value;
  }

  private array(): Entry[] {
    const entries: Entry[] = [];
    for (this.skipLines(); !this.accept("]"); this.skipLines()) {
      const { offset } = this;
      this.spend(entries.length);
      entries.push({ keyOffset: offset, offset, value: this.value(undefined), definition: "assignment" });
      this.skipLines();
      if (!this.accept(",") && this.text[this.offset] !== "]") this.expected("character , or ]");
    }
    return entries;
  }

  private inlineTable(table: Table): Table {
    this.skipSpaces();
    if (this.accept("}")) return table;
    do {
      this.assign(table, this.key());
      this.skipSpaces();
    } while (this.accept(","));
    return this.accept("}") ? table : this.expected("character , or }");
  }
}
