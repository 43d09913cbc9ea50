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

/** Turns a struct `{x: _, y: _, less: bool}` into a function. */
export function sortComparator(comparer: Node): (a: Node, b: Node) => boolean {
  const at = comparer.declared[0]?.expr ?? nowhere;
  const template = linkedExpr(comparer, at);
  return (a, b) => {
    const operands = fieldsExpr(
      [
        ["x", linkedExpr(a, at)],
        ["y", linkedExpr(b, at)],
      ],
      at,
    );
    const instance = containerOf(
      inlineNode(unifyExpr([template, operands], at.source, at.offset), emptyEnv, emptyEnv.context),
      template,
      "less",
    );
    const less = instance instanceof Bottom ? instance : lookup(instance, "less", template);
    const outcome = concrete(less);
    if (typeof outcome === "boolean") return outcome;
    if (outcome instanceof Bottom) throw new CallError(outcome);
    throw new CallError(
      outcome === undefined ? nonConcrete(less) : `less is ${describe(outcome)}, which is not a bool`,
    );
  };
}
