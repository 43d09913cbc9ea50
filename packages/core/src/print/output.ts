import { type Expr, Op } from "../compile/program.js";
import type { Location, Source } from "../diagnostic/source.js";
import { isLibraryPath } from "../load/import-path.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { Copies } from "./copies.js";
import { Block, Names, type Variable } from "./names.js";
import type { Node } from "./nodes.js";

/** The evaluated form is indented with this many spaces, and the others with tabs. */
export const EVALUATED_INDENT = 4;

type Form = "evaluated" | "definition" | "data";

/** What is shown of a value, and how. */
export interface Style {
  readonly form: Form;
  readonly definitions: boolean;
  readonly hidden: boolean;
  readonly optional: boolean;
  readonly attributes: boolean;
  /** Copies what is used of other packages, except those of the standard library, instead of importing them. */
  readonly inlinesImports: boolean;
  /** Writes aliases as the experiment aliasv2 does. */
  readonly postfixAliases: boolean;
}

/** The state of printing one value. */
export class Output {
  readonly style: Style;
  /** The value. */
  readonly root: Node;
  /** The name of the definition that it is printed as, if it has to be closed. */
  wrapper: ast.Identifier | undefined = undefined;
  readonly names = new Names();
  readonly copies: Copies;
  /** The block that is being written. The first is around the struct of the file, as imports are. */
  block: Block = new Block(undefined);
  readonly imports = new Map<string, { readonly path: string; readonly variable: Variable }>();
  /** The import path of each package that is copied from. */
  readonly inlinedPackages = new Map<Node, string>();
  /** The files whose experiments the text may need, and one embedding from a file without explicitopen. */
  readonly sources = new Set<Source>();
  implicitlyOpen: Location | undefined = undefined;
  /** The nodes that are being printed, one within another. */
  readonly enclosing = new Set<Node>();
  private depth = 0;
  readonly blocks = new Map<ast.Expression, Block>();

  /** Whether the text has a `for`, or calls something that could tell the order of fields. */
  readsOrder = false;
  /** Whether fields have been put in another order than that of their first mention. */
  hasReordered = false;
  /** Whether they must not be, since it could change a value. */
  readonly keepsOrder: boolean;

  /** `rehearsal` has printed the same value before. */
  constructor(style: Style, root: Node, rehearsal?: Output) {
    this.style = style;
    this.root = root;
    this.keepsOrder = this.standsAlone && rehearsal?.readsOrder === true;
    this.copies = new Copies(this.names, rehearsal?.copies);
  }

  /** A definition is a text that stands alone. In the other forms, as in `cue`, a name may lead nowhere. */
  get standsAlone(): boolean {
    return this.style.form === "definition";
  }

  /** Whether the text has shown that it could be better. */
  get needsRepeating(): boolean {
    return !this.copies.isEmpty || (this.standsAlone && this.readsOrder && this.hasReordered);
  }

  noteExperiments({ op, source }: Expr): void {
    if (op === Op.Open || op === Op.Bound || op === Op.Binary) this.sources.add(source);
  }

  within<T>(block: Block, write: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = write();
    this.block = outer;
    return result;
  }

  /** Writes what is within a struct or list. */
  nested<T>(write: () => T): T {
    this.depth++;
    const result = write();
    this.depth--;
    return result;
  }

  /** What `cue` puts before the lines of a multiline string, where its formatter does not put it right. */
  get margin(): string {
    return (this.style.form === "evaluated" ? " ".repeat(EVALUATED_INDENT) : "\t").repeat(this.depth + 1);
  }

  /** A struct with fields of these labels. `write` gives its declarations. */
  struct(labels: readonly string[], node: Node | undefined, write: (block: Block) => ast.Declaration[]): ast.Struct {
    const block = new Block(this.block, labels, node);
    for (const label of labels) {
      const written = this.names.label(label);
      if (written.kind === "Identifier") block.names.add(written.name);
    }
    for (const declaration of this.within(block, () => this.nested(() => write(block)))) {
      block.declarations.push(block.declarations.length === 0 ? atStartOfStruct(declaration) : declaration);
    }
    const struct = build.struct(block.declarations, this.style.form === "evaluated");
    this.blocks.set(struct, block);
    return struct;
  }

  /** A field of the struct that is being written. */
  field(label: string, value: ast.Expression, rest: Partial<ast.Field> = {}): ast.Field {
    const field = build.field(this.names.label(label), value, rest);
    if (!this.block.fields.has(label)) this.block.fields.set(label, field);
    return field;
  }

  /** Declares a name that is known from the start of its block, and so can usually stay as it is. */
  declare(block: Block, name: string): Variable {
    block.names.add(name);
    return this.names.variable(name, false);
  }

  /** Refers to a variable of an enclosing block. */
  use(variable: Variable, home: Block | undefined): ast.Identifier {
    variable.mustBeUnique ||= this.block.hides(variable.identifier.name, home);
    return variable.identifier;
  }

  /** Refers to a predeclared name, which has a second spelling that nothing can hide. */
  predeclared(name: string): ast.Identifier {
    return build.identifier(this.block.hides(name) ? `__${name}` : name);
  }

  imported(path: string, name: string): ast.Identifier {
    this.readsOrder ||= !isLibraryPath(path) || /^(encoding|text)\//.test(path);
    const key = `${name} ${path}`;
    let entry = this.imports.get(key);
    if (entry === undefined) {
      const isTaken = [...this.imports.values()].some(({ variable }) => variable.identifier.name === name);
      entry = { path, variable: this.names.variable(name, isTaken) };
      this.imports.set(key, entry);
    }
    return this.use(entry.variable, undefined);
  }

  /** Gives each struct the lets and aliases that references have called for, and each variable its name. */
  finish(): void {
    for (const block of this.blocks.values()) {
      block.declarations.unshift(...block.lets);
      for (const [label, { identifier }] of block.aliases) {
        Object.assign(block.fields.get(label) ?? {}, this.aliasSyntax(identifier));
      }
    }
    this.names.settle();
  }

  /** The parts of a field that give it an alias. */
  aliasSyntax(field: ast.Identifier | undefined, label?: ast.Identifier): Partial<ast.Field> {
    if (!this.style.postfixAliases || (field === undefined && label === undefined)) return { alias: field };
    return { postfixAlias: { kind: "PostfixAlias", ...build.nowhere, label, field: field ?? build.identifier("_") } };
  }
}

/** A struct starts with a new line, and not with a blank one. Fields are changed in place, since blocks hold them. */
function atStartOfStruct(declaration: ast.Declaration): ast.Declaration {
  const { layout } = declaration;
  if (layout === undefined) return declaration;
  const above = layout.above?.[0] === "" ? layout.above.slice(1) : layout.above;
  const before = (layout.before ?? "space") === "space" ? undefined : "line";
  return Object.assign(declaration, { layout: { ...layout, above, before } });
}
