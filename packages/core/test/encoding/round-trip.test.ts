import fc from "fast-check";
import { parse as parseToml } from "smol-toml";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { DataList, DataStruct } from "../../src/data/data.js";
import { concatBytes } from "../../src/data/text.js";
import { decode, encode, encodeChunks } from "../../src/encoding/index.js";
import { isNum, toJsNumber } from "../../src/number/index.js";
import { bytes, nulls, structOf } from "./arbitrary.js";

const runs = { seed: 7, numRuns: 500 };

/** Data without its origins. Fields are pairs, so that their order counts unless they are `sorted`. */
function shapeOf(data, sorted = false, atom = (value) => value) {
  const inner = (value) => shapeOf(value, sorted, atom);
  if (data instanceof DataList || Array.isArray(data)) return { list: (data.items ?? data).map(inner) };
  if (data === null || typeof data !== "object" || data instanceof Uint8Array || isNum(data)) return atom(data);
  const entries =
    data instanceof DataStruct ? data.keys.map((key, at) => [key, data.values[at]]) : Object.entries(data);
  if (sorted) entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.map(([key, value]) => [key, inner(value)]);
}

/** `cue` writes this string without quotes, which makes it a merge. Its bytes are kept, so it cannot be read back. */
const lacksMerge = (data) => !/"<<"/.test(encode("json", data));

test.each([
  ["json", structOf(nulls)],
  ["yaml", structOf(nulls, bytes).filter(lacksMerge)],
  ["toml", structOf()],
])("exported %s reads back equal", (format, arbitrary) => {
  fc.assert(
    fc.property(arbitrary, (data) => {
      const documents = decode(format, "exported", concatBytes(encodeChunks(format, data)));
      expect(documents.map((each) => shapeOf(each.data, format === "toml"))).toEqual([
        shapeOf(data, format === "toml"),
      ]);
    }),
    runs,
  );
});

test.each([
  ["json", structOf(nulls), JSON.parse],
  ["yaml", structOf(nulls).filter(lacksMerge), parseYaml],
  ["toml", structOf(), (text) => parseToml(text, { integersAsBigInt: true })],
])("exported %s means the same to another reader", (format, arbitrary, parse) => {
  const roughly = (atom) => (isNum(atom) ? toJsNumber(atom) : atom);
  fc.assert(
    fc.property(arbitrary, (data) => {
      expect(shapeOf(parse(encode(format, data)), true, roughly)).toEqual(shapeOf(data, true, roughly));
    }),
    runs,
  );
});
