import { type Data, DataList, DataStruct } from "../../data/data.js";
import { hexadecimal, toBase64 } from "../../data/text.js";
import { formatNumber } from "../../number/index.js";
import { gatherText, type Output } from "../output.js";

export interface JsonOptions {
  /** Writes one line without spaces or a line end, as `json.Marshal` does. */
  readonly compact?: boolean | undefined;
  /** Escapes `<`, `>` and `&`, as `--escape` does. */
  readonly escape?: boolean | undefined;
}

export function encodeJson(root: Data, options: JsonOptions = {}): string {
  return gatherText((output) => writeJson(output, root, options));
}

export function writeJson(output: Output, root: Data, { compact = false, escape: escapesHtml }: JsonOptions): void {
  const step = compact ? "" : "    ";
  const colon = compact ? ":" : ": ";

  /** What starts a line at each level, and the keys as they are written. Both are the same again and again. */
  const margins = [compact ? "" : "\n"];
  const labels = new Map<string, string>();

  function labelOf(key: string): string {
    const label = quoteJson(key, escapesHtml) + colon;
    if (labels.size < MOST_LABELS) labels.set(key, label);
    return label;
  }

  /** `before` is what precedes the value. */
  function write(before: string, data: Data, level: number): void {
    if (typeof data === "string") output.add(before + quoteJson(data, escapesHtml));
    else if (typeof data !== "object" || data === null) output.add(before + data);
    else if (data instanceof DataStruct) writeStruct(before, data, level);
    else if (data instanceof DataList) writeList(before, data, level);
    else output.add(before + (data instanceof Uint8Array ? `"${toBase64(data)}"` : formatNumber(data)));
  }

  function marginWithin(level: number): string {
    if (margins.length === level + 1) margins.push(margins[level] + step);
    return margins[level + 1] as string;
  }

  function writeStruct(before: string, { keys, values }: DataStruct, level: number): void {
    const margin = marginWithin(level);
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i] as string;
      write((i === 0 ? `${before}{` : ",") + margin + (labels.get(key) ?? labelOf(key)), values[i] as Data, level + 1);
    }
    output.add(keys.length === 0 ? `${before}{}` : `${margins[level]}}`);
  }

  function writeList(before: string, { items }: DataList, level: number): void {
    const margin = marginWithin(level);
    for (let i = 0; i < items.length; i++) write((i === 0 ? `${before}[` : ",") + margin, items[i] as Data, level + 1);
    output.add(items.length === 0 ? `${before}[]` : `${margins[level]}]`);
  }

  write("", root, 0);
  if (!compact) output.add("\n");
}

const MOST_LABELS = 1000;
const NEEDS_CARE = /[^ !#-%'-;=?-[\]-\u2027]/;
const SEPARATORS = /[\u2028\u2029]/g;
const SEPARATORS_AND_HTML = /[<>&\u2028\u2029]/g;

/** A string as Go writes it in JSON. */
function quoteJson(text: string, escapesHtml: boolean = false): string {
  if (!NEEDS_CARE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(escapesHtml ? SEPARATORS_AND_HTML : SEPARATORS, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${hexadecimal(character.charCodeAt(0), 4)}`;
}
