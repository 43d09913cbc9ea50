/** References. What lies outside the printed value is imported, or copied into a `let`, so that the text stands alone. */
import { identifierLabel, type Label } from "../compile/label.js";
import {
  type Expr,
  type KeyExpr,
  type LetExpr,
  Op,
  Presence,
  type Reference,
  type StructExpr,
} from "../compile/program.js";
import { cueError } from "../diagnostic/error.js";
import { conjunctsOf } from "../eval/constraints.js";
import { pathOf } from "../eval/diagnose.js";
import { Env } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { Fields } from "../eval/fields.js";
import { GroupKind } from "../eval/group.js";
import { selfOf, slotOf } from "../eval/lookup.js";
import { Flag, Node } from "../eval/node.js";
import { isAtom } from "../eval/scalar.js";
import * as build from "../syntax/build.js";
import type * as ast from "../syntax/index.js";
import { parseHeader } from "../syntax/index.js";
import { fieldNode } from "../value/schema.js";
import { printDefinition } from "./definition.js";
import { printExpr } from "./expression.js";
import { climb, Frame, type Scope, termsOf } from "./frame.js";
import { type Block, type Variable, variableName } from "./names.js";
import { labelSyntax, type Output } from "./output.js";
import { printAtom } from "./scalar.js";

const { nowhere } = build;

export function printReference(output: Output, expr: Reference, scope: Scope): ast.Expression {
  const target = outsideTarget(output, expr, scope);
  if (target !== undefined) return referToNode(output, target);
  const print = (part: Expr): ast.Expression => printExpr(output, part, scope);
  switch (expr.op) {
    case Op.Field: {
      const home = climb(scope, expr.up);
      const block = home instanceof Frame ? home.block : output.block.printing(selfOf(home));
      return block === undefined ? labelSyntax(expr.label) : referToField(output, block, expr.label);
    }
    case Op.Let:
      return referToSlot(output, expr, climb(scope, expr.up));
    case Op.Self:
      return referToSelf(output, expr, climb(scope, expr.up));
    case Op.Select:
      return select(print(expr.operand), expr.label);
    case Op.Index:
      return (
        computedAlias(expr.operand, expr.index, scope) ?? {
          kind: "Index",
          ...nowhere,
          operand: print(expr.operand),
          index: print(expr.index),
        }
      );
    case Op.Optional:
      return { kind: "Postfix", ...nowhere, operator: "?", operand: print(expr.operand) };
  }
}

export function printKey(output: Output, expr: KeyExpr, scope: Scope): ast.Expression {
  const home = climb(scope, expr.up);
  if (home instanceof Frame) return output.use(home.key as Variable, home.block);
  return home.key instanceof Node ? referToNode(output, home.key) : printAtom(home.key);
}

/** The node that a chain of selectors leads to, if it starts at no name that is in view in the text. */
function outsideTarget(output: Output, expr: Expr, scope: Scope): Node | undefined {
  if (expr.op === Op.Select) {
    const container = outsideTarget(output, expr.operand, scope);
    const fields = container && settle(container).value;
    const arc = fields instanceof Fields ? fields.find(expr.label) : undefined;
    return arc?.presence === Presence.Regular ? arc : undefined;
  }
  if (expr.op !== Op.Field && expr.op !== Op.Let) return undefined;
  const home = climb(scope, expr.up);
  if (home instanceof Frame) return undefined;
  if (expr.op === Op.Let) {
    const spec = importOf(home, expr);
    const isPrinted = spec === undefined ? home.literal !== undefined : !output.style.inlinesImports || isLibrary(spec);
    return isPrinted ? undefined : slotOf(home, expr.slot);
  }
  const holder = selfOf(home);
  if (output.block.printing(holder) !== undefined) return undefined;
  const fields = holder.fields ?? settle(holder).fields;
  return fields && fieldNode(fields, expr.label);
}

function referToField(output: Output, block: Block, label: string): ast.Identifier {
  const written = labelSyntax(label);
  const isInView =
    written.kind === "Identifier" && !isKeyword(written.name) && !output.block.hides(written.name, block);
  return isInView ? written : block.aliasOf(label, output.names).identifier;
}

function isKeyword(name: string): boolean {
  return name === "null" || name === "true" || name === "false";
}

function select(operand: ast.Expression, label: Label): ast.Expression {
  if (typeof label === "string") return build.selector(operand, labelSyntax(label));
  return { kind: "Index", ...nowhere, operand, index: build.literal(label) };
}

/** The compiler makes `X`, of `X=(label): v`, into an index of the struct by the label. */
function computedAlias(operand: Expr, index: Expr, scope: Scope): ast.Identifier | undefined {
  if (operand.op !== Op.Self || index.op !== Op.Let || operand.offset !== index.offset) return undefined;
  const home = climb(scope, index.up);
  return home instanceof Frame
    ? home.computed.get(home.literal?.lets[index.slot]?.offset ?? -1)?.identifier
    : undefined;
}

