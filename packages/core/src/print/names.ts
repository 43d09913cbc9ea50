/** The scopes of the text being written, so that every name in it means what it meant in the value. */
import { isHidden, isRegular, labelName } from "../compile/label.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import type { Node } from "./nodes.js";

type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** A name that is not a field's: of a `let`, an alias, an import or a clause. It is settled last. */
export interface Variable {
  /** Shared by the declaration and every reference. */
  readonly identifier: Writable<ast.Identifier>;
  /** Whether it must differ from every other name, since others may come between it and a reference. */
  mustBeUnique: boolean;
}

/** Every name in one text. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();
  private readonly hidden = new Map<string, string>();
  private readonly variables: Variable[] = [];

  /** The hidden fields of different packages are different fields, so in one file they need different names. */
  label(label: string): ast.Identifier | ast.StringLiteral {
    if (isHidden(label)) {
      const name = this.hidden.get(label) ?? this.take(labelName(label));
      this.hidden.set(label, name);
      return build.identifier(name);
    }
    this.taken.add(labelName(label));
    return isRegular(label) ? build.label(label) : build.identifier(labelName(label));
  }

  variable(name: string, mustBeUnique: boolean): Variable {
    const variable = { identifier: build.identifier(name), mustBeUnique };
    this.variables.push(variable);
    return variable;
  }

  settle(): void {
    for (const { identifier, mustBeUnique } of this.variables) if (!mustBeUnique) this.taken.add(identifier.name);
    for (const { identifier, mustBeUnique } of this.variables) {
      if (mustBeUnique) identifier.name = this.take(identifier.name);
    }
  }

  private take(stem: string): string {
    let name = stem;
    while (this.taken.has(name)) {
      const suffix = (this.lastSuffix.get(stem) ?? 0) + 1;
      this.lastSuffix.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** One scope of the text: a struct, a clause, or the value of a pattern. */
export class Block {
  readonly parent: Block | undefined;
  /** The node whose fields are printed here, if references from elsewhere may lead to them. */
  readonly node: Node | undefined;
  readonly labels: ReadonlySet<string>;
  readonly names = new Set<string>();
  /** The first field printed for each label. A reference may yet give it an alias. */
  readonly fields = new Map<string, Writable<ast.Field>>();
  readonly aliases = new Map<string, Variable>();
  /** Declared as references call for them, since CUE refuses a `let` that nothing uses. By scope, then by slot. */
  readonly letVariables = new Map<object, Map<number, Variable>>();
  readonly lets: ast.LetClause[] = [];
  /** What the struct holds. Its lets and aliases join when the whole text is known. */
  readonly declarations: ast.Declaration[] = [];

  constructor(parent: Block | undefined, labels: readonly string[] = [], node?: Node) {
    this.parent = parent;
    this.labels = new Set(labels);
    this.node = node;
  }

  /** Whether a block from this one up to `outer`, which is left out, declares a name. */
  hides(name: string, outer?: Block): boolean {
    for (let block: Block | undefined = this; block !== undefined && block !== outer; block = block.parent) {
      if (block.names.has(name)) return true;
    }
    return false;
  }

  /** This block or the nearest around it that prints a node. */
  printing(node: Node): Block | undefined {
    let block: Block | undefined = this;
    while (block !== undefined && block.node?.origin !== node.origin) block = block.parent;
    return block;
  }
}

/** A name in the style of a `let` that recalls a field's. */
export function variableName(label: string | number | undefined): string {
  if (typeof label === "number") return `Index${label}`;
  return /[A-Za-z]\w*/.exec(labelName(label ?? ""))?.[0].toUpperCase() ?? "X";
}
