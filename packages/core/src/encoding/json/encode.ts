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

/** What is written again and again at one depth. */
interface Level {
  /** What starts a line. */
  readonly margin: string;
  /** That, and a key with its colon. */
  readonly labels: Map<string, string>;
  inner: Level | undefined;
}

const MOST_LABELS = 1000;
/** The output is handed this much at a time. */
const PIECE_LENGTH = 2 ** 12;

export function writeJson(output: Output, root: Data, { compact = false, escape: escapesHtml }: JsonOptions): void {
  let text = "";

  // Joining makes one flat string, which is quicker to copy out than a tree of pieces.
  function deeper(level: Level): Level {
    level.inner = { margin: compact ? "" : [level.margin, "    "].join(""), labels: new Map(), inner: undefined };
    return level.inner;
  }

  function labelOf(key: string, { margin, labels }: Level): string {
    const label = [margin, quoteJson(key, escapesHtml), compact ? ":" : ": "].join("");
    if (labels.size < MOST_LABELS) labels.set(key, label);
    return label;
  }

  function write(data: Data, level: Level): void {
    if (text.length > PIECE_LENGTH) {
      output.add(text);
      text = "";
    }
    if (typeof data === "string") text += quoteJson(data, escapesHtml);
    else if (typeof data !== "object" || data === null) text += data;
    else if (data instanceof DataStruct) writeStruct(data, level);
    else if (data instanceof DataList) writeList(data, level);
    else text += data instanceof Uint8Array ? `"${toBase64(data)}"` : formatNumber(data);
  }

  function writeStruct({ keys, values }: DataStruct, level: Level): void {
    const inner = level.inner ?? deeper(level);
    const { labels } = inner;
    const { length } = keys;
    for (let i = 0; i < length; i++) {
      const key = keys[i] as string;
      text = text + (i === 0 ? "{" : ",") + (labels.get(key) ?? labelOf(key, inner));
      write(values[i] as Data, inner);
    }
    text += length === 0 ? "{}" : `${level.margin}}`;
  }

  function writeList({ items }: DataList, level: Level): void {
    const inner = level.inner ?? deeper(level);
    const { length } = items;
    for (let i = 0; i < length; i++) {
      text = text + (i === 0 ? "[" : ",") + inner.margin;
      write(items[i] as Data, inner);
    }
    text += length === 0 ? "[]" : `${level.margin}]`;
  }

  write(root, { margin: compact ? "" : "\n", labels: new Map(), inner: undefined });
  output.add(compact ? text : `${text}\n`);
}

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
