/** The ways to make a value. */

import { documentExpr, nowhere } from "../compile/data.js";
import { compileInStruct } from "../compile/files.js";
import { isRegular, labelName } from "../compile/label.js";
import { type Expr, fieldsExpr, isReference, linkedExpr, listExpr, typeExpr } from "../compile/program.js";
import type { Data, Document } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { Source } from "../diagnostic/source.js";
import { Bottom } from "../eval/bottom.js";
import type { Library } from "../eval/builtin.js";
import { plainContext } from "../eval/context.js";
import { pathOf } from "../eval/diagnose.js";
import { Env } from "../eval/env.js";
import { settle } from "../eval/evaluate.js";
import { evaluateExpr } from "../eval/expression.js";
import { run } from "../eval/machine.js";
import { Conjunct, Node } from "../eval/node.js";
import { type Expression, parseExpression } from "../syntax/index.js";
import type { World } from "./basic-value.js";
import { type Instance, libraryNode, linkInstance } from "./instance.js";
import { allFields, fieldsWithin } from "./schema.js";
import { Value, valueOfExprs } from "./value.js";

export interface BuildOptions {
  /** Let a required field whose value is a single atom act as a regular field. */
  readonly fillRequired?: boolean | undefined;
}

/** Throws a `CueError` if the package or one that it imports does not compile. Nothing is evaluated yet. */
export function buildInstance(instance: Instance, library: Library, options: BuildOptions = {}): Value {
  const world: World = { packageId: instance.id, selections: [], fillsRequired: options.fillRequired === true };
  return new Value(
    run(world, () => linkInstance(instance, library)),
    world,
  );
}

function dataWorld(): World {
  return { packageId: "", selections: [], fillsRequired: false };
}

export function valueOfDocument(document: Document): Value {
  return valueOfExprs([documentExpr(document)], dataWorld());
}

export function valueOfData(data: Data): Value {
  return valueOfDocument({ ...nowhere, data, repeatsKeys: false });
}

/** `value` under a path of regular labels. A number stands for a list with the value at that index. */
export function nest(path: readonly (string | number)[], value: Value): Value {
  const at = value.node.declared[0]?.expr ?? nowhere;
  const any = typeExpr(Kind.Any, at.source, at.offset);
  const wrap = (inner: Expr, label: string | number): Expr =>
    typeof label === "string"
      ? fieldsExpr([[label, inner]], at)
      : listExpr([...Array.from({ length: label }, () => any), inner], at);
  return valueOfExprs([path.reduceRight(wrap, value.asExpr())], value.world);
}

/** Unifies values side by side, so that their fields are met in the order given. */
export function unifyValues(values: readonly Value[], owner: Value): Value {
  const { world } = owner;
  return valueOfExprs(
    values.map((value) => value.asExpr()),
    { ...world, selections: [...world.selections] },
  );
}

const LIBRARY_FOLDERS = ["", "encoding/", "text/", "crypto/", "math/"];

/** The import path of the library package that an expression means by a name. */
export function libraryPathOf(name: string, library: Library): string | undefined {
  return LIBRARY_FOLDERS.map((folder) => folder + name).find((path) => library(path) !== undefined);
}

/** Evaluates an expression as if it stood inside `scope`. Library packages need no import. */
export function evaluateExpression(scope: Value, text: Source | string, library: Library, parsed?: Expression): Value {
  const source = typeof text === "string" ? new Source("--expression", text) : text;
  const expression = parsed ?? parseExpression(source);
  return run(scope.world, () => {
    const fields = fieldsWithin(scope.node);
    const labels = (fields === undefined ? [] : allFields(fields)).map((arc) => arc.label as string);
    const packageNames = new Set(labels.filter((label) => !isRegular(label) || !/^[#_]/.test(label)).map(labelName));
    const unbound = (name: string, offset: number): Expr | undefined => {
      const path = libraryPathOf(name, library);
      const found = path === undefined ? undefined : libraryNode(path, library);
      return found && linkedExpr(found, { source, offset });
    };
    const expr = compileInStruct(expression, source, {
      packageId: scope.world.packageId,
      packageNames,
      injections: undefined,
      unbound,
    });
    const holder = fields?.node ?? settle(scope.node);
    if (holder.value instanceof Bottom && !holder.value.incomplete && holder.value.node === holder) return scope;
    const env = new Env(undefined, holder, plainContext);
    const target = isReference(expr) ? evaluateExpr(expr, env, plainContext) : undefined;
    if (target instanceof Node) return new Value(target, scope.world, pathOf(target));
    return new Value(new Node(holder, undefined, [new Conjunct(expr, env, plainContext)]), scope.world);
  });
}

/** A struct with the fields of another, whose references to one another stay as they are, whatever it is unified with. */
export function withFixedReferences(struct: Value): Value {
  const arcs = struct.run(() => fieldsWithin(struct.node)?.arcs) ?? [];
  const entries = arcs.map((arc) => [arc.label as string, linkedExpr(arc, arc.declared[0]?.expr ?? nowhere)] as const);
  return valueOfExprs([fieldsExpr(entries, nowhere)], struct.world);
}
