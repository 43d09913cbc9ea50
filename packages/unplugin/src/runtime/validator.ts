/** The entry of the code that applications ship. It runs in browsers as well as on servers. */
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { parseFile } from "@cuekit/core/syntax/index.js";
import { type Instance, linkInstance } from "@cuekit/core/value/instance.js";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { issuesOf, issuesOfError } from "./issues.js";
import { provideRe2 } from "./regexp.js";
import type { Schema } from "./schema.js";
import { Value } from "./value.js";

/** The schema is compiled when it is first used. */
export function createValidator(schema: () => Schema): StandardSchemaV1 {
  let definition: Value | undefined;
  const validate = (data: unknown): StandardSchemaV1.Result<unknown> => {
    // Whatever the data does, even throw from a getter, the caller gets an answer.
    try {
      definition ??= compileSchema(schema());
      return check(definition.unify(data));
    } catch (error) {
      return { issues: issuesOfError(error) };
    }
  };
  return { "~standard": { version: 1, vendor: "cuekit", validate } };
}

function compileSchema({ definition, packages, library, re2 }: Schema): Value {
  if (re2 !== undefined) provideRe2(re2);
  const instances: Instance[] = [];
  for (const { name, languageVersion, files, imports } of packages) {
    instances.push({
      id: String(instances.length),
      name,
      files: files.map((pieces) => parseFile(new Source(name, pieces.join("\n")), { languageVersion })),
      imports: new Map(imports.map(([path, index]) => [path, instances[index] as Instance])),
      injections: new Map(),
    });
  }
  const main = instances.at(-1) as Instance;
  const root = linkInstance(main, (path) => library[path]);
  return new Value(root, { packageId: main.id, selections: [], fillsRequired: false }).lookup(definition);
}

function check(value: Value): StandardSchemaV1.Result<unknown> {
  try {
    return { value: value.decode() };
  } catch (error) {
    if (!(error instanceof CueError) || error.code === "limit") throw error;
    return { issues: issuesOf(value, error.diagnostics) };
  }
}
