import { type Data, DataList, DataStruct, type Document } from "@cuekit/core/data/data.js";
import { encodeUtf8 } from "@cuekit/core/data/text.js";
import { decode } from "@cuekit/core/encoding/index.js";
import * as build from "@cuekit/core/syntax/build.js";
import type { Declaration, Expression, Field } from "@cuekit/core/syntax/index.js";
import { atomAt, type Member, matchAt, membersOf } from "./data.js";

/** A table that is being filled, and the data that it stands for. */
interface Table {
  readonly data: DataStruct;
  readonly fields: Declaration[];
  /** The arrays of tables beneath it that have been opened, and the last table of each. */
  readonly arrays: Map<DataList, { readonly elements: Expression[]; last: Table }>;
}

const string = String.raw`"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'`;
const token = new RegExp(String.raw`${string}|#.*|[\w.-]+|[^]`, "g");

/** Converts a valid document statement by statement, so that a table which is taken up again is a second field. */
export function convertToml({ data, source }: Document): Expression {
  const root = tableOf(data as DataStruct);
  let current = root;
  for (const [opener, key] of statementsOf(source.text)) {
    if (opener !== "") current = openTable(root, keysOf(key));
    else current.fields.push(assignment(current.data, keysOf(key), source.text));
  }
  return build.struct(root.fields);
}

/** The key of each header and of each assignment at the start of a line. A header also has its `[`. */
function* statementsOf(text: string): Generator<[opener: string, key: string]> {
  let [opener, key, depth, isInKey] = ["", "", 0, true];
  for (const [part] of text.matchAll(token)) {
    if (!isInKey) {
      if ("[{".includes(part)) depth++;
      else if ("]}".includes(part)) depth = Math.max(0, depth - 1);
      else if (part === "\n" && depth === 0) [opener, key, isInKey] = ["", "", true];
    } else if (part === "=" || part === "]") {
      yield [opener, key];
      isInKey = false;
    } else if (part === "[") opener = part;
    else if (!part.startsWith("#")) key += part.trim();
  }
}

function keysOf(dotted: string): string[] {
  if (!/["']/.test(dotted)) return dotted.split(".");
  const keys: string[] = [];
  let data = decode("toml", "key", encodeUtf8(`${dotted} = 0`))[0]?.data;
  for (; data instanceof DataStruct; data = data.values[0]) keys.push(data.keys[0] as string);
  return keys;
}

function tableOf(data: DataStruct): Table {
  return { data, fields: [], arrays: new Map() };
}

const memberIndexes = new WeakMap<DataStruct, Map<string, Member>>();

function memberOf(data: DataStruct, key: string): Member {
  const index = memberIndexes.get(data) ?? new Map(membersOf(data).map((member) => [member.key, member]));
  memberIndexes.set(data, index);
  return index.get(key) as Member;
}

/** Follows a header through the last table of each array on the way. */
function openTable(root: Table, keys: readonly string[]): Table {
  let parent = root;
  let first = 0;
  let data: Data = root.data;
  for (const [index, key] of keys.entries()) {
    data = memberOf(data as DataStruct, key).value;
    if (!(data instanceof DataList)) continue;
    if (index === keys.length - 1) return appendTable(parent, keys.slice(first), data);
    parent = parent.arrays.get(data)?.last as Table;
    first = index + 1;
    data = parent.data;
  }
  const table = tableOf(data as DataStruct);
  parent.fields.push(chain(keys.slice(first), build.struct(table.fields)));
  return table;
}

function appendTable(parent: Table, keys: readonly string[], array: DataList): Table {
  const elements = parent.arrays.get(array)?.elements ?? [];
  const last = tableOf(array.items[elements.length] as DataStruct);
  if (elements.length === 0)
    parent.fields.push(chain(keys, build.withLayout(build.list(elements), { closesOnNewLine: true })));
  elements.push(build.withLayout(build.struct(last.fields), { before: "line" }));
  parent.arrays.set(array, { elements, last });
  return last;
}

function assignment(table: DataStruct, keys: readonly string[], text: string): Field {
  let member: Member = { key: "", value: table, start: 0, valueStart: 0 };
  for (const key of keys) member = memberOf(member.value as DataStruct, key);
  return chain(keys, inline(member, text));
}

function chain([key = "", ...rest]: readonly string[], value: Expression): Field {
  return build.field(build.label(key), rest.length === 0 ? value : build.struct([chain(rest, value)], false));
}

function inline({ value, valueStart }: Member, text: string): Expression {
  if (value instanceof DataList) return build.list(membersOf(value).map((member) => inline(member, text)));
  if (value instanceof DataStruct) {
    const layout = { before: "space" } as const;
    return build.struct(
      membersOf(value).map((member) => build.field(build.label(member.key), inline(member, text), { layout })),
    );
  }
  const atom = atomAt(value, text, valueStart);
  const isTime = typeof value === "string" && matchAt(/\d/y, text, valueStart) !== "";
  return isTime ? build.binary(atom, "&", timeConstraint(value)) : atom;
}

/** CUE has no dates, so a string says with a constraint which kind it was. */
function timeConstraint(time: string): Expression {
  const member = (name: string): Expression => build.selector(build.identifier("time"), build.identifier(name));
  let layout: Expression = build.literal("2006-01-02T15:04:05");
  if (!time.includes(":")) layout = member("RFC3339Date");
  else if (time[2] === ":") layout = build.literal("15:04:05");
  else if (/([zZ]|[-+]\d\d:\d\d)$/.test(time)) layout = member("RFC3339");
  return build.call(member("Format"), [layout]);
}
