import { nowhere } from "../compile/data.js";
import { fieldsExpr, linkedExpr, unifyExpr } from "../compile/program.js";
import { Bottom } from "./bottom.js";
import { CallError } from "./builtin.js";
import { describe } from "./describe.js";
import { emptyEnv } from "./env.js";
import { inlineNode } from "./expression.js";
import { containerOf, lookup } from "./lookup.js";
import type { Node } from "./node.js";
import { concrete, nonConcrete } from "./operand.js";
import { isLessByKeys, keepsOperandsApart, type SortKeys, sortKeysOf } from "./sort-keys.js";

/** Turns a struct `{x: _, y: _, less: bool}` into a function. */
export function sortComparator(comparer: Node): (a: Node, b: Node) => boolean {
  const at = comparer.declared[0]?.expr ?? nowhere;
  const template = linkedExpr(comparer, at);
  const instanceFor = (a: Node, b: Node): Node | Bottom => {
    const operands = fieldsExpr(
      [
        ["x", linkedExpr(a, at)],
        ["y", linkedExpr(b, at)],
      ],
      at,
    );
    const unified = unifyExpr([template, operands], at.source, at.offset);
    return containerOf(inlineNode(unified, emptyEnv, emptyEnv.context), template, "less");
  };

  const isLess = (a: Node, b: Node): boolean => {
    const instance = instanceFor(a, b);
    const less = instance instanceof Bottom ? instance : lookup(instance, "less", template);
    const outcome = concrete(less);
    if (typeof outcome === "boolean") return outcome;
    if (outcome instanceof Bottom) throw new CallError(outcome);
    throw new CallError(
      outcome === undefined ? nonConcrete(less) : `less is ${describe(outcome)}, which is not a bool`,
    );
  };
  if (!keepsOperandsApart(comparer)) return isLess;

  const known = new Map<Node, SortKeys | undefined>();
  const keysOf = (item: Node): SortKeys | undefined => {
    if (!known.has(item)) {
      const instance = instanceFor(item, item);
      known.set(item, instance instanceof Bottom ? undefined : sortKeysOf(instance));
    }
    return known.get(item);
  };
  return (a, b) => isLessByKeys(keysOf(a), keysOf(b)) ?? isLess(a, b);
}
