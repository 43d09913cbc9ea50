import type { Atom } from "../data/data.js";
import { CueError, type DiagnosticCode, diagnostic } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { suggestion } from "../diagnostic/suggest.js";
import type { Declaration, File } from "../syntax/index.js";
import { checkForm } from "./data-mode.js";

/** A field of a module file, with its repeated declarations merged. */
export class Setting {
  readonly path: readonly string[];
  readonly at: Location;
  readonly fields = new Map<string, Setting>();
  value: Atom | undefined;

  constructor(path: readonly string[], at: Location) {
    this.path = path;
    this.at = at;
  }

  static of(file: File): Setting {
    checkForm(file, "data", "invalid module file syntax: ");
    const root = new Setting([], { source: file.source, offset: 0 });
    root.add(file.declarations);
    return root;
  }

  private add(declarations: readonly Declaration[]): void {
    for (const declaration of declarations) {
      if (declaration.kind === "Embedding" && declaration.expression.kind === "Struct") {
        this.add(declaration.expression.declarations);
      }
      if (declaration.kind !== "Field") continue;
      const { label, value, start } = declaration;
      const name = label.kind === "Identifier" ? label.name : String(label.kind === "Literal" && label.value);
      const field = this.fields.get(name) ?? new Setting([...this.path, name], { ...this.at, offset: start });
      this.fields.set(name, field);
      if (value.kind === "Struct") field.add(value.declarations);
      else if (value.kind === "Literal") field.set(value.value);
    }
  }

  private set(value: Atom): void {
    if (this.value !== undefined && this.value !== value && this.path[0] !== "custom") {
      throw this.error("conflict", `conflicting values ${show(value)} and ${show(this.value)}`);
    }
    this.value = value;
  }

  /** The fields of a struct that may have no others than `allowed`, if given. */
  struct(allowed?: readonly string[]): ReadonlyMap<string, Setting> {
    if (this.value !== undefined) throw this.mismatch("{...}");
    for (const [name, field] of this.fields) {
      if (allowed?.includes(name) === false) {
        throw field.error("not-allowed", "field not allowed", suggestion(name, allowed, "fields"));
      }
    }
    return this.fields;
  }

  string(): string {
    if (typeof this.value !== "string") throw this.mismatch("string");
    return this.value;
  }

  bool(): boolean {
    if (typeof this.value !== "boolean") throw this.mismatch("bool");
    return this.value;
  }

  private mismatch(wanted: string): CueError {
    return this.error("conflict", `conflicting values ${show(this.value)} and ${wanted}`);
  }

  private error(code: DiagnosticCode, message: string, hint?: string): CueError {
    return new CueError([{ ...diagnostic(code, message, this.at, hint), path: this.path }]);
  }
}

function show(value: Atom | undefined): string {
  if (value === undefined) return "{...}";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
