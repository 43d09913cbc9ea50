/** Numbers and text as Go's `fmt` writes them. Each function gives undefined if the verb does not suit the type. */
import type { Int } from "../../../number/index.js";
import { formatFloat } from "../../support/binary-float.js";
import { toHex } from "../../support/hex.js";
import { goQuote, isPrintAscii } from "../../support/quote.js";
import { bytesWithStrays } from "../../support/stray-bytes.js";
import { characterOf, isPrint } from "../../support/unicode.js";
import { type Directive, fillsWithZeros, has, isGoSyntax, pad } from "./directive.js";

const bases: Readonly<Record<string, number>> = { v: 10, d: 10, b: 2, o: 8, O: 8, x: 16, X: 16 };
const prefixes: Readonly<Record<string, string>> = { b: "0b", o: "0", O: "0", x: "0x", X: "0X" };

function signOf(isNegative: boolean, directive: Directive): string {
  return isNegative ? "-" : has(directive, "+") ? "+" : has(directive, " ") ? " " : "";
}

function inCase(text: string, verb: string): string {
  return verb === "X" ? text.toUpperCase() : text;
}

function quote(text: string, mark: string, directive: Directive): string {
  return goQuote(text, mark, has(directive, "+") ? isPrintAscii : isPrint);
}

export function formatInteger(value: Int, directive: Directive): string | undefined {
  const { verb, width, precision } = directive;
  if (verb === "c") return pad(characterOf(Number(value)), directive);
  if (verb === "q") return pad(quote(characterOf(Number(value)), "'", directive), directive);
  if (verb === "U") return formatCodePoint(value, directive);
  const base = bases[verb];
  if (base === undefined) return undefined;
  if (precision === 0 && value === 0) return " ".repeat(width);
  const sign = signOf(value < 0, directive);
  const least = precision ?? (fillsWithZeros(directive) ? width - sign.length : 0);
  const digits = inCase((value < 0 ? -value : value).toString(base), verb).padStart(least, "0");
  const prefix = has(directive, "#") && !(base === 8 && digits[0] === "0") ? (prefixes[verb] ?? "") : "";
  return pad(sign + (verb === "O" ? "0o" : "") + prefix + digits, directive, " ");
}

function formatCodePoint(value: Int, directive: Directive): string {
  const digits = BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  const character = has(directive, "#") && isPrint(Number(value)) ? ` '${characterOf(Number(value))}'` : "";
  return pad(`U+${digits.padStart(Math.max(directive.precision ?? 0, 4), "0")}${character}`, directive, " ");
}

/** An int beyond 64 bits has rules of its own, and its own complaint about a verb. */
export function formatBigInteger(value: bigint, directive: Directive): string {
  const { verb, width, precision, flags, generalFlags } = directive;
  const base = verb === "s" ? 10 : bases[verb];
  if (base === undefined) return `%!${verb}(big.Int=${value})`;
  const prefix = verb === "O" ? "0o" : has(directive, "#") ? (prefixes[verb] ?? "") : "";
  const head = signOf(value < 0n, { ...directive, flags: flags + generalFlags }) + prefix;
  const least = precision ?? (fillsWithZeros(directive) ? width - head.length : 0);
  return pad(head + inCase((value < 0n ? -value : value).toString(base), verb).padStart(least, "0"), directive, " ");
}

export function formatReal(value: number, directive: Directive): string | undefined {
  const { verb, width } = directive;
  if (!"vbeEfFgGxX".includes(verb)) return undefined;
  const format = verb === "v" ? "g" : verb === "F" ? "f" : verb;
  const precision = directive.precision ?? ("eEf".includes(format) ? 6 : -1);
  const magnitude = formatFloat(Math.abs(value), format, precision);
  const digits = has(directive, "#") && format !== "b" ? withPoint(magnitude, format, precision) : magnitude;
  const sign = signOf(value < 0 || Object.is(value, -0), directive);
  return fillsWithZeros(directive) ? sign + digits.padStart(width - sign.length, "0") : pad(sign + digits, directive);
}

/** The flag `#` keeps the point, and for some formats the trailing zeros. */
function withPoint(text: string, format: string, precision: number): string {
  const exponent = text.search("xX".includes(format) ? /p/i : /e|$/i);
  const mantissa = text.slice(0, exponent);
  const wanted = "gGx".includes(format) ? (precision < 0 ? 6 : precision) : 0;
  const given = mantissa === "0" ? 1 : mantissa.replace(".", "").replace(/^0+/, "").length;
  return (
    mantissa + (mantissa.includes(".") ? "" : ".") + "0".repeat(Math.max(wanted - given, 0)) + text.slice(exponent)
  );
}

export function formatText(whole: string, directive: Directive): string | undefined {
  const { verb, precision } = directive;
  if (verb === "x" || verb === "X") return formatHex(bytesWithStrays(whole).subarray(0, precision), directive);
  const text = precision === undefined ? whole : [...whole].slice(0, precision).join("");
  if (verb === "s" || (verb === "v" && !isGoSyntax(directive))) return pad(text, directive);
  if (verb !== "q" && verb !== "v") return undefined;
  const isRaw = has(directive, "#") && /^[\t -_a-~\x80-\ud7ff\ue000-\ufefe\uff00-\u{10ffff}]*$/u.test(text);
  return pad(isRaw ? `\`${text}\`` : quote(text, '"', directive), directive);
}

function formatHex(bytes: Uint8Array, directive: Directive): string {
  const digits = toHex(bytes);
  const groups = digits.match(has(directive, " ") ? /../g : /.+/g) ?? [];
  const text = groups.map((group) => (has(directive, "#") ? `0x${group}` : group)).join(" ");
  return pad(inCase(text, directive.verb), directive);
}
