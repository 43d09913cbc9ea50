/** References: by name where the text has the scope that they lead to, and otherwise through the node that they find. */
import { type Label, labelName } from "../compile/label.js";
import {
  type Expr,
  type FieldExpr,
  type IndexExpr,
  type KeyExpr,
  type LetExpr,
  Op,
  type Reference,
  type SelfExpr,
  type StructExpr,
} from "../compile/program.js";
import { cueError } from "../diagnostic/error.js";
import { isLibraryPath } from "../load/import-path.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { printExpr } from "./expression.js";
import { climb, Frame, type Scope } from "./frame.js";
import { type Block, type Variable, variableName } from "./names.js";
import {
  childOf,
  type Env,
  hasFailed,
  isContainer,
  isScalar,
  Node,
  namesDefinition,
  scopeKind,
  selfOf,
  slotNode,
} from "./nodes.js";
import type { Output } from "./output.js";
import { referToNode } from "./outside.js";
import { indexed, letClause, postfix } from "./pieces.js";
import { printAtom } from "./scalar.js";
import { headerOf, writtenName } from "./source.js";

export function printReference(output: Output, expr: Reference, scope: Scope, isConjunct: boolean): ast.Expression {
  const target = outsideTarget(output, expr, scope);
  if (target !== undefined && !staysAsWritten(output, expr, target)) {
    return referToNode(output, target, { closes: namesDefinition(expr), isConjunct });
  }
  const print = (part: Expr): ast.Expression => printExpr(output, part, scope);
  switch (expr.op) {
    case Op.Field:
      return printFieldName(output, expr, climb(scope, expr.up));
    case Op.Let:
      return printSlotName(output, expr, climb(scope, expr.up));
    case Op.Self:
      return printSelf(output, expr, climb(scope, expr.up));
    case Op.Select:
      return select(output, print(expr.operand), expr.label);
    case Op.Index:
      return computedAlias(output, expr, scope) ?? indexed(print(expr.operand), print(expr.index));
    case Op.Optional: {
      const operand = print(expr.operand);
      // What stands in the place of a reference is there for sure.
      return ["Identifier", "Selector", "Index"].includes(operand.kind) ? postfix(operand, "?") : operand;
    }
  }
}

function staysAsWritten({ standsAlone, keepsOrder, root, copies }: Output, expr: Reference, target: Node): boolean {
  // `cue eval` copies neither an error nor the value itself.
  if (!standsAlone) return (target === root && copies.current === undefined) || hasFailed(target);
  // The order of a struct's fields depends on the struct around it, so that is what must be copied.
  const isSelection = expr.op === Op.Select || expr.op === Op.Index;
  return (
    keepsOrder && isSelection && !isScalar(target) && target.parent?.parent !== undefined && !liesWithin(target, root)
  );
}

function liesWithin(start: Node, outer: Node): boolean {
  let node: Node | undefined = start;
  while (node !== undefined && node.origin !== outer) node = node.parent;
  return node !== undefined;
}

/** Whether a scope is that of some part of an evaluated value, whose names stay as they are written. */
function isShown(output: Output, env: Env): boolean {
  if (output.standsAlone) return false;
  for (let node: Node | undefined = selfOf(env); node !== undefined; node = node.parent) {
    if (node.origin === output.root || output.enclosing.has(node)) return true;
  }
  return false;
}

/** The node that a chain of selectors leads to, if it starts at a name that the text does not have. */
function outsideTarget(output: Output, expr: Expr, scope: Scope): Node | undefined {
  if (expr.op === Op.Select || expr.op === Op.Index) {
    const label = expr.op === Op.Select ? expr.label : constantLabel(expr.index);
    const container = label === undefined ? undefined : outsideTarget(output, expr.operand, scope);
    return container && isContainer(container) ? childOf(container, label as Label) : undefined;
  }
  if (expr.op === Op.Linked) return expr.value instanceof Node ? expr.value : undefined;
  if (expr.op !== Op.Field && expr.op !== Op.Let && expr.op !== Op.Self) return undefined;
  const home = climb(scope, expr.up);
  if (home instanceof Frame) return undefined;
  if (expr.op === Op.Let && scopeKind(home) === "imports") {
    if (!output.style.inlinesImports || isLibraryPath(importPath(expr))) return undefined;
    const imported = slotNode(home, expr.slot);
    output.inlinedPackages.set(imported, importPath(expr));
    return imported;
  }
  if (isShown(output, home)) return undefined;
  if (expr.op === Op.Let) return scopeKind(home) === "clause" ? slotNode(home, expr.slot) : undefined;
  return expr.op === Op.Self ? selfOf(home) : childOf(selfOf(home), expr.label);
}

