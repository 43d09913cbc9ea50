import { type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import type { Source } from "@cuekit/core/diagnostic/source.js";
import { decodeToml, type Statement } from "@cuekit/core/encoding/toml/decode.js";
import { timeLayout } from "@cuekit/core/encoding/toml/values.js";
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

/** Converts statement by statement, so that a table which is taken up again is a second field. */
export function convertToml(source: Source): Expression {
  const statements: Statement[] = [];
  const root = tableOf(decodeToml(source, statements).data as DataStruct);
  let current = root;
  for (const { isHeader, keys } of statements) {
    if (isHeader) current = openTable(root, keys);
    else current.fields.push(assignment(current.data, keys, source.text));
  }
  return build.struct(root.fields);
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
  const layout = timeLayout(time);
  const name = layout.endsWith(":00") ? "RFC3339" : layout.includes(":") ? undefined : "RFC3339Date";
  return build.call(member("Format"), [name === undefined ? build.literal(layout) : member(name)]);
}
