import { nowhere } from "../compile/data.js";
import { isRegular, type Label } from "../compile/label.js";
import { type Expr, type FieldEntry, fieldsExpr, linkedExpr, listExpr, Presence } from "../compile/program.js";
import { Fields } from "../eval/fields.js";
import { problemsOf } from "../eval/finalize.js";
import { run } from "../eval/machine.js";
import { Node } from "../eval/node.js";
import { withDefault } from "../eval/operand.js";
import { orderedFields } from "../eval/order.js";
import { isAtom } from "../eval/scalar.js";
import { type Value, valueOfExprs } from "./value.js";

/**
 * What a value without conflicts has come to, as a new value: references are resolved and defaults chosen, and neither
 * optional fields, patterns nor closedness remain. What is still open stays open.
 */
export function finalValue({ node, world }: Value): Value {
  return valueOfExprs([run(world, () => finalExpr(node))], { ...world, selections: [] });
}

function finalExpr(node: Node): Expr {
  const at = node.declared.at(-1)?.expr ?? nowhere;
  const value = withDefault(node);
  if (isAtom(value)) return linkedExpr(value, at);
  const fields = value instanceof Node ? value.value : undefined;
  // A struct or list that awaits more to satisfy a validator has to keep it.
  if (!(fields instanceof Fields) || problemsOf(fields).length > 0) return linkedExpr(node, at);
  if (fields.isList) return listExpr(fields.elements.map(finalExpr), at);
  const entries = orderedFields(fields).flatMap((arc): FieldEntry[] =>
    arc.presence === Presence.Optional || !isRegular(arc.label as Label)
      ? []
      : [[arc.label as string, finalExpr(arc), arc.presence]],
  );
  return fieldsExpr(entries, at);
}
