/** Nodes that no name in the text leads to. Each is reached by a path, put in the place of its reference, or copied. */
import { identifierLabel, isDefinition, type Label } from "../compile/label.js";
import { cueError } from "../diagnostic/error.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { quoteString } from "../syntax/index.js";
import type { Copy } from "./copies.js";
import { printDefinition, printFieldValue, selectedFrom } from "./definition.js";
import { variableName } from "./names.js";
import { hasFailed, isClosed, isScalar, isTrivial, type Node, needsParent, pathOf, termsOf, topOf } from "./nodes.js";
import type { Output } from "./output.js";
import { letClause } from "./pieces.js";
import { referToField, select } from "./reference.js";
import { printSpelled } from "./value.js";

/** How a reference stands in the text. */
interface Use {
  /** Whether it names a definition. */
  readonly closes?: boolean;
  /** Whether it is unified with what is around it, and is not the operand of some other operation. */
  readonly isConjunct?: boolean;
  /** The name of the `let` that it refers to. */
  readonly letName?: string | undefined;
}

/** A `let` is not closed as a definition is, so the copy of one lies in a definition of this name. */
const closedCopy = identifierLabel("#x", "");
/** Beyond this, an atom is printed as its value and not as its expression, which could grow without measure. */
const MOST_NESTED_EXPRESSIONS = 4;
/** Beyond this, a chain of references goes on in a copy, which takes no stack. */
const MOST_NESTED_DEFINITIONS = 32;

export function referToNode(output: Output, target: Node, use: Use = {}): ast.Expression {
  return (
    pathInText(output, target, use) ??
    selectFromParent(output, target, use) ??
    printInPlace(output, target, use) ??
    referToCopy(output, target, use)
  );
}

export function selectFromParent(
  output: Output,
  target: Node,
  { closes = false }: Use = {},
): ast.Expression | undefined {
  if (!output.standsAlone || !needsParent(target)) return undefined;
  return select(output, referToNode(output, target.parent as Node, { closes }), target.label as Label);
}

function pathInText(output: Output, target: Node, { closes = false }: Use): ast.Expression | undefined {
  const { root, wrapper, standsAlone } = output;
  const path: Label[] = [];
  const follow = (start: ast.Expression): ast.Expression =>
    path.reduce((from, label) => select(output, from, label), start);
  const keepsMeaning = (pathCloses: boolean): boolean => !standsAlone || pathCloses === closes || isScalar(target);
  for (let node = target; ; node = node.parent) {
    if (node === root && wrapper !== undefined) return keepsMeaning(true) ? follow(wrapper) : undefined;
    if (node === root && !standsAlone) return follow(build.identifier("ROOT"));
    if (node.parent === undefined || node.label === undefined) return undefined;
    const block = output.block.printing(node.parent);
    if (typeof node.label === "string" && block?.labels.has(node.label)) {
      const isExact = keepsMeaning([node.label, ...path].some(isDefinition));
      return isExact ? follow(referToField(output, block, node.label)) : undefined;
    }
    path.unshift(node.label);
  }
}

function printInPlace(output: Output, target: Node, { closes, isConjunct, letName }: Use): ast.Expression | undefined {
  const { copies } = output;
  const isOfDefinition = closes || isClosed(target);
  const isSmall = !isOfDefinition && isTrivial(target);
  const isNested = copies.inlined.has(target) || copies.inlined.size >= MOST_NESTED_EXPRESSIONS;
  // The expression of an atom may lie on a cycle that only its own field can end.
  if (isSmall && isScalar(target) && (isNested || output.standsAlone)) return printSpelled(output, target);
  if (isSmall && isNested) return undefined;
  // Out of its definition, a struct would not be closed.
  const mayMove = !isOfDefinition || (isScalar(target) && output.root !== target && isDefined(output.root));
  const isOnlyUse =
    copies.inlined.size < MOST_NESTED_DEFINITIONS &&
    copies.isUsedOnce(target) &&
    (letName !== undefined || (isConjunct && mayMove));
  if (!isSmall && !(isOnlyUse && copies.hostOf(target) === target && !copies.inlined.has(target))) return undefined;
  copies.inlined.add(target);
  const printed = printDefinition(output, termsOf(target));
  copies.inlined.delete(target);
  return printed;
}

function isDefined(root: Node): boolean {
  return isClosed(root) || isScalar(root);
}

function referToCopy(output: Output, target: Node, { closes = false, letName }: Use): ast.Expression {
  const host = output.standsAlone ? target : output.copies.hostOf(target);
  const isWrapped = output.standsAlone ? closes || (isClosed(host) && isScalar(host)) : isClosed(host);
  return pathInCopy(output, target, host, isWrapped, letName);
}

/**
 * A value within a recursive one is selected from a copy of that. Written out, or embedded beside the copy, it would
 * go round the cycle once more.
 */
export function printAsPartOfCycle(output: Output): ast.Expression | undefined {
  const copy = output.copies.recursiveAround(output.root);
  if (copy === undefined) return undefined;
  return selectedFrom(output, pathInCopy(output, output.root, copy.node, copy.closes), () => {
    const { first, last } = declareCopies(output);
    return [...first, ...last];
  });
}

function pathInCopy(output: Output, target: Node, host: Node, isWrapped: boolean, letName?: string): ast.Expression {
  const { variable } = output.copies.refer(host, letName ?? variableName(host.label), isWrapped, letName !== undefined);
  const path: Label[] = [];
  for (let node = target; node !== host; node = node.parent as Node) path.unshift(node.label as Label);
  if (isWrapped) path.unshift(closedCopy);
  return path.reduce((from: ast.Expression, label) => select(output, from, label), variable.identifier);
}

/** The declarations of the copies: those that go before the value, and those that go after it. */
export function declareCopies(output: Output): { first: ast.Declaration[]; last: ast.Declaration[] } {
  const first: ast.Declaration[] = [];
  const last: ast.Declaration[] = [];
  for (const { copy, text, isRecursive } of output.copies.writeAll((each) => printCopy(output, each))) {
    const { identifier } = copy.variable;
    // A `let` may not lead back to itself, but a hidden field may.
    const isField = isRecursive && output.standsAlone;
    if (isField && hasFailed(copy.node)) {
      throw cueError(
        "unsupported",
        "cannot print a reference to a value that is both recursive and an error",
        termsOf(copy.node)[0]?.expr,
      );
    }
    if (isField) identifier.name = `_${identifier.name.replace(/^[_#]+/, "")}`;
    const declaration = isField ? build.field(identifier, text) : letClause(identifier, text);
    const importPath = output.inlinedPackages.get(topOf(copy.node));
    const path = [...(importPath === undefined ? [] : [quoteString(importPath)]), ...pathOf(copy.node)].join(".");
    const above = path === "" ? [] : [`//cue:path: ${path}`];
    if (copy.isLet) first.unshift(declaration);
    else last.push(build.withLayout(declaration, { before: "blank line", above }));
  }
  return { first, last };
}

function printCopy(output: Output, { node, closes }: Copy): ast.Expression {
  if (!closes) return printDefinition(output, termsOf(node));
  return output.struct([closedCopy], undefined, () => [
    output.field(closedCopy, printFieldValue(output, termsOf(node))),
  ]);
}