function constantLabel(index: Expr): Label | undefined {
  const value = index.op === Op.Atom ? index.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

function importPath({ source, slot }: LetExpr): string {
  return (headerOf(source).imports[slot] as ast.ImportSpec).path.value;
}

function printFieldName(output: Output, expr: FieldExpr, home: Scope): ast.Expression {
  const name = writtenName(expr);
  if (home instanceof Frame) return referToField(output, home.block, expr.label, name);
  // The field is optional or required, and a copy of it alone would be neither.
  return output.standsAlone ? select(output, referToNode(output, selfOf(home)), expr.label) : build.identifier(name);
}

/** By its name, or by an alias if it had one, or if its name is hidden or is not an identifier. */
export function referToField(output: Output, block: Block, label: string, name = labelName(label)): ast.Identifier {
  const written = output.names.label(label);
  const hadAlias = name !== labelName(label);
  if (!hadAlias && written.kind === "Identifier" && !/^(null|true|false)$/.test(name)) {
    if (!output.block.hides(written.name, block)) return written;
  }
  const alias = block.aliases.get(label) ?? output.names.variable(hadAlias ? name : variableName(label), true);
  block.aliases.set(label, alias);
  return alias.identifier;
}

export function select(output: Output, operand: ast.Expression, label: Label): ast.Expression {
  if (typeof label === "number") return indexed(operand, build.literal(label));
  return build.selector(operand, output.names.label(label));
}

/** The compiler makes `X`, of `X=(label): v`, into an index of the struct by the label. */
function computedAlias(output: Output, { operand, index }: IndexExpr, scope: Scope): ast.Identifier | undefined {
  if (operand.op !== Op.Self || index.op !== Op.Let || operand.offset !== index.offset) return undefined;
  const home = climb(scope, index.up);
  if (home instanceof Frame) return home.computed.get(home.literal?.lets[index.slot]?.offset ?? -1)?.identifier;
  return isShown(output, home) ? build.identifier(index.name) : undefined;
}

function printSlotName(output: Output, expr: LetExpr, home: Scope): ast.Expression {
  const { slot, name } = expr;
  const write = (): ast.Expression => printExpr(output, (home.literal as StructExpr).lets[slot] as Expr, home);
  if (home instanceof Frame) {
    return home.value ? output.use(home.value, home.block) : declareLet(output, home.block, home, slot, name, write);
  }
  if (scopeKind(home) === "imports") return output.imported(importPath(expr), name);
  if (scopeKind(home) === "clause") return build.identifier(name);
  const block = output.standsAlone ? undefined : output.block.printing(selfOf(home));
  if (block !== undefined) return declareLet(output, block, home, slot, name, write);
  return referToNode(output, slotNode(home, slot), { letName: name });
}

function printSelf(output: Output, expr: SelfExpr, home: Scope): ast.Expression {
  if (!(home instanceof Frame)) return build.identifier(writtenName(expr));
  if (home.self !== undefined) return output.use(home.self(writtenName(expr)), home.block);
  if (!output.style.postfixAliases && output.standsAlone) {
    throw cueError("unsupported", "cannot print self together with files that lack @experiment(aliasv2)", expr);
  }
  const self = (): ast.Identifier => build.identifier("self");
  // A literal that is merged or embedded has lost its braces, so only a name can be trusted from further in.
  return output.block === home.block ? self() : declareLet(output, home.block, home, -1, "SELF", self);
}

function declareLet(
  output: Output,
  block: Block,
  home: Scope,
  slot: number,
  name: string,
  write: () => ast.Expression,
): ast.Identifier {
  const declared = block.letVariables.get(home) ?? new Map<number, Variable>();
  block.letVariables.set(home, declared);
  let variable = declared.get(slot);
  if (variable === undefined) {
    variable = output.names.variable(name, true);
    declared.set(slot, variable);
    block.lets.push(letClause(variable.identifier, output.within(block, write)));
  }
  return variable.identifier;
}

export function printKey(output: Output, expr: KeyExpr, scope: Scope): ast.Expression {
  const home = climb(scope, expr.up);
  if (home instanceof Frame) return output.use(home.key as Variable, home.block);
  if (scopeKind(home) === "clause" && isShown(output, home)) return build.identifier(writtenName(expr));
  return home.key instanceof Node ? referToNode(output, home.key) : printAtom(output, home.key);
}
