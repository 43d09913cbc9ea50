import type { Document } from "../data/data.js";
import type { Diagnostic } from "../diagnostic/error.js";
import type { Source } from "../diagnostic/source.js";
import type * as ast from "../syntax/index.js";
import { identifierLabel } from "./label.js";
import type { Expr } from "./program.js";
import { type Binding, Scope } from "./scope.js";

export type Injections = ReadonlyMap<ast.Field | ast.Attribute, readonly (ast.Expression | Document)[]>;

/** What a text is compiled against. */
export interface Surroundings {
  readonly packageId: string;
  /** The fields of the outermost struct that other files declare. */
  readonly packageNames: ReadonlySet<string>;
  readonly injections: Injections | undefined;
  /** The last resort for a name: in `--expression`, a library package needs no import. */
  readonly unbound?: (name: string, offset: number) => Expr | undefined;
}

/** The state of compiling one file or expression. */
export class Compiler {
  readonly source: Source;
  readonly experiments: ReadonlySet<ast.Experiment>;
  readonly surroundings: Surroundings;
  readonly diagnostics: Diagnostic[] = [];
  /** The names that the text does not declare itself, and whether the package did. */
  readonly freeNames = new Map<string, boolean>();
  /** The labels of the fields being compiled, for errors. */
  readonly path: ast.Label[] = [];
  scope: Scope = new Scope(undefined);
  /** The `try` that a `?` would belong to. */
  tryOwner: object | undefined = undefined;
  /** Whether `x...` acts as an embedding that closes the literal again, as it does in `__reclose`. */
  recloses = false;
  /** The names of the lets and aliases so far, which a field may clash with. */
  aliasNames: Set<string> | undefined = undefined;
  private readonly labels = new Map<string, string>();

  constructor(source: Source, experiments: ReadonlySet<ast.Experiment>, surroundings: Surroundings) {
    this.source = source;
    this.experiments = experiments;
    this.surroundings = surroundings;
  }

  /** The same string each time, so that comparing labels seldom has to read them. */
  label(name: string): string {
    if (name[0] !== "#" && name[0] !== "_") return name;
    let label = this.labels.get(name);
    if (label === undefined) {
      label = identifierLabel(name, this.surroundings.packageId);
      this.labels.set(name, label);
    }
    return label;
  }

  enter(declarations?: readonly ast.Declaration[]): Scope {
    this.scope = new Scope(this.scope, declarations);
    return this.scope;
  }

  leave(): void {
    if (this.scope.bindings !== undefined) {
      for (const [name, { used, declared }] of this.scope.bindings) {
        if (!used) this.report(declared, `unreferenced alias or let clause ${name}`);
      }
    }
    this.scope = this.scope.parent as Scope;
  }

  /** Declares a name in the innermost scope. The blank identifier declares nothing. */
  bind(identifier: ast.Identifier | undefined, meaning: Binding["meaning"], mustBeUsed: boolean): void {
    if (identifier === undefined || identifier.name === "_") return;
    const { name } = identifier;
    const { scope } = this;
    scope.bindings ??= new Map();
    if (scope.bindings.has(name)) this.report(identifier, `alias "${name}" redeclared in same scope`);
    else scope.bindings.set(name, { declared: identifier, meaning, used: !mustBeUsed, isAlias: false });
  }

  /** A let or an alias. Unlike the names of a clause, it may neither hide a field nor be hidden by one. */
  bindAlias(identifier: ast.Identifier | undefined, meaning: Binding["meaning"], mustBeUsed: boolean): void {
    if (identifier === undefined || identifier.name === "_") return;
    if (this.scope.parent?.nearest(identifier.name) === "field") this.reportClash(identifier);
    this.bind(identifier, meaning, mustBeUsed);
    this.aliasNames ??= new Set();
    this.aliasNames.add(identifier.name);
    (this.scope.bindings?.get(identifier.name) as Binding).isAlias = true;
  }

  checkFieldName(label: ast.Identifier): void {
    const isHere = this.scope.bindings?.has(label.name) === true;
    if (isHere || this.scope.parent?.nearest(label.name) === "alias") this.reportClash(label);
  }

  private reportClash(identifier: ast.Identifier): void {
    this.report(identifier, `cannot have both alias and field with name "${identifier.name}" in same scope`);
  }

  report(at: ast.Span, message: string, hint?: string): void {
    const path = this.path.map((label) => this.source.text.slice(label.start, label.end));
    const positions = at.start < 0 ? [] : [this.source.position(at.start)];
    this.diagnostics.push({ code: "compile", message, path, positions, ...(hint === undefined ? {} : { hint }) });
  }
}
