/** The module that stands for a CUE import. */
import { type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { toPlain } from "@cuekit/core/value/index.js";
import { isExportable } from "@cuekit/tools/typegen/names.js";
import { printName } from "@cuekit/tools/typegen/type.js";

/** Each field is a constant of its own, so that those which nobody imports can be dropped. */
export function dataModule(data: Data): string {
  if (!(data instanceof DataStruct)) return `export default ${expression(data, [])};\n`;
  const fields = data.keys.map((key, index) => ({ key, local: `field${index}`, value: data.values[index] as Data }));
  const named = fields.filter(({ key }) => isExportable(key));
  return [
    ...fields.map(({ key, local, value }) => `const ${local} = ${expression(value, [key])};`),
    `export { ${named.map(({ key, local }) => `${local} as ${printName(key)}`).join(", ")} };`,
    `export default {${fields.map(({ key, local }) => property(key, local)).join(", ")}};\n`,
  ].join("\n");
}

/** A plain `__proto__` in a literal would set the prototype. */
function property(key: string, value: string): string {
  return `${key === "__proto__" ? '["__proto__"]' : printName(key)}: ${value}`;
}

function expression(data: Data, path: readonly (string | number)[]): string {
  if (data instanceof DataList) return `[${data.items.map((item, at) => expression(item, [...path, at])).join(", ")}]`;
  if (data instanceof DataStruct) {
    return `{${data.keys.map((key, at) => property(key, expression(data.values[at] as Data, [...path, key]))).join(", ")}}`;
  }
  const atom = toPlain(data);
  if (atom instanceof Uint8Array) return `/*#__PURE__*/ new Uint8Array([${atom.join(",")}])`;
  if (typeof atom === "number" && !Number.isFinite(atom)) {
    throw new CueError([{ code: "encode", message: "the number is too large for JavaScript", path, positions: [] }]);
  }
  return typeof atom === "bigint" ? `${atom}n` : JSON.stringify(atom);
}
