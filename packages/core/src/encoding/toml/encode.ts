import { type Atom, type Data, DataList, DataStruct } from "../../data/data.js";
import { compareStrings } from "../../data/text.js";
import { CueError, type Diagnostic } from "../../diagnostic/error.js";
import { compare, Decimal, formatNumber, type Num, parseNumber, toJsNumber } from "../../number/index.js";
import { quoteLabel } from "../../syntax/quote.js";
import { Output } from "../output.js";

export interface TomlOptions {
  /** Is told of each value that TOML cannot hold, and that is therefore left out or changed as `cue` would. */
  readonly onWarning?: ((warning: Diagnostic) => void) | undefined;
}

type Path = readonly (string | number)[];
type Member = readonly [key: string, value: Data];

const shortEscapes = new Map(
  Object.entries({ "\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", '"': '"', "\\": "\\" }),
);

/** Keys are sorted, with the tables last. */
export function encodeToml(root: Data, options: TomlOptions = {}): string {
  const writer = new TomlWriter(options);
  if (root instanceof DataStruct) writer.table(root, "", []);
  else if (isTableArray(root)) writer.tableArray(root, "", []);
  else return writer.inline(root, []);
  return writer.finish();
}

class TomlWriter extends Output {
  private readonly options: TomlOptions;

  constructor(options: TomlOptions) {
    super();
    this.options = options;
  }

  /** Writes what follows the header of a table, whose dotted name is `name`. */
  table(table: DataStruct, name: string, path: Path): void {
    const { plain, tables } = this.members(table, path);
    for (const [key, value] of plain) this.add(`${quoteKey(key)} = ${this.inline(value, [...path, key])}\n`);
    for (const [index, [key, value]] of tables.entries()) {
      const inner = name === "" ? quoteKey(key) : `${name}.${quoteKey(key)}`;
      if (index > 0 || plain.length > 0) this.add("\n");
      if (value instanceof DataList) this.tableArray(value, inner, [...path, key]);
      else {
        this.add(`[${inner}]\n`);
        this.table(value as DataStruct, inner, [...path, key]);
      }
    }
  }

  tableArray({ items }: DataList, name: string, path: Path): void {
    for (const [index, item] of items.entries()) {
      this.add(`${index === 0 ? "" : "\n"}[[${name}]]\n`);
      this.table(item as DataStruct, name, [...path, index]);
    }
  }

  inline(data: Data, path: Path): string {
    if (data instanceof DataList)
      return `[${data.items.map((item, index) => this.inline(item, [...path, index])).join(", ")}]`;
    if (!(data instanceof DataStruct)) return this.scalar(data, path);
    const members = this.members(data, path).all.map(
      ([key, value]) => `${quoteKey(key)} = ${this.inline(value, [...path, key])}`,
    );
    return `{${members.join(", ")}}`;
  }

  private members({ keys, values }: DataStruct, path: Path): Record<"all" | "plain" | "tables", Member[]> {
    const all: Member[] = [];
    for (const [index, key] of keys.entries()) {
      if (values[index] === null) this.warn([...path, key], "TOML has no null, so the field is left out");
      else all.push([key, values[index] as Data]);
    }
    all.sort(([a], [b]) => compareStrings(a, b));
    const isTable = ([, value]: Member): boolean => value instanceof DataStruct || isTableArray(value);
    return { all, plain: all.filter((member) => !isTable(member)), tables: all.filter(isTable) };
  }

  private scalar(atom: Atom, path: Path): string {
    if (typeof atom === "string") return quoteString(atom);
    if (typeof atom === "boolean") return String(atom);
    if (atom === null)
      throw new CueError([problem(path, "TOML cannot encode null: encoding a nil value is not supported")]);
    if (!(atom instanceof Uint8Array)) return this.number(atom, path);
    this.warn(path, "TOML has no bytes, so they are written as a list of numbers");
    return `[${atom.join(", ")}]`;
  }

  private number(value: Num, path: Path): string {
    const isFloat = value instanceof Decimal && !value.isInteger;
    const near = toJsNumber(value);
    const fits = isFloat
      ? Number.isFinite(near) && (near !== 0 || value.coefficient === 0n)
      : compare(value, -(2n ** 63n)) > 0 && compare(value, 2n ** 63n) < 0;
    if (!fits) {
      this.warn(path, "the number is out of TOML's range, so it is written as a string");
      return `'${formatNumber(value).toLowerCase()}'`;
    }
    if (!isFloat) return formatNumber(value);
    const text = formatFloat(near);
    if (compare(parseNumber(text), value) !== 0)
      this.warn(path, `TOML has only 64-bit floats, so the number becomes ${text}`);
    return text;
  }

  private warn(path: Path, message: string): void {
    this.options.onWarning?.(problem(path, message));
  }
}

function problem(path: Path, message: string): Diagnostic {
  return {
    code: "encode",
    message,
    path: path.map((step) => (typeof step === "string" ? quoteLabel(step) : step)),
    positions: [],
  };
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
