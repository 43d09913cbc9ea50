import { type Atom, type Data, DataList, DataStruct } from "../../data/data.js";
import { compareStrings } from "../../data/text.js";
import { CueError, type Diagnostic } from "../../diagnostic/error.js";
import { compare, Decimal, formatNumber, type Num, parseNumber, toJsNumber } from "../../number/index.js";
import { quoteLabel } from "../../syntax/quote.js";
import { gatherText, type Output } from "../output.js";

export interface TomlOptions {
  /** Is told of each value that TOML cannot hold, and that is therefore left out or changed as `cue` would. */
  readonly onWarning?: ((warning: Diagnostic) => void) | undefined;
}

type Member = readonly [key: string, value: Data];

const shortEscapes = new Map(
  Object.entries({ "\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", '"': '"', "\\": "\\" }),
);

export function encodeToml(root: Data, options: TomlOptions = {}): string {
  return gatherText((output) => writeToml(output, root, options));
}

/** Keys are sorted, with the tables last. */
export function writeToml(output: Output, root: Data, options: TomlOptions): void {
  if (!(root instanceof DataStruct)) options.onWarning?.(problem([], "only a struct makes a valid TOML document"));
  new TomlWriter(output, options).topLevel(root);
}

class TomlWriter {
  private readonly output: Output;
  private readonly options: TomlOptions;
  /** The way to the value that is being written. */
  private readonly path: (string | number)[] = [];

  constructor(output: Output, options: TomlOptions) {
    this.output = output;
    this.options = options;
  }

  /** Only a struct makes a document. `cue` also writes a list, with each struct in it as a table without a name. */
  topLevel(data: Data): void {
    if (data instanceof DataStruct) this.table(data, "");
    else if (isTableArray(data)) this.tableArray(data, "");
    else if (data instanceof DataList) this.list(data, (item) => this.topLevel(item));
    else this.inline(data);
  }

  /** Writes what follows the header of a table, whose dotted name is `name`. */
  private table(table: DataStruct, name: string): void {
    const { output, path } = this;
    const members = this.members(table);
    const plain = members.filter(([, value]) => !isTable(value));
    for (const member of plain) {
      this.assignment(member);
      output.add("\n");
    }
    for (const [index, [key, value]] of members.filter(([, value]) => isTable(value)).entries()) {
      const inner = name === "" ? quoteKey(key) : `${name}.${quoteKey(key)}`;
      if (index > 0 || plain.length > 0) output.add("\n");
      path.push(key);
      if (value instanceof DataList) this.tableArray(value, inner);
      else {
        output.add(`[${inner}]\n`);
        this.table(value as DataStruct, inner);
      }
      path.pop();
    }
  }

  private tableArray({ items }: DataList, name: string): void {
    for (const [index, item] of items.entries()) {
      this.output.add(`${index === 0 ? "" : "\n"}[[${name}]]\n`);
      this.path.push(index);
      this.table(item as DataStruct, name);
      this.path.pop();
    }
  }

  private list({ items }: DataList, write: (item: Data) => void): void {
    this.output.add("[");
    for (const [index, item] of items.entries()) {
      if (index > 0) this.output.add(", ");
      this.path.push(index);
      write(item);
      this.path.pop();
    }
    this.output.add("]");
  }

  private inline(data: Data): void {
    const { output } = this;
    if (data instanceof DataList) this.list(data, (item) => this.inline(item));
    else if (data instanceof DataStruct) {
      output.add("{");
      for (const [index, member] of this.members(data).entries()) {
        if (index > 0) output.add(", ");
        this.assignment(member);
      }
      output.add("}");
    } else output.add(this.scalar(data));
  }

  private assignment([key, value]: Member): void {
    this.output.add(`${quoteKey(key)} = `);
    this.path.push(key);
    this.inline(value);
    this.path.pop();
  }

  private members({ keys, values }: DataStruct): Member[] {
    const members: Member[] = [];
    for (const [index, key] of keys.entries()) {
      if (values[index] === null) this.warn("TOML has no null, so the field is left out", key);
      else members.push([key, values[index] as Data]);
    }
    return members.sort(([a], [b]) => compareStrings(a, b));
  }

  private scalar(atom: Atom): string {
    if (typeof atom === "string") return quoteString(atom);
    if (typeof atom === "boolean") return String(atom);
    if (atom === null)
      throw new CueError([problem(this.path, "TOML cannot encode null: encoding a nil value is not supported")]);
    if (!(atom instanceof Uint8Array)) return this.number(atom);
    this.warn("TOML has no bytes, so they are written as a list of numbers");
    return `[${atom.join(", ")}]`;
  }

  private number(value: Num): string {
    const isFloat = value instanceof Decimal && !value.isInteger;
    const near = toJsNumber(value);
    const fits = isFloat
      ? Number.isFinite(near) && (near !== 0 || value.coefficient === 0n)
      : compare(value, -(2n ** 63n)) > 0 && compare(value, 2n ** 63n) < 0;
    if (!fits) {
      this.warn("the number is out of TOML's range, so it is written as a string");
      return `'${formatNumber(value).toLowerCase()}'`;
    }
    if (!isFloat) return formatNumber(value);
    const text = formatFloat(near);
    if (compare(parseNumber(text), value) !== 0)
      this.warn(`TOML has only 64-bit floats, so the number becomes ${text}`);
    return text;
  }

  private warn(message: string, ...below: string[]): void {
    this.options.onWarning?.(problem([...this.path, ...below], message));
  }
}

function problem(path: readonly (string | number)[], message: string): Diagnostic {
  return {
    code: "encode",
    message,
    path: path.map((step) => (typeof step === "string" ? quoteLabel(step) : step)),
    positions: [],
  };
}

function isTable(data: Data): boolean {
  return data instanceof DataStruct || isTableArray(data);
}

function isTableArray(data: Data): data is DataList {
  return data instanceof DataList && data.items.length > 0 && data.items.every((item) => item instanceof DataStruct);
}

/** Without an exponent: a whole number with all its digits, and any other with the fewest that identify it. */
function formatFloat(value: number): string {
  if (Number.isInteger(value)) return `${Object.is(value, -0) ? "-0" : BigInt(value)}.0`;
  const [mantissa = "", exponent] = String(Math.abs(value)).split("e");
  if (exponent === undefined) return String(value);
  return `${value < 0 ? "-" : ""}0.${"0".repeat(-Number(exponent) - 1)}${mantissa.replace(".", "")}`;
}

function quoteKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : quoteString(key);
}

function quoteString(text: string): string {
  if (/^[\t -&(-~\x80-\uffff]*$/.test(text)) return `'${text}'`;
  const escaped = text.replace(/[^ !#-[\]-~\x80-\uffff]/g, (character) => {
    return `\\${shortEscapes.get(character) ?? `u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`}`;
  });
  return `"${escaped}"`;
}
