/** The scopes of the text being written, so that every name in it means what it meant in the value. */
import { labelName } from "../compile/label.js";
import type { Node } from "../eval/node.js";
import { nowhere } from "../syntax/build.js";
import type * as ast from "../syntax/index.js";

type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** A name that is not a field's: of a `let`, an alias, an import or a clause. It is settled last. */
export class Variable {
  /** Shared by the declaration and every reference. */
  readonly identifier: Writable<ast.Identifier>;
  /** Whether it must differ from every other name, since others may come between it and a reference. */
  mustBeUnique: boolean;

  constructor(name: string, mustBeUnique: boolean) {
    this.identifier = { kind: "Identifier", ...nowhere, name };
    this.mustBeUnique = mustBeUnique;
  }
}

/** Every name in one text. */
export class Names {
  private readonly fields = new Set<string>();
  private readonly variables: Variable[] = [];

  noteField(name: string): void {
    this.fields.add(name);
  }

  variable(name: string, mustBeUnique: boolean): Variable {
    const variable = new Variable(name, mustBeUnique);
    this.variables.push(variable);
    return variable;
  }

  settle(): void {
    const kept = this.variables.filter(({ mustBeUnique }) => !mustBeUnique);
    const taken = new Set([...this.fields, ...kept.map(({ identifier }) => identifier.name)]);
    const lastSuffix = new Map<string, number>();
    for (const { identifier, mustBeUnique } of this.variables) {
      if (!mustBeUnique) continue;
      const stem = identifier.name;
      while (taken.has(identifier.name)) {
        const suffix = (lastSuffix.get(stem) ?? 0) + 1;
        lastSuffix.set(stem, suffix);
        identifier.name = `${stem}_${suffix}`;
      }
      taken.add(identifier.name);
    }
  }
}

/** One scope of the text: a struct, a clause, or the value of a pattern. */
export class Block {
  readonly parent: Block | undefined;
  /** The node whose fields are printed here, if it is known. */
  readonly node: Node | undefined;
  private readonly names = new Set<string>();
  /** The first field printed for each label. A reference may yet give it an alias. */
  readonly fields = new Map<string, Writable<ast.Field>>();
  readonly aliases = new Map<string, Variable>();
  /** Declared as references call for them, since CUE refuses a `let` that nothing uses. */
  readonly lets: ast.LetClause[] = [];
  /** What the struct holds. Its lets and aliases join when the whole text is known. */
  readonly declarations: ast.Declaration[] = [];

  constructor(parent: Block | undefined, node?: Node) {
    this.parent = parent;
    this.node = node;
  }

  declare(name: string): void {
    this.names.add(name);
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
    while (block !== undefined && block.node !== node) block = block.parent;
    return block;
  }

  /** Another name for a field, for where its own is hidden or is not an identifier. */
  aliasOf(label: string, names: Names): Variable {
    let alias = this.aliases.get(label);
    if (alias === undefined) {
      alias = names.variable(variableName(label), true);
      this.aliases.set(label, alias);
    }
    return alias;
  }
}

/** A name in the style of a `let` that recalls a field's. */
export function variableName(label: string | number | undefined): string {
  const letters = typeof label === "string" ? /[A-Za-z][A-Za-z0-9_]*/.exec(labelName(label))?.[0] : undefined;
  return letters?.toUpperCase() ?? "X";
}
