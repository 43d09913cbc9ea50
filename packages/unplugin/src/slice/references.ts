/** What a declaration needs from outside itself. */
import { fieldNames } from "@cuekit/core/compile/scope.js";
import { parsePattern } from "@cuekit/core/regexp/parse.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";

/** A name that the declaration does not declare, and the fields that are selected from it. */
export interface Reference {
  readonly name: string;
  readonly selectors: readonly (ast.Identifier | ast.StringLiteral)[];
}

export interface Needs {
  readonly references: Reference[];
  /** Whether it has a pattern that is computed, or beyond the everyday part of RE2. */
  needsRe2: boolean;
}

/** The innermost names come first. */
type Scope = { readonly names: readonly string[]; readonly outer: Scope } | undefined;

const known = new WeakMap<ast.Declaration, Needs>();

export function needsOf(declaration: ast.Declaration): Needs {
  let needs = known.get(declaration);
  if (needs === undefined) {
    needs = { references: [], needsRe2: false };
    visit(declaration, undefined, needs);
    known.set(declaration, needs);
  }
  return needs;
}

/** The names other than its label that a declaration adds to its struct. */
export function aliasesOf(declaration: ast.Declaration): ast.Identifier[] {
  if (declaration.kind === "Let") return [declaration.name];
  return declaration.kind === "Field" && declaration.label.kind !== "Pattern" ? namesOfLabel(declaration) : [];
}

function namesOfLabel({ alias, label, postfixAlias }: ast.Field): ast.Identifier[] {
  const inner = "expression" in label && label.expression.kind === "Alias" ? label.expression.name : undefined;
  return [alias, inner, postfixAlias?.label, postfixAlias?.field].filter((name) => name !== undefined);
}

function within(outer: Scope, identifiers: readonly (ast.Identifier | undefined)[]): Scope {
  return { outer, names: identifiers.flatMap((each) => each?.name ?? []) };
}

function visit(node: ast.Node, scope: Scope, needs: Needs): void {
  switch (node.kind) {
    case "Identifier":
    case "Selector":
      visitReference(node, scope, needs);
      break;
    case "Struct": {
      const names = [...fieldNames(node.declarations), "self", "__self"];
      const inner = within({ outer: scope, names }, node.declarations.flatMap(aliasesOf));
      for (const declaration of node.declarations) visit(declaration, inner, needs);
      break;
    }
    case "Field":
      if (node.label.kind !== "Identifier") visit(node.label, scope, needs);
      visit(node.value, node.label.kind === "Pattern" ? within(scope, namesOfLabel(node)) : scope, needs);
      break;
    case "Alias":
      visit(node.expression, within(scope, [node.name]), needs);
      break;
    case "Let":
      visit(node.expression, scope, needs);
      break;
    case "Comprehension":
      visitComprehension(node, scope, needs);
      break;
    default:
      needs.needsRe2 ||= patternsOf(node).some(isBeyondAutomaton);
      for (const child of childrenOf(node)) visit(child, scope, needs);
  }
}

function visitReference(node: ast.Expression, scope: Scope, needs: Needs): void {
  const selectors: (ast.Identifier | ast.StringLiteral)[] = [];
  let head = node;
  for (; head.kind === "Selector"; head = head.operand) selectors.unshift(head.label);
  if (head.kind !== "Identifier") visit(head, scope, needs);
  else if (head.name !== "_" && !declares(scope, head.name)) needs.references.push({ name: head.name, selectors });
}

function declares(scope: Scope, name: string): boolean {
  return scope !== undefined && (scope.names.includes(name) || declares(scope.outer, name));
}

function visitComprehension({ clauses, body, fallback }: ast.Comprehension, outer: Scope, needs: Needs): void {
  let scope = outer;
  for (const clause of clauses) {
    if (clause.kind === "If") {
      visit(clause.condition, scope, needs);
    } else if (clause.kind === "For") {
      visit(clause.source, scope, needs);
      scope = within(scope, [clause.key, clause.value]);
    } else if (clause.expression !== undefined) {
      visit(clause.expression, scope, needs);
      scope = within(scope, [clause.name]);
    }
  }
  visit(body, scope, needs);
  if (fallback !== undefined) visit(fallback.body, outer, needs);
}

function patternsOf(node: ast.Node): ast.Expression[] {
  const matches = (operator: string): boolean => operator === "=~" || operator === "!~";
  if (node.kind === "Unary") return matches(node.operator) ? [node.operand] : [];
  const patterns: ast.Expression[] = [];
  for (let link: ast.Node = node; link.kind === "Binary"; link = link.left)
    if (matches(link.operator)) patterns.push(link.right);
  return patterns;
}

function isBeyondAutomaton(pattern: ast.Expression): boolean {
  return pattern.kind !== "Literal" || typeof pattern.value !== "string" || parsePattern(pattern.value) === undefined;
}
