import { hexadecimal } from "../../data/text.js";
import { checkStringLength } from "./guards.js";
import { bytesWithStrays } from "./stray-bytes.js";

/** Writes the bytes of each match of `unsafe` as `%XX`. */
export function percentEncode(text: string, unsafe: RegExp): string {
  let length = text.length;
  return text.replace(unsafe, (run) => {
    const bytes = bytesWithStrays(run);
    length += 3 * bytes.length - run.length;
    checkStringLength(length);
    return Array.from(bytes, (byte) => `%${hexadecimal(byte, 2).toUpperCase()}`).join("");
  });
}

export function escapeQuery(text: string): string {
  return percentEncode(text, /[^\w.~ -]+/g).replaceAll(" ", "+");
}
