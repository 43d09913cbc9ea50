/** Any value as Go's `fmt` writes it. */
import { DataList, DataStruct } from "../../../data/data.js";
import { spend } from "../../../eval/library.js";
import { join, unsupported } from "../../support/guards.js";
import { textWithStrays } from "../../support/stray-bytes.js";
import { type Directive, isGoSyntax, pad, plain } from "./directive.js";
import { formatBigInteger, formatInteger, formatReal, formatText } from "./format-scalar.js";
import { Complex, floatOf, Integer, integerOf, isBig, isNil, sortedEntries, typeOf, type Value } from "./values.js";

/** As `%v` writes it. */
export function show(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return String(value);
  return String(integerOf(value) ?? formatArgument(value, plain));
}

export function formatArgument(value: Value, directive: Directive): string {
  const { verb } = directive;
  if (isNil(value)) return verb === "v" || verb === "T" ? pad("<nil>", directive) : `%!${verb}(<nil>)`;
  if (verb === "T") return formatText(typeOf(value), { ...directive, verb: "s" }) as string;
  if (verb === "p" && (isBig(value) || /^(map)?\[/.test(typeOf(value))))
    unsupported("printing an address in a template");
  if (verb === "w") unsupported("the verb %w in a template");
  if (value instanceof Uint8Array && isGoSyntax(directive)) return formatBytes(value, directive, "[]byte");
  return formatValue(value, directive);
}

function formatValue(value: Value, directive: Directive): string {
  if (isNil(value)) return isGoSyntax(directive) ? "interface {}(nil)" : "<nil>";
  if (value instanceof Uint8Array) return formatBytes(value, directive, typeOf(value));
  const each = (item: Value): string => formatValue(item, directive);
  if (value instanceof DataList) return enclose(value.items.map(each), directive, typeOf(value));
  if (!(value instanceof DataStruct)) return formatScalar(value, directive) ?? badVerb(value, directive);
  const entries = sortedEntries(value).map(([key, item]) => `${each(key)}:${each(item)}`);
  return (isGoSyntax(directive) ? "" : "map") + enclose(entries, directive, typeOf(value));
}

function enclose(items: readonly string[], directive: Directive, type: string): string {
  spend(items.length);
  return isGoSyntax(directive) ? `${type}{${join(items, ", ")}}` : `[${join(items, " ")}]`;
}

function formatBytes(bytes: Uint8Array, directive: Directive, type: string): string {
  if ("sqxX".includes(directive.verb)) return formatText(textWithStrays(bytes), directive) as string;
  const items = Array.from(bytes, (byte) => formatValue(new Integer(byte, "uint8"), directive));
  return enclose(items, directive, type);
}

function formatScalar(value: Value, directive: Directive): string | undefined {
  if (typeof value === "string") return formatText(value, directive);
  if (typeof value === "boolean") return "tv".includes(directive.verb) ? pad(String(value), directive) : undefined;
  if (isBig(value)) return formatBigInteger(value, directive);
  if (value instanceof Complex) {
    const real = formatReal(value.real, directive);
    return real && `(${real}${formatReal(value.imaginary, { ...directive, flags: `${directive.flags}+` })}i)`;
  }
  if (isGoSyntax(directive) && value instanceof Integer && value.type === "uint8")
    return formatInteger(value.value, { ...directive, verb: "x", flags: `${directive.flags}#` });
  const integer = integerOf(value);
  return integer === undefined ? formatReal(floatOf(value) as number, directive) : formatInteger(integer, directive);
}

function badVerb(value: Value, directive: Directive): string {
  return `%!${directive.verb}(${typeOf(value)}=${formatValue(value, { ...directive, verb: "v" })})`;
}
