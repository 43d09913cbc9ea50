/** Two comprehensions that each add a field if the other has not. Whichever ran first would win, so neither may. */
import { labelText } from "../compile/label.js";
import { type Comprehension, Decl, type FieldExpr, Op, type SelectExpr } from "../compile/program.js";
import { Bottom } from "./bottom.js";
import { climb, type Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { type Conjunct, Node } from "./node.js";
import { fieldsIn } from "./outline.js";

/** The error of a comprehension that has yielded nothing, if that is only because its rival came first. */
export function lostToRival(loser: Comprehension, env: Env): Bottom | undefined {
  const wanted = wantedAbsent(loser);
  const field = wanted && evaluateExpr(wanted, env, env.context);
  if (!(field instanceof Node) || !field.declared.every((conjunct) => comesFromRival(conjunct, loser, env.node))) {
    return undefined;
  }
  return new Bottom("cycle", true, `cyclic reference to field ${labelText(field.label as string)}`, wanted);
}

/** The `x` of `if x == _|_`. */
function wantedAbsent({ clauses: [clause] }: Comprehension): FieldExpr | SelectExpr | undefined {
  if (clause?.kind !== "if" || clause.expr.op !== Op.Exists || !clause.expr.negated) return undefined;
  const { operand } = clause.expr;
  return operand.op === Op.Field || operand.op === Op.Select ? operand : undefined;
}

function comesFromRival({ env }: Conjunct, loser: Comprehension, node: Node): boolean {
  for (let body = env; body.up?.literal?.op === Op.Struct; body = body.up) {
    const rival = body.up.literal.active.find((each) => each.op === Decl.Comprehension && each.body === body.literal);
    if (rival === undefined) continue;
    const wanted = wantedAbsent(rival as Comprehension);
    return wanted !== undefined && rival !== loser && wouldAdd(loser, node, wanted, body.up);
  }
  return false;
}

function wouldAdd({ body }: Comprehension, node: Node, wanted: FieldExpr | SelectExpr, env: Env): boolean {
  const struct = wanted.op === Op.Field ? climb(env, wanted.up).node : evaluateExpr(wanted.operand, env, env.context);
  if (!(struct instanceof Node) || (struct !== node && struct.parent !== node)) return false;
  const own = fieldsIn(body);
  const fields =
    struct === node ? own : own.flatMap(({ label, value }) => (label === struct.label ? fieldsIn(value) : []));
  return fields.some(({ label }) => label === wanted.label);
}
