import { isRegular, labelName } from "../compile/label.js";
import type { Node } from "../eval/node.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import type { Scope } from "./frame.js";
import { Block, Names, type Variable } from "./names.js";

/** What is shown of a value, and how. */
export interface Style {
  readonly definitions: boolean;
  readonly hidden: boolean;
  readonly optional: boolean;
  readonly attributes: boolean;
  readonly docs: boolean;
  /** Writes `a: b: 1` for a struct of one field. */
  readonly elidesBraces: boolean;
  /** Copies what is used of other packages, except those of the standard library, instead of importing them. */
  readonly inlinesImports: boolean;
  /** Writes aliases as the experiment aliasv2 does. */
  readonly postfixAliases: boolean;
}

/** The state of printing one value. */
export class Output {
  readonly style: Style;
  readonly names = new Names();
  /** Around the struct of the file, as imports are. */
  readonly outermost = new Block(undefined);
  /** The block that is being written. */
  block: Block = this.outermost;
  /** By import path. */
  readonly imports = new Map<string, { readonly variable: Variable; readonly isRenamed: boolean }>();
  /** The lets that stand for nodes outside the value. */
  readonly copies = new Map<Node, Variable>();
  /** The value, if it is printed as a definition of this name. */
  wrapped: { readonly node: Node; readonly name: ast.Identifier } | undefined;
  /** The lets of the source that have been declared, by scope and slot. */
  readonly lets = new Map<Scope, Map<number, { readonly variable: Variable; readonly block: Block }>>();
  /** Lets for the file to hold, which are written once its own fields are known. */
  readonly deferred: { readonly goesLast: boolean; write(): ast.LetClause }[] = [];
  /** The structs and lists that are being printed, to notice one that holds itself. */
  readonly enclosing = new Set<Node>();
  private readonly blocks = new Map<ast.Struct, Block>();

  constructor(style: Style) {
    this.style = style;
  }

  within<T>(block: Block, write: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = write();
    this.block = outer;
    return result;
  }

  /** A struct with fields of these labels. `write` gives its declarations. */
  struct(labels: Iterable<string>, node: Node | undefined, write: (block: Block) => ast.Declaration[]): ast.Struct {
    const block = new Block(this.block, node);
    for (const label of labels) {
      const written = labelSyntax(label);
      if (written.kind !== "Identifier") continue;
      block.declare(written.name);
      this.names.noteField(written.name);
    }
    for (const declaration of this.within(block, () => write(block))) block.declarations.push(declaration);
    const struct = build.struct(block.declarations, !this.style.elidesBraces);
    this.blocks.set(struct, block);
    return struct;
  }

  /** A field of the struct that is being written. */
  field(label: string, value: ast.Expression, rest: Partial<ast.Field>): ast.Field {
    const field = build.field(labelSyntax(label), value, rest);
    if (!this.block.fields.has(label)) this.block.fields.set(label, field);
    return field;
  }

  /** Declares a name that is known from the start of its block, and so can usually stay as it is. */
  declare(block: Block, name: string): Variable {
    block.declare(name);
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

  imported(path: string, name: string, isRenamed: boolean): ast.Identifier {
    let entry = this.imports.get(path);
    if (entry === undefined) {
      const isTaken = [...this.imports.values()].some(({ variable }) => variable.identifier.name === name);
      entry = { variable: this.names.variable(name, isTaken), isRenamed };
      this.imports.set(path, entry);
    }
    return this.use(entry.variable, undefined);
  }

  blockOf(struct: ast.Struct): Block | undefined {
    return this.blocks.get(struct);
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

export function labelSyntax(label: string): ast.Identifier | ast.StringLiteral {
  return isRegular(label) ? build.label(label) : build.identifier(labelName(label));
}

/** `a & b & c`, or top if there are no operands. */
export function joined(operator: "&" | "|", operands: readonly ast.Expression[]): ast.Expression {
  if (operands.length === 0) return build.identifier("_");
  return operands.reduce((left, right) => build.binary(left, operator, right));
}
