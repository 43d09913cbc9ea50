import { identifier, importDeclaration } from "@cuekit/core/syntax/build.js";
import type { Declaration, Identifier, ImportDeclaration, Node, Selector } from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";

const paths = new Map([
  ["json", "encoding/json"],
  ["yaml", "encoding/yaml"],
  ["time", "time"],
]);

/** The first two are those that `cue import` picks. */
const suffixes = ["9", "B"];

/**
 * The imports that converted data needs, in which every selector is on a library package. Where a field hides a
 * package's name, the package gets another, and its selectors are changed in place.
 */
export function resolveImports(declarations: readonly Declaration[]): ImportDeclaration[] {
  const uses = new Map<string, { selectors: Selector[]; isHidden: boolean }>();
  const labels = new Set<string>();

  function visit(nodes: readonly Node[], outer: readonly string[]): void {
    const names = nodes.flatMap((node) =>
      node.kind === "Field" && node.label.kind === "Identifier" ? [node.label.name] : [],
    );
    for (const name of names) labels.add(name);
    const hidden = [...outer, ...names.filter((name) => paths.has(name))];
    for (const node of nodes) {
      if (node.kind !== "Selector") {
        visit(childrenOf(node), hidden);
        continue;
      }
      const { name } = node.operand as Identifier;
      const use = uses.get(name) ?? { selectors: [], isHidden: false };
      use.selectors.push(node);
      use.isHidden ||= hidden.includes(name);
      uses.set(name, use);
    }
  }

  visit(declarations, []);
  let renamed = 0;
  const imports = [...uses].map(([name, { selectors, isHidden }]) => {
    const path = paths.get(name) as string;
    if (!isHidden) return { path };
    let alias = `${name}_${suffixes[renamed++] ?? renamed}`;
    while (labels.has(alias)) alias += "_";
    for (const node of selectors) Object.assign(node, { operand: identifier(alias) });
    return { path, name: alias };
  });
  return imports.length === 0 ? [] : [importDeclaration(imports)];
}
