import type { LibraryPackage } from "../eval/library.js";
import type { Load } from "./dependencies.js";
import { escapeMarkup } from "./support/markup.js";
import { stringFunction } from "./support/parameters.js";

/** Go leaves alone a single decimal digit without a semicolon, and the two names whose characters outgrow them. */
const REFERENCE = /&(?:#(?:x[\da-f]+;?|x;|\d{2,};?|\d;)|[a-z\d]+;?)/gi;
const KEPT = ["&nGt;", "&nLt;"];

/** Go reads the number into 32 bits, and lets it wrap. */
function normalized(reference: string): string {
  if (reference[1] !== "#") return reference;
  const base = /x/i.test(reference) ? 16 : 10;
  const digits = [...reference.replace(/[&#x;]/gi, "")];
  return `&#${digits.reduce((code, digit) => (code * base + Number.parseInt(digit, base)) >>> 0, 0)};`;
}

export default function html(load: Load): LibraryPackage {
  const decode = (reference: string): string =>
    KEPT.includes(reference) ? reference : load("entities/decode").decodeHTML(normalized(reference));
  return {
    members: {
      Escape: stringFunction(escapeMarkup),
      Unescape: stringFunction((text) => text.replace(REFERENCE, decode)),
    },
  };
}
