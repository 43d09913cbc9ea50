import type { Atom } from "../../data/data.js";
import { formatNumber, isInt } from "../../number/index.js";
import type { Literal } from "../ast.js";
import { quoteBytes, quoteString } from "../quote.js";
import type { Printer } from "./printer.js";

/** `cue fmt` leaves a multiline string as it is below this level. */
const deepestReindented = 5;

export function printLiteral(printer: Printer, literal: Literal): void {
  const text = printer.textOf(literal) ?? spell(literal.value);
  printer.separate(printer.startOf(literal));
  if (text.includes("\n")) printer.append(reindent(text.replaceAll("\r", ""), printer));
  else printer.append(/^[-+\d.]/.test(text) ? tidyNumber(text) : text);
}

function spell(value: Atom): string {
  if (typeof value === "string") return quoteString(value);
  if (value instanceof Uint8Array) return quoteBytes(value);
  if (value === null || typeof value === "boolean") return String(value);
  const text = formatNumber(value);
  return isInt(value) || /[.eE]/.test(text) ? text : `${text}.0`;
}

/** Puts a digit on both sides of the point, and the exponent in lower case. */
function tidyNumber(text: string): string {
  if (/[xX]/.test(text)) return text;
  const padded = text.replace(/(?<=\d)\.(?!\d)/, ".0").replace("E", "e");
  return /[KMGTP]/.test(padded) ? padded : padded.replace(/(?<!\d)\./, "0.");
}

/** Indents the lines of a multiline string one level deeper than the line that it starts on. */
function reindent(text: string, { indent, options }: Printer): string {
  if (indent > deepestReindented) return text;
  const current = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n") + 1))?.[0] ?? "";
  const wanted = (options.indentWidth === undefined ? "\t" : " ".repeat(options.indentWidth)).repeat(indent + 1);
  return text.replaceAll(`\n${current}`, `\n${wanted}`);
}
