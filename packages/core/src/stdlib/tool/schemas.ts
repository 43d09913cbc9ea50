import type { LibraryPackage } from "../../eval/library.js";

/**
 * A package with a schema for each task, given by its fields. To the evaluator they are structs like any other.
 * The hidden field is private to the package, so no data that a workflow reads can pass for a task.
 */
export function taskSchemas(path: string, tasks: Readonly<Record<string, string>>, others = ""): LibraryPackage {
  const schemas = Object.entries(tasks).map(
    ([name, fields]) => `${name}: {\n$id: _id\n_id: "${path}.${name}"\n${fields}\n}\n`,
  );
  return { members: {}, source: schemas.join("") + others };
}
