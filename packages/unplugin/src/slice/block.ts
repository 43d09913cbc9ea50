import { identifierLabel } from "@cuekit/core/compile/label.js";
import { run } from "@cuekit/core/eval/machine.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import { type Instance, Value } from "@cuekit/core/value/index.js";
import { declarationsOf, fieldNode, fieldsWithin } from "@cuekit/core/value/schema.js";

/** A file, or a struct literal within one. */
export interface Part {
  readonly block: Block;
  readonly file: ast.File;
  readonly syntax: ast.File | ast.Struct;
  readonly outer: Part | undefined;
}

export interface Site {
  readonly part: Part;
  readonly declaration: ast.Declaration;
}

/** The literals that together declare one struct, of which a validator may take some fields and leave the rest. */
export class Block {
  readonly instance: Instance;
  /** The labels that lead to it within its package. */
  readonly path: readonly string[];
  readonly parts: Part[] = [];
  readonly value: Value;
  /** The fields with plain labels. */
  private readonly fields = new Map<string, Site[]>();
  /** Embeddings, comprehensions, patterns and computed labels, which may add to any field. */
  private readonly others: Site[] = [];
  private readonly sites = new Map<string, readonly Site[]>();
  private readonly inner = new Map<string, Block | undefined>();

  constructor(instance: Instance, value: Value, parts: readonly Omit<Part, "block">[], path: readonly string[] = []) {
    this.instance = instance;
    this.path = path;
    this.value = value;
    for (const each of parts) {
      const part = { ...each, block: this };
      this.parts.push(part);
      for (const declaration of part.syntax.declarations) this.index({ part, declaration });
    }
  }

  private index(site: Site): void {
    const { declaration } = site;
    const label = declaration.kind === "Field" ? this.labelOf(declaration.label) : undefined;
    if (label !== undefined) this.fields.set(label, [...(this.fields.get(label) ?? []), site]);
    else if (declaration.kind === "Attribute" && !this.instance.injections.has(declaration)) return;
    else if (declaration.kind !== "Let") this.others.push(site);
  }

  labelOf(label: ast.Label): string | undefined {
    if (label.kind === "Identifier") return identifierLabel(label.name, this.instance.id);
    return label.kind === "Literal" ? label.value : undefined;
  }

  get all(): Site[] {
    return [...this.fields.values(), this.others].flat();
  }

  /** All the declarations that give a field its value. The evaluator knows which of the others do. */
  sitesOf(label: string): readonly Site[] {
    let sites = this.sites.get(label);
    if (sites === undefined) {
      const own = this.fields.get(label) ?? [];
      sites = this.others.length === 0 ? own : [...own, ...this.othersOf(label, own)];
      this.sites.set(label, sites);
    }
    return sites;
  }

  private othersOf(label: string, own: readonly Site[]): Site[] {
    const field = this.field(label);
    const written = field === undefined ? [] : run(field.world, () => declarationsOf(field.node));
    const foreign = written.filter((each) => !own.some(({ declaration }) => declaration === each.field));
    const holders = foreign.map(({ source, field: { start } }) =>
      this.others.find(
        ({ part, declaration }) => part.file.source === source && declaration.start <= start && start < declaration.end,
      ),
    );
    // What is written elsewhere came through a reference, and embedded data is not written at all.
    if (holders.includes(undefined)) return this.others;
    return this.others.filter((site) => site.declaration.kind === "Attribute" || holders.includes(site));
  }

  /** The block of a field, if nothing but struct literals of plain fields declare it. */
  blockOf(label: string): Block | undefined {
    if (!this.inner.has(label)) this.inner.set(label, this.open(label));
    return this.inner.get(label);
  }

  private open(label: string): Block | undefined {
    const parts: Omit<Part, "block">[] = [];
    for (const { part, declaration } of this.sitesOf(label)) {
      if (declaration.kind !== "Field" || declaration.value.kind !== "Struct") return undefined;
      if (this.labelOf(declaration.label) !== label || this.instance.injections.has(declaration)) return undefined;
      parts.push({ file: part.file, syntax: declaration.value, outer: part });
    }
    const value = this.field(label);
    const block = value && new Block(this.instance, value, parts, [...this.path, label]);
    return block?.others.length === 0 ? block : undefined;
  }

  field(label: string): Value | undefined {
    const { node, world } = this.value;
    const found = run(world, () => {
      const fields = fieldsWithin(node);
      return fields && fieldNode(fields, label);
    });
    return found && new Value(found, world);
  }
}
