import { type Atom, type Data, DataList, DataStruct } from "../../data/data.js";
import { byteLength, toBase64 } from "../../data/text.js";
import { Decimal, formatNumber, isNum } from "../../number/index.js";
import { gatherText, type Output } from "../output.js";
import { lineEnd, plainWords, quoteBlock, quoteYaml } from "./quote.js";
import { isTripleQuoted, spellingOf } from "./spelling.js";

/** A longer key, in bytes, is written after `?`. */
const longestSimpleKey = 128;
const step = "  ";

export function encodeYaml(root: Data): string {
  return gatherText((output) => writeYaml(output, root));
}

export function writeYaml(output: Output, root: Data): void {
  write(output, "", root, "");
}

/** Writes a value on a line that starts with `lead`. Its further lines start with `margin`. */
function write(output: Output, lead: string, data: Data, margin: string): void {
  if (typeof data === "object" && data instanceof DataStruct) {
    writeStruct(output, lead, data, margin);
  } else if (typeof data === "object" && data instanceof DataList) {
    writeList(output, lead, data, margin);
  } else {
    output.add(lead + withLineEnd(scalar(data, margin || step)));
  }
}

function writeStruct(output: Output, first: string, { keys, values }: DataStruct, margin: string): void {
  if (keys.length === 0) output.add(`${first}{}\n`);
  const inner = margin + step;
  for (let index = 0; index < keys.length; index++) {
    const lead = index === 0 ? first : margin;
    const key = keys[index] as string;
    const value = values[index] as Data;
    const simple = simpleKey(key);
    if (simple !== undefined) {
      const separator = typeof value === "object" && isBlock(value) ? `:\n${inner}` : ": ";
      write(output, lead + simple + separator, value, inner);
    } else {
      write(output, `${lead}? `, key, inner);
      write(output, `${margin}: `, value, inner);
    }
  }
}

function writeList(output: Output, first: string, list: DataList, margin: string): void {
  const { items } = list;
  if (items.length === 0) output.add(`${first}[]\n`);
  const inner = margin + step;
  for (let index = 0; index < items.length; index++) {
    const lead = `${index === 0 ? first : margin}- `;
    const spelled = spelledElement(list, index, inner);
    if (spelled === undefined) write(output, lead, items[index] as Data, inner);
    else output.add(lead + withLineEnd(spelled));
  }
}

/** A key as it is written before its `:`, if it can stand there. */
function simpleKey(key: string): string | undefined {
  if (key.length <= longestSimpleKey && plainWords.test(key)) return key;
  return byteLength(key) > longestSimpleKey || lineEnd.test(key) ? undefined : quoteYaml(key, "");
}

/** A block may have ended its line itself. For `cue`, a line or paragraph separator does that too. */
function withLineEnd(text: string): string {
  return text[0] === "|" && lineEnd.test(text.slice(-1)) ? text : `${text}\n`;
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
