/** What the fields and definitions of a package are called in JavaScript. */
import type { Field, Value } from "@cuekit/core/value/index.js";

/** Words that cannot name a constant or a type, and those that the declarations use themselves. */
const reserved = `any arguments as asserts await bigint boolean break case catch class const continue debugger default
  delete do else enum eval export extends false finally for function globalThis if implements import in infer instanceof
  interface intrinsic is keyof let never new null number object package private protected public readonly return static
  string super switch symbol this throw true try type typeof undefined unique unknown var void while with yield
  Uint8Array`.split(/\s+/);

/** Hands out identifiers, each once. */
export class Names {
  private readonly taken = new Set(reserved);

  take(wanted: string): string {
    const stem = wanted.replace(/[^\p{ID_Continue}$]/gu, "_").replace(/^(?![\p{ID_Start}_$])/u, "_");
    let name = stem;
    for (let count = 2; this.taken.has(name); count++) name = `${stem}_${count}`;
    this.taken.add(name);
    return name;
  }
}

/** Modules and bundlers have their own uses for these names, so such fields are only in the default export. */
export function isExportable(name: string): boolean {
  return !["default", "__esModule", "module.exports", "*", ""].includes(name);
}

export interface Definition {
  readonly field: Field;
  /** What its validator is exported as: `User`, or `#User` if a field has that name. */
  readonly exportName: string;
}

export function definitionsOf(root: Value): Definition[] {
  const fields = root.fields({ definitions: true });
  const taken = new Set(fields.filter((field) => !field.isDefinition).map(({ name }) => name));
  return fields
    .filter((field) => field.isDefinition)
    .flatMap((field) => {
      const exportName = [field.name.slice(1), field.name].find((name) => isExportable(name) && !taken.has(name));
      return exportName === undefined ? [] : [{ field, exportName }];
    });
}
