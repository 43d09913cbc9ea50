import { Kind } from "../data/kind.js";
import { nearest } from "../diagnostic/suggest.js";
import type * as ast from "../syntax/index.js";
import type { Compiler } from "./compiler.js";
import { atomExpr, type Expr, Op, Shape, typeExpr } from "./program.js";
import type { Binding, Scope } from "./scope.js";
import { predeclared, predeclaredNames } from "./universe.js";

export function compileIdentifier(compiler: Compiler, identifier: ast.Identifier): Expr {
  const { source } = compiler;
  const { name, start: offset } = identifier;
  if (name === "_") return typeExpr(Kind.Any, source, offset);

  let up = 0;
  let outermostStruct = -1;
  for (let scope: Scope | undefined = compiler.scope; scope !== undefined; scope = scope.parent, up++) {
    const binding = scope.bindings?.get(name);
    if (binding?.meaning.is === "slot") scope.namedSlots?.add(binding.meaning.slot);
    if (binding !== undefined) return compileBinding(compiler, binding, identifier, up);
    if (!scope.isStruct) continue;
    if (scope.declaresField(name)) return fieldExpr(compiler, compiler.label(name), up, offset);
    outermostStruct = up;
  }

  const inPackage = compiler.surroundings.packageNames.has(name);
  compiler.freeNames.set(name, inPackage);
  if (inPackage) return fieldExpr(compiler, compiler.label(name), outermostStruct, offset);
  if (name === "self" || name === "__self") return compileSelf(compiler, identifier);
  return (
    predeclared(name, source, offset) ?? compiler.surroundings.unbound?.(name, offset) ?? notFound(compiler, identifier)
  );
}

function fieldExpr({ source }: Compiler, label: string, up: number, offset: number): Expr {
  return { op: Op.Field, shape: Shape.Unknown, source, offset, up, label };
}

function compileBinding(
  compiler: Compiler,
  binding: Binding,
  { name, start: offset }: ast.Identifier,
  up: number,
): Expr {
  const { source } = compiler;
  const { meaning } = binding;
  const shape = Shape.Unknown;
  binding.used = true;
  switch (meaning.is) {
    case "field":
      return fieldExpr(compiler, meaning.label, up, offset);
    case "label":
      return atomExpr(meaning.text, source, offset);
    case "slot":
      return { op: Op.Let, shape, source, offset, up, slot: meaning.slot, name };
    case "key":
      return { op: Op.Key, shape, source, offset, up };
    case "self":
      return { op: Op.Self, shape, source, offset, up };
    case "dynamic": {
      const operand: Expr = { op: Op.Self, shape, source, offset, up };
      const index: Expr = { op: Op.Let, shape, source, offset, up, slot: meaning.slot, name };
      return { op: Op.Index, shape, source, offset, operand, index };
    }
  }
}

function compileSelf(compiler: Compiler, identifier: ast.Identifier): Expr {
  if (!compiler.experiments.has("aliasv2")) {
    compiler.report(identifier, `predeclared identifier "self" requires @experiment(aliasv2)`);
  }
  let up = 0;
  for (let scope = compiler.scope; !scope.isStruct && scope.parent !== undefined; scope = scope.parent) up++;
  return { op: Op.Self, shape: Shape.Unknown, source: compiler.source, offset: identifier.start, up };
}

function notFound(compiler: Compiler, identifier: ast.Identifier): Expr {
  const names = [...compiler.scope.visibleNames(), ...compiler.surroundings.packageNames, ...predeclaredNames];
  const guess = nearest(identifier.name, names);
  compiler.report(identifier, `reference "${identifier.name}" not found`, guess && `did you mean ${guess}?`);
  return { op: Op.Bottom, shape: Shape.Unknown, source: compiler.source, offset: identifier.start };
}
