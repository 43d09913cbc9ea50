/** Between CUE data and plain JavaScript data. */

import { type Data, DataList, DataStruct } from "../data/data.js";
import { toBase64 } from "../data/text.js";
import { CueError } from "../diagnostic/error.js";
import { limits } from "../diagnostic/limits.js";
import { Decimal, fromJsNumber, parseNumber, toJsNumber, truncate } from "../number/index.js";

const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function toPlain(data: Data): unknown {
  if (data instanceof DataList) return data.items.map(toPlain);
  if (data instanceof Decimal) return data.isInteger ? truncate(data) : toJsNumber(data);
  if (!(data instanceof DataStruct)) return data === 0 ? 0 : data;
  const object: Record<string, unknown> = {};
  data.keys.forEach((key, index) => {
    const value = toPlain(data.values[index] as Data);
    if (key === "__proto__")
      Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    else object[key] = value;
  });
  return object;
}

/** Makes plain data fit for `JSON.stringify`, in place. Bytes become base64, and `large` stands in for a huge number. */
export function toJsonData(
  root: unknown,
  large: (number: bigint | number, path: (string | number)[]) => unknown,
): unknown {
  const path: (string | number)[] = [];
  const convert = (data: unknown): unknown => {
    if (typeof data === "bigint" || data === Infinity || data === -Infinity)
      return large(data as bigint | number, path);
    if (typeof data !== "object" || data === null) return data;
    if (data instanceof Uint8Array) return toBase64(data);
    const members = data as Record<string | number, unknown>;
    for (const key of Array.isArray(data) ? data.keys() : Object.keys(data)) {
      path.push(key);
      members[key] = convert(members[key]);
      path.pop();
    }
    return data;
  };
  return convert(root);
}

/** As in JSON, a property that is undefined is left out, and an object with `toJSON` stands for what that returns. */
export function fromPlain(root: unknown): Data {
  const path: (string | number)[] = [];
  /** The objects met so far, and whether each encloses the current one. */
  const met = new Map<object, boolean>();
  let depth = 0;
  let repeats = 0;
  const refuse = (message: string): never => {
    throw new CueError([{ code: "invalid", message, path: [...path], positions: [] }]);
  };
  const text = (value: string): string =>
    LONE_SURROGATE.test(value) ? refuse("a string is not valid Unicode") : value;
  const child = (key: string | number, value: unknown): Data => {
    path.push(key);
    const data = convert(value);
    path.pop();
    return data;
  };
  const composite = (value: object): Data => {
    if (Array.isArray(value)) return new DataList(Array.from(value, (item, index) => child(index, item)));
    // A `Value` among the data keeps its bytes and digits, which its `toJSON` would not.
    if ("toData" in value && typeof value.toData === "function" && "world" in value) return value.toData();
    if ("toJSON" in value && typeof value.toJSON === "function") return convert(value.toJSON());
    const entries = (value instanceof Map ? [...value] : Object.entries(value)).filter(
      ([, item]) => item !== undefined,
    );
    const keys = entries.map(([key]) => (typeof key === "string" ? text(key) : refuse("a key is not a string")));
    return new DataStruct(
      keys,
      entries.map(([key, item]) => child(key, item)),
    );
  };
  const convert = (value: unknown): Data => {
    if (typeof value === "string") return text(value);
    if (typeof value === "number")
      return Number.isFinite(value) ? fromJsNumber(value) : refuse(`${value} is not a CUE number`);
    if (typeof value === "bigint") return parseNumber(String(value));
    if (typeof value === "boolean" || value === null || value instanceof Uint8Array) return value;
    if (typeof value !== "object" || value instanceof Set)
      return refuse(`${value instanceof Set ? "a Set" : typeof value} is not CUE data`);
    const encloses = met.get(value);
    if (encloses) return refuse("the data contains itself");
    if (depth >= limits.nestingDepth) return refuse(`the data is nested more than ${limits.nestingDepth} deep`);
    met.set(value, true);
    depth++;
    const data = composite(value);
    depth--;
    met.set(value, false);
    // A few objects that each hold the next one twice stand for more data than memory holds.
    if (encloses !== undefined) repeats += 1 + sizeOf(data);
    if (repeats > limits.aliasExpansion) refuse(`the data repeats more than ${limits.aliasExpansion} values`);
    return data;
  };
  return convert(root);
}

function sizeOf(data: Data): number {
  if (data instanceof DataList) return data.items.length;
  return data instanceof DataStruct ? data.keys.length : 0;
}
