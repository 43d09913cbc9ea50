import type { Declaration, Expression, Field, Node } from "../ast.js";
import { labelNeedsQuotes } from "../quote.js";
import { childrenOf } from "../walk.js";

/** As bare labels, these would not parse in some places. */
const awkwardLabels = ["try", "package", "import"];

/** The fields whose labels can lose their quotes without capturing a reference or clashing with an alias. */
export function findNeedlessQuotes(declarations: readonly Declaration[]): Set<Field> {
  const fields = new Set<Field>();
  visitScope(declarations, new Set(), fields, true);
  return fields;
}

/** Adds the names that a node uses, and that no field inside it declares, to `used`. */
function visit(node: Node, used: Set<string>, fields: Set<Field>): void {
  if (node.kind === "Identifier") used.add(node.name);
  else if (node.kind === "Struct") visitScope(node.declarations, used, fields, false);
  else if (node.kind === "Selector") visit(node.operand, used, fields);
  else for (const child of childrenOf(node)) visit(child, used, fields);
}

function visitScope(
  declarations: readonly Declaration[],
  outer: Set<string>,
  fields: Set<Field>,
  isFile: boolean,
): void {
  const used = new Set<string>();
  const declared: string[] = [];
  for (const node of declarations) {
    const label = node.kind === "Field" && node.label.kind === "Identifier" ? node.label : undefined;
    if (label !== undefined) declared.push(label.name);
    for (const child of childrenOf(node)) if (child !== label) visit(child, used, fields);
  }
  for (const node of declarations) {
    if (node.kind !== "Field" || node.label.kind !== "Literal" || node.alias !== undefined) continue;
    const name = node.label.value;
    const isAwkward = name === "try" || (isFile && node === declarations[0] && awkwardLabels.includes(name));
    if (!labelNeedsQuotes(name) && !used.has(name) && !isAwkward) fields.add(node);
  }
  for (const name of declared) used.delete(name);
  for (const name of used) outer.add(name);
}

/** Whether a declaration says no more than `...` does. */
export function allowsAnything(node: Declaration): boolean {
  if (node.kind !== "Field") return node.kind === "Ellipsis";
  const { label, value, alias, postfixAlias, attributes } = node;
  if (label.kind !== "Pattern" || alias !== undefined || postfixAlias !== undefined) return false;
  return attributes.length === 0 && isTop(value) && (isTop(label.expression) || isNamed(label.expression, "string"));
}

export function isTop(expression: Expression): boolean {
  return isNamed(expression, "_");
}

function isNamed(expression: Expression, name: string): boolean {
  return expression.kind === "Identifier" && expression.name === name;
}
