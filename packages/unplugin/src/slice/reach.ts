import { identifierLabel, isRegular } from "@cuekit/core/compile/label.js";
import { fieldNames } from "@cuekit/core/compile/scope.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import type { Instance, Value } from "@cuekit/core/value/index.js";
import type { Block, Part, Site } from "./block.js";
import { aliasesOf, needsOf, type Reference } from "./references.js";

/** The declarations that one definition needs, in its own package and in those that it imports. */
export class Reach {
  readonly whole = new Set<ast.Declaration>();
  /** The structs of which only some fields are needed. */
  readonly partial = new Set<ast.Declaration>();
  readonly aliases = new Set<ast.Identifier>();
  readonly imports = new Set<ast.ImportSpec>();
  /** The paths of the main package's regular fields that are needed, to which `values` may add. */
  readonly paths: (readonly string[])[] = [];
  /** The values of the fields that are needed whole. */
  readonly values: Value[] = [];
  /** Where the declarations in `whole` are. */
  readonly sites: Site[] = [];
  needsRe2 = false;
  private readonly main: Block;
  private readonly blockOfPackage: (instance: Instance) => Block;

  constructor(main: Block, blockOfPackage: (instance: Instance) => Block, definition: string) {
    this.main = main;
    this.blockOfPackage = blockOfPackage;
    this.want(main, [identifierLabel(definition, main.instance.id)]);
    // A chain of references may be longer than the stack.
    for (const { part, declaration } of this.sites) {
      const { references, needsRe2 } = needsOf(declaration);
      this.needsRe2 ||= needsRe2;
      for (const reference of references) this.resolve(part, reference);
    }
  }

  private keep(site: Site): void {
    if (!this.whole.has(site.declaration)) this.sites.push(site);
    this.whole.add(site.declaration);
  }

  private want(block: Block, labels: readonly string[]): void {
    const [label, ...rest] = labels;
    const inner = label !== undefined && rest.length > 0 ? block.blockOf(label) : undefined;
    for (const site of label === undefined ? block.all : block.sitesOf(label)) {
      if (inner === undefined) this.keep(site);
      else this.partial.add(site.declaration);
    }
    if (inner === undefined) this.noteWhole(block, label);
    else this.want(inner, rest);
  }

  private noteWhole(block: Block, label: string | undefined): void {
    const value = label === undefined ? block.value : block.field(label);
    if (value !== undefined) this.values.push(value);
    const path = label === undefined ? block.path : [...block.path, label];
    if (block.instance === this.main.instance && path.every(isRegular)) this.paths.push(path);
  }

  private resolve(start: Part, { name, selectors }: Reference): void {
    const { instance } = start.block;
    const labels = selectors.map((selector) => start.block.labelOf(selector) as string);
    let top = start;
    for (let part: Part | undefined = start; part !== undefined; part = part.outer) {
      top = part;
      const binding = bindingsOf(part).get(name);
      if (binding === undefined) continue;
      if (binding === "field") this.want(part.block, [identifierLabel(name, instance.id), ...labels]);
      else this.wantAlias(binding, labels);
      return;
    }
    const spec = top.file.imports.find((each) => importName(instance, each) === name);
    if (spec !== undefined) {
      const imported = instance.imports.get(spec.path.value);
      this.imports.add(spec);
      if (imported !== undefined) this.want(this.blockOfPackage(imported), labels);
    } else if (top.block.parts.some((part) => bindingsOf(part).get(name) === "field")) {
      this.want(top.block, [identifierLabel(name, instance.id), ...labels]);
    } else if (name === "self" || name === "__self") {
      this.want(start.block, labels);
    }
  }

  private wantAlias({ part, declaration, alias }: Alias, labels: readonly string[]): void {
    this.aliases.add(alias);
    const label = declaration.kind === "Field" ? part.block.labelOf(declaration.label) : undefined;
    if (declaration.kind === "Let") this.keep({ part, declaration });
    else this.want(part.block, label === undefined ? [] : [label, ...labels]);
  }
}

interface Alias extends Site {
  readonly alias: ast.Identifier;
}

const bindings = new WeakMap<Part, Map<string, Alias | "field">>();

function bindingsOf(part: Part): Map<string, Alias | "field"> {
  let found = bindings.get(part);
  if (found === undefined) {
    const { declarations } = part.syntax;
    found = new Map(fieldNames(declarations).map((name) => [name, "field"]));
    for (const declaration of declarations) {
      for (const alias of aliasesOf(declaration)) found.set(alias.name, { part, declaration, alias });
    }
    bindings.set(part, found);
  }
  return found;
}

export function libraryPathOf({ path }: ast.ImportSpec): string {
  return path.value.replace(/:.*/, "");
}

function importName({ imports }: Instance, spec: ast.ImportSpec): string | undefined {
  return spec.name?.name ?? imports.get(spec.path.value)?.name ?? libraryPathOf(spec).split("/").at(-1);
}
