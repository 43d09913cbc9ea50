/** Decides which declarations a package needs. */
import type { Source } from "@cuekit/core/diagnostic/source.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import type { Contributor, Site } from "@cuekit/core/value/provenance.js";
import { type Outline, operandsOfUnification } from "./outline.js";

/** Nodes of which one must stay. Undefined stands for one in a file that is not being trimmed. */
type Choice = readonly (ast.Node | undefined)[];

export class Needs {
  /** The fields and elements that took part in the value. Nothing is known of the others. */
  readonly seen = new Set<ast.Node>();
  /** With every node, all those around it. */
  readonly kept = new Set<ast.Node>();
  private readonly outline: Outline;
  private readonly files: ReadonlyMap<Source, ast.File>;
  private readonly ranks: ReadonlyMap<ast.Node, number>;

  constructor(files: readonly ast.File[], outline: Outline, sites: readonly Site[]) {
    this.outline = outline;
    this.files = new Map(files.map((file) => [file.source, file]));
    this.ranks = new Map(Array.from(outline.parents.keys(), (node, index) => [node, index]));
    for (const node of outline.fixed) this.keep(node);
    const parts = sites.map((site) => this.choicesOf(site));
    const choices = [
      ...parts.flatMap(({ value }) => value),
      ...parts.flatMap(({ existence }) => existence),
      ...outline.namesakes,
    ];
    for (const choice of choices) if (new Set(choice).size === 1) this.settle(choice);
    for (const choice of choices) this.settle(choice);
    for (const site of sites) this.keepStructs(site);
  }

  private choicesOf({ contributors, kind }: Site): { value: Choice[]; existence: Choice[] } {
    const nodes = (wanted: readonly Contributor[]): Choice => wanted.map((each) => this.nodeOf(each));
    const all = nodes(contributors);
    for (const node of all) if (node !== undefined) this.seen.add(node);
    const winners = nodes(contributors.filter(({ suffices }) => suffices)).filter(
      (node) => node === undefined || !this.outline.choicesByLabel.has(node),
    );
    const creators = nodes(contributors.filter(({ creates }) => creates));
    // An imported struct is a schema to be checked against, even where it adds nothing.
    const imported = kind === "scalar" ? [] : all.filter((node) => node !== undefined && this.namesImport(node));
    const singly = (winners.length === 0 ? all : imported).map((node) => [node]);
    return { value: [winners, ...singly], existence: [creators] };
  }

  private namesImport(node: ast.Node): boolean {
    return operandsOf(node).some(({ kind }) => kind === "Selector" || kind === "Index");
  }

  private nodeOf({ at, field }: Contributor): ast.Node | undefined {
    const file = this.files.get(at.source);
    return file && (field ?? this.outline.memberAt(file, at.offset));
  }

  /** What stays anyway is preferred, and then what is written first. */
  private settle(choice: Choice): void {
    if (choice.length === 0 || choice.some((node) => node === undefined || this.kept.has(node))) return;
    const rank = (node: ast.Node | undefined): number => this.ranks.get(node as ast.Node) ?? 0;
    this.keep(choice.reduce((first, node) => (rank(node) < rank(first) ? node : first)) as ast.Node);
  }

  /** A struct in which nothing stays becomes `_`, unless it says that the value is a struct, or keeps a definition open. */
  private keepStructs({ contributors, kind, isInDefinition }: Site): void {
    if (kind === "composite" && !isInDefinition) return;
    for (const contributor of contributors) {
      const node = this.nodeOf(contributor);
      for (const struct of node === undefined ? [] : operandsOf(node).filter((each) => each.kind === "Struct")) {
        const opens = isInDefinition && struct.declarations.some((each) => each.kind === "Ellipsis");
        const isEmpty = kind === "empty" && struct.declarations.every((each) => !this.seen.has(each));
        if (opens || kind === "opaque" || (isEmpty && this.kept.has(node as ast.Node))) this.keep(struct);
      }
    }
  }

  private keep(start: ast.Node): void {
    for (let node: ast.Node | undefined = start; node && !this.kept.has(node); node = this.outline.parents.get(node)) {
      this.kept.add(node);
    }
  }
}

/** What is unified to make the value of a field, a `let` or an element. */
export function operandsOf(node: ast.Node): ast.Node[] {
  if (node.kind === "Field") return operandsOf(node.value);
  if (node.kind === "Let" || node.kind === "Parenthesized" || node.kind === "Alias") return operandsOf(node.expression);
  return (node.kind === "Binary" ? operandsOfUnification(node)?.flatMap(operandsOf) : undefined) ?? [node];
}
