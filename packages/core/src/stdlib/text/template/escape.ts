import { hexadecimal } from "../../../data/text.js";
import { replaceEach } from "../../support/guards.js";
import { escapeMarkup } from "../../support/markup.js";
import { strayByte } from "../../support/stray-bytes.js";
import { codeOf, isPrint } from "../../support/unicode.js";

export function escapeHtml(text: string): string {
  return escapeMarkup(text).replaceAll("\0", "\ufffd");
}

export function escapeJavaScript(text: string): string {
  return replaceEach(text, /[^ -\x7f]|[\\'"<>&=]/gu, (character) => {
    if (`\\'"`.includes(character)) return `\\${character}`;
    const code = codeOf(character);
    const isKept = code >= 0x80 && (isPrint(code) || strayByte(code) !== undefined);
    return isKept ? character : `\\u${hexadecimal(code, 4).toUpperCase()}`;
  });
}
