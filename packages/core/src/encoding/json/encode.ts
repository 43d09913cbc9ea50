import { type Data, DataList, DataStruct } from "../../data/data.js";
import { toBase64 } from "../../data/text.js";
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

  /** `before` is what precedes the value, and `margin` starts a line at its level. */
  function write(before: string, data: Data, margin: string): void {
    if (data instanceof DataStruct) {
      const { keys, values } = data;
      const inner = margin + step;
      for (let index = 0; index < keys.length; index++) {
        const key = quoteJson(keys[index] as string, escapesHtml);
        write(`${index === 0 ? `${before}{` : ","}${inner}${key}${colon}`, values[index] as Data, inner);
      }
      output.add(keys.length === 0 ? `${before}{}` : `${margin}}`);
    } else if (data instanceof DataList) {
      const { items } = data;
      const inner = margin + step;
      for (let index = 0; index < items.length; index++) {
        write((index === 0 ? `${before}[` : ",") + inner, items[index] as Data, inner);
      }
      output.add(items.length === 0 ? `${before}[]` : `${margin}]`);
    } else if (typeof data === "string") output.add(before + quoteJson(data, escapesHtml));
    else if (data === null || typeof data === "boolean") output.add(before + data);
    else output.add(before + (data instanceof Uint8Array ? `"${toBase64(data)}"` : formatNumber(data)));
  }

  write("", root, compact ? "" : "\n");
  if (!compact) output.add("\n");
}

/** A string as Go writes it in JSON. */
export function quoteJson(text: string, escapesHtml: boolean = false): string {
  if (!/[^ !#-%'-;=?-[\]-\u2027]/.test(text)) return `"${text}"`;
  const special = escapesHtml ? /[<>&\u2028\u2029]/g : /[\u2028\u2029]/g;
  return JSON.stringify(text).replace(
    special,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
