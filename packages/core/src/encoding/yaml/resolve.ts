/** What scalars mean. As in `cue`, that is YAML 1.2 with the numbers of 1.1: `yes` is a string, and `017` is 15. */
import type { Atom } from "../../data/data.js";
import { toBase64 } from "../../data/text.js";
import { Char } from "../../syntax/characters.js";
import type { Reader } from "../reader.js";

/** A scalar as it was written. What it means depends on whether it turns out to be a key. */
export class Scalar {
  readonly text: string;
  readonly isPlain: boolean;
  readonly offset: number;
  /** The standard tags are in their short form, `!!int`. */
  readonly tag: string | undefined;

  constructor(text: string, isPlain: boolean, offset: number, tag?: string) {
    this.text = text;
    this.isPlain = isPlain;
    this.offset = offset;
    this.tag = tag;
  }
}

const words = new Map<string, string>([
  ...["true", "True", "TRUE", "false", "False", "FALSE"].map((word) => [word, "!!bool"] as const),
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, "!!null"] as const),
  ["<<", "!!merge"],
]);

const notFinite = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const radixInteger = /^[-+]?(0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+)$/;
const decimalNumber = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

/** The tag that a plain scalar has if it is given none. */
export function impliedTag(text: string): string {
  const first = text.length === 0 ? Char.Tilde : text.charCodeAt(0);
  if (first > Char.Nine) return text.length > 5 ? "!!str" : (words.get(text) ?? "!!str");
  if (first < Char.Plus) return "!!str";
  if (notFinite.test(text)) return "!!float";
  if (first === Char.Period && /(?<!\d)_|_(?!\d)/.test(text)) return "!!str";
  const digits = text.replaceAll("_", "");
  const magnitude = radixInteger.exec(digits)?.[1];
  if (magnitude !== undefined)
    return BigInt(magnitude) <= (text[0] === "-" ? 2n ** 63n : 2n ** 64n - 1n) ? "!!int" : "!!str";
  if (!decimalNumber.test(digits) || !Number.isFinite(Number(digits))) return "!!str";
  return /[.eE]/.test(digits) ? "!!float" : "!!int";
}

export function tagOf({ text, isPlain, tag }: Scalar): string {
  if (tag !== undefined) return tag;
  const implied = isPlain ? impliedTag(text) : "!!str";
  // Nobody who writes 089 means a number.
  return implied === "!!int" && /^[-+]?0[\d_]*[89][\d_]*$/.test(text) ? "!!str" : implied;
}

export function valueOfScalar(reader: Reader, scalar: Scalar): Atom {
  const { text, offset } = scalar;
  const tag = tagOf(scalar);
  switch (tag) {
    case "!!str":
    case "!!timestamp":
      return text;
    case "!!null":
      return null;
    case "!!bool":
      return text === "true" || text === "True" || text === "TRUE";
    case "!!int":
    case "!!float":
      return reader.number(numberText(reader, scalar, tag), offset);
    case "!!binary":
      return decodeBinary(reader, scalar);
    default:
      return reader.fail(
        `cannot unmarshal tag "${tag}"`,
        offset,
        tag === "!!merge" ? 'write "<<" in quotes' : undefined,
      );
  }
}

/** A key that is not a string becomes one: as it is written if it is a number, and otherwise in its usual spelling. */
export function keyOfScalar(reader: Reader, scalar: Scalar): string {
  const { text, offset } = scalar;
  const tag = tagOf(scalar);
  if (tag === "!!str") return text;
  if (tag !== "!!int" && tag !== "!!float") {
    const value = valueOfScalar(reader, scalar);
    return value instanceof Uint8Array ? toBase64(value) : String(value);
  }
  if (text.startsWith("-")) reader.fail(`invalid label ${text}`, offset, "write this key in quotes");
  return notFinite.test(text) ? (/nan/i.test(text) ? "NaN" : "+Inf") : numberText(reader, scalar, tag);
}

const digits = "(?:_?\\d)+";
const cueInteger = /^[-+]?(?:0|[1-9](?:_?\d)*|0[xX](?:_?[\da-fA-F])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$/;
const cueFloat = new RegExp(
  `^[-+]?(?:(?:0|0?\\d(?:${digits})?)(?:\\.(?:${digits})?)?|\\.\\d(?:${digits})?)(?:[eE][-+]?${digits})?$`,
);

/** A number as CUE writes it. */
function numberText(reader: Reader, { text, offset }: Scalar, tag: string): string {
  if (notFinite.test(text)) reader.fail(`illegal number ${text}: CUE has no infinity and no NaN`, offset);
  const spelled = text.replace(/^([-+]?0)(?=[0-7_]+$)/, "$1o");
  if (cueInteger.test(spelled) || (tag === "!!float" && cueFloat.test(spelled))) return spelled;
  return reader.fail(`cannot decode ${JSON.stringify(text)} as ${tag}: illegal number`, offset);
}

function decodeBinary(reader: Reader, { text, offset }: Scalar): Uint8Array {
  const base64 = text.replace(/[\r\n]/g, "");
  if (base64.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(base64)) {
    reader.fail("!!binary value contains invalid base64 data", offset);
  }
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
