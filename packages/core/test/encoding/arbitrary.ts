// Random data, with the strings and numbers that formats find hard.
import fc from "fast-check";
import { DataList, DataStruct } from "../../src/data/data.js";
import { parseNumber } from "../../src/number/index.js";

const fragments = [
  ..." \n\t\r\0\x1b\x7f\x85\xa0\ufeff#:-'\"\\.,_+[]{}&*!|>%@`?~=019aené日😀",
  ...["yes", "null", "true", "<<", "---", "...", "0x", "0o", ".inf", "2001-01-01", "12:30", '"""', "'''", "\\("],
  ...["__proto__", "constructor", "package", "import", "let", "for", "json", "time"],
];

const text = fc.array(fc.constantFrom(...fragments), { maxLength: 4 }).map((parts) => parts.join(""));

/** All fit in 64 bits, and all floats have a fraction, which JSON needs to tell them from integers. */
const number = fc
  .oneof(
    fc.bigInt(-(2n ** 62n), 2n ** 62n),
    fc.integer().map((whole) => `${whole}.25`),
    fc.constant("1.5e-9"),
  )
  .map((value) => parseNumber(String(value)));

/** A struct of atoms, the given ones among them, and of structs and lists. */
export function structOf(...atoms) {
  return fc.letrec((tie) => ({
    data: fc.oneof({ maxDepth: 3 }, text, number, fc.boolean(), ...atoms, tie("list"), tie("struct")),
    list: fc.array(tie("data"), { maxLength: 3 }).map((items) => new DataList(items)),
    struct: fc.uniqueArray(fc.tuple(text, tie("data")), { maxLength: 4, selector: ([key]) => key }).map(
      (entries) =>
        new DataStruct(
          entries.map(([key]) => key),
          entries.map(([, value]) => value),
        ),
    ),
  })).struct;
}

export const nulls = fc.constant(null);
export const bytes = fc.uint8Array({ maxLength: 12 });
