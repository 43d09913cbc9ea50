import type * as ast from "../syntax/index.js";

/** A name that is not simply the label of a field. */
export interface Binding {
  readonly declared: ast.Span;
  readonly meaning:
    | { readonly is: "field"; readonly label: string }
    | { readonly is: "label"; readonly text: string }
    /** The slot holds the field's label, which is computed. */
    | { readonly is: "dynamic"; readonly slot: number }
    | { readonly is: "slot"; readonly slot: number }
    | { readonly is: "key" }
    | { readonly is: "self" };
  used: boolean;
  isAlias: boolean;
}

/** Scanning beats a set for the few fields that most structs have. */
const SCAN_LIMIT = 16;

/** A block of the specification. Each has one `Env` when it is evaluated. */
export class Scope {
  readonly parent: Scope | undefined;
  /** Empty for a block that is not a struct. */
  private readonly declarations: readonly ast.Declaration[];
  readonly isStruct: boolean;
  bindings: Map<string, Binding> | undefined = undefined;
  /** While one of its lets is compiled: the slots of the others that it names. */
  namedSlots: Set<number> | undefined = undefined;
  private fieldNames: ReadonlySet<string> | undefined = undefined;

  constructor(parent: Scope | undefined, declarations?: readonly ast.Declaration[]) {
    this.parent = parent;
    this.declarations = declarations ?? [];
    this.isStruct = declarations !== undefined;
  }

  declaresField(name: string): boolean {
    if (this.declarations.length > SCAN_LIMIT) {
      this.fieldNames ??= new Set(fieldNames(this.declarations));
      return this.fieldNames.has(name);
    }
    for (let i = 0; i < this.declarations.length; i++) {
      const declaration = this.declarations[i] as ast.Declaration;
      if (declaration.kind === "Field" && declaration.label.kind === "Identifier" && declaration.label.name === name) {
        return true;
      }
    }
    return false;
  }

  /** Whether a field or an alias of this name is the nearer. */
  nearest(name: string): "field" | "alias" | undefined {
    if (this.bindings?.get(name)?.isAlias) return "alias";
    return this.declaresField(name) ? "field" : this.parent?.nearest(name);
  }

  /** Every name in view, to suggest one. */
  visibleNames(): string[] {
    return [...fieldNames(this.declarations), ...(this.bindings?.keys() ?? []), ...(this.parent?.visibleNames() ?? [])];
  }
}

export function fieldNames(declarations: readonly ast.Declaration[]): string[] {
  const names: string[] = [];
  for (let i = 0; i < declarations.length; i++) {
    const declaration = declarations[i] as ast.Declaration;
    if (declaration.kind === "Field" && declaration.label.kind === "Identifier") names.push(declaration.label.name);
  }
  return names;
}
