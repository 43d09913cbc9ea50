import { type Atom, type Data, DataList, DataStruct } from "../../data/data.js";
import { byteLength, toBase64 } from "../../data/text.js";
import { Decimal, formatNumber, isNum } from "../../number/index.js";
import { gatherText, type Output } from "../output.js";
import { lineEnd, quoteBlock, quoteYaml } from "./quote.js";
import { isTripleQuoted, spellingOf } from "./spelling.js";

/** A longer key, in bytes, is written after `?`. */
const longestSimpleKey = 128;
const step = "  ";

export function encodeYaml(root: Data): string {
  return gatherText((output) => writeYaml(output, root));
}

export function writeYaml(output: Output, root: Data): void {
  /** Keys recur, so each is quoted once. A key that cannot stand before its `:` has an empty entry. */
  const simpleKeys = new Map<string, string>();

  /** Writes a value on a line that starts with `lead`. Its further lines start with `margin`. */
  function write(lead: string, data: Data, margin: string): void {
    if (data instanceof DataStruct && data.keys.length > 0) {
      const { keys, values } = data;
      for (let index = 0; index < keys.length; index++) {
        writeEntry(index === 0 ? lead : margin, keys[index] as string, values[index] as Data, margin);
      }
    } else if (data instanceof DataList && data.items.length > 0) {
      const { items } = data;
      const inner = margin + step;
      for (let index = 0; index < items.length; index++) {
        const dash = `${index === 0 ? lead : margin}- `;
        const spelled = spelledElement(data, index, inner);
        if (spelled === undefined) write(dash, items[index] as Data, inner);
        else output.add(`${dash}${spelled}${endOf(spelled)}`);
      }
    } else {
      const text = data instanceof DataStruct ? "{}" : data instanceof DataList ? "[]" : scalar(data, margin || step);
      output.add(`${lead}${text}${endOf(text)}`);
    }
  }

  function writeEntry(lead: string, key: string, value: Data, margin: string): void {
    const inner = margin + step;
    let simple = simpleKeys.get(key);
    if (simple === undefined) {
      simple = byteLength(key) > longestSimpleKey || lineEnd.test(key) ? "" : quoteYaml(key, "");
      simpleKeys.set(key, simple);
    }
    if (simple === "") {
      write(`${lead}? `, key, inner);
      write(`${margin}: `, value, inner);
    } else {
      write(isBlock(value) ? `${lead}${simple}:\n${inner}` : `${lead}${simple}: `, value, inner);
    }
  }

  write("", root, "");
}

/** A block may have ended its line itself. For `cue`, a line or paragraph separator does that too. */
function endOf(text: string): string {
  return text.startsWith("|") && lineEnd.test(text.slice(-1)) ? "" : "\n";
}

function scalar(atom: Atom, margin: string): string {
  if (typeof atom === "string") return quoteYaml(atom, margin);
  if (atom === null || typeof atom === "boolean") return String(atom);
  if (atom instanceof Uint8Array) return binary(atom, margin);
  const text = formatNumber(atom);
  return atom instanceof Decimal && !atom.isInteger && atom.exponent === 0 ? `${text}.` : text;
}

function spelledElement(list: DataList, index: number, margin: string): string | undefined {
  const item = list.items[index];
  const at = typeof item === "string" || isNum(item) ? list.literalAt(index) : undefined;
  if (at === undefined) return undefined;
  if (typeof item === "string") return isTripleQuoted(at) ? quoteBlock(item, margin) : undefined;
  return isNum(item) ? spellingOf(item, at) : undefined;
}

function isBlock(data: Data): boolean {
  return data instanceof DataStruct ? data.keys.length > 0 : data instanceof DataList && data.items.length > 0;
}

function binary(bytes: Uint8Array, margin: string): string {
  if (bytes.length === 0) return "!!binary";
  return `!!binary ${bytes.includes(0x0a) ? `|-\n${margin}` : ""}${toBase64(bytes)}`;
}
