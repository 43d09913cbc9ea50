import { nowhere } from "@cuekit/core/compile/data.js";
import type { Atom } from "@cuekit/core/data/data.js";
import { DataStruct } from "@cuekit/core/data/data.js";
import { compareStrings } from "@cuekit/core/data/text.js";
import { booleanOf, numberOf } from "@cuekit/core/load/tags.js";
import { type Value, valueOfDocument } from "@cuekit/core/value/index.js";
import type { Io } from "../../io.js";
import type { Tool } from "./environment.js";
import { errorAt } from "./fields.js";

export const getenv: Tool = async ({ value }, { io }) =>
  variables(
    value,
    io,
    value.fields().map(({ name }) => name),
  );

export const environ: Tool = async ({ value }, { io }) => variables(value, io, Object.keys(io.env));

/** A variable that is not set leaves its field as it is. */
function variables(task: Value, { env }: Io, names: readonly string[]): Value {
  const keys = names.filter((name) => /^[^$]/.test(name) && typeof env[name] === "string").sort(compareStrings);
  const values = keys.map((name) => parse(env[name] as string, task.lookup([name])));
  return valueOfDocument({ ...nowhere, data: new DataStruct(keys, values), repeatsKeys: false });
}

function parse(text: string, field: Value): Atom {
  const { kinds } = field;
  if (!field.exists || kinds.includes("string")) return text;
  const isNumber = kinds.includes("int") || kinds.includes("float");
  const atom = (isNumber ? numberOf(text) : undefined) ?? (kinds.includes("bool") ? booleanOf(text) : undefined);
  if (atom !== undefined) return atom;
  throw errorAt(
    field,
    "invalid",
    `invalid ${isNumber ? "number" : "boolean"} ${JSON.stringify(text)} in the environment`,
  );
}