function referToSlot(output: Output, expr: LetExpr, home: Scope): ast.Expression {
  if (home instanceof Frame && home.value !== undefined) return output.use(home.value, home.block);
  const spec = home instanceof Env ? importOf(home, expr) : undefined;
  if (spec !== undefined) return output.imported(spec.path.value, expr.name, spec.name !== undefined);
  const term = { expr: (home.literal as StructExpr).lets[expr.slot] as Expr, scope: home };
  return declareLet(output, home, expr.slot, expr.name, () => printExpr(output, term.expr, term.scope));
}

function referToSelf(output: Output, expr: Expr, home: Scope): ast.Expression {
  if (home instanceof Env) return referToNode(output, selfOf(home));
  if (home.self !== undefined) return output.use(home.self, home.block);
  if (!output.style.postfixAliases) {
    throw cueError("unsupported", "cannot print self together with files that lack @experiment(aliasv2)", expr);
  }
  return declareLet(output, home, -1, "SELF", () => build.identifier("self"));
}

/** A `let` is declared in the struct that it was written in, or in the file if that struct is not printed. */
function declareLet(
  output: Output,
  home: Scope,
  slot: number,
  name: string,
  write: () => ast.Expression,
): ast.Identifier {
  const host = home instanceof Frame ? home.block : output.block.printing(selfOf(home));
  const block = host ?? output.outermost;
  const declared = output.lets.get(home) ?? new Map();
  output.lets.set(home, declared);
  const known = declared.get(slot);
  if (known?.block === block) return known.variable.identifier;

  const variable = output.names.variable(name, true);
  declared.set(slot, { variable, block });
  const clause = (): ast.LetClause => letClause(variable, write());
  if (host === undefined) output.deferred.push({ goesLast: false, write: clause });
  else host.lets.push(output.within(host, clause));
  return variable.identifier;
}

export function letClause({ identifier }: Variable, expression: ast.Expression): ast.LetClause {
  return { kind: "Let", ...nowhere, name: identifier, expression };
}

/** Refers to a node by a path from something in view, or else by a copy of it. */
export function referToNode(output: Output, target: Node): ast.Expression {
  const { value, fields } = settle(target);
  if (isAtom(value) && fields === undefined && target.presence === Presence.Regular) return printAtom(value);
  const path: Label[] = [];
  for (let node = target; ; node = node.parent) {
    if (node === output.wrapped?.node) return path.reduce(select, output.wrapped.name);
    const copy = output.copies.get(node);
    if (copy !== undefined) return path.reduce(select, referToCopy(node, copy));
    if (node.parent === undefined || node.label === undefined || (node.trial !== undefined && node !== target)) break;
    const block = output.block.printing(node.parent);
    if (block !== undefined && typeof node.label === "string") {
      return path.reduce(select, referToField(output, block, node.label));
    }
    path.unshift(node.label);
  }
  return referToCopy(target, copyOf(output, target));
}

/** A `let` is not closed as a definition is, so the copy of one lies in a definition of this name. */
const closedCopy = identifierLabel("#x", "");

function referToCopy(node: Node, { identifier }: Variable): ast.Expression {
  return isWithinDefinition(node) ? select(identifier, closedCopy) : identifier;
}

export function isWithinDefinition(node: Node): boolean {
  if (node.flags & Flag.InDefinition) return true;
  return conjunctsOf(node).some(({ context }) =>
    context.group?.closers.some(({ kind }) => kind === GroupKind.Definition),
  );
}

function copyOf(output: Output, node: Node): Variable {
  const variable = output.names.variable(variableName(node.label), true);
  output.copies.set(node, variable);
  const define = (): ast.Expression => printDefinition(output, termsOf(node), node);
  const write = (): ast.LetClause => {
    const body = isWithinDefinition(node)
      ? output.struct([closedCopy], undefined, () => [output.field(closedCopy, define(), {})])
      : withoutAlias(output, define());
    const path = pathOf(node).map((step, index) =>
      typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step,
    );
    const above = path.length > 0 ? [`//cue:path: ${path.join("")}`] : [];
    return build.withLayout(letClause(variable, body), { before: "blank line", above });
  };
  output.deferred.push({ goesLast: true, write });
  return variable;
}

/** `X=value` can only be the value of a field. Elsewhere a `let` of that name does as well. */
export function withoutAlias(output: Output, expression: ast.Expression): ast.Expression {
  if (expression.kind !== "Alias") return expression;
  output.deferred.push({ goesLast: true, write: () => ({ ...expression, kind: "Let" }) });
  return expression.name;
}

/** The outermost scope of a file has a slot for each import. */
function importOf(home: Env, { slot, source }: LetExpr): ast.ImportSpec | undefined {
  return home.up === undefined && home.literal === undefined ? parseHeader(source).imports[slot] : undefined;
}

function isLibrary({ path }: ast.ImportSpec): boolean {
  return !/^[^/]*\./.test(path.value);
}
