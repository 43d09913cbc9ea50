/** Collects the errors at and beneath a node. */

import { isRegular, type Label } from "../compile/label.js";
import { Presence } from "../compile/program.js";
import type { Location } from "../diagnostic/source.js";
import { Bottom, incomplete } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { describe } from "./describe.js";
import { settle } from "./evaluate.js";
import { Fields } from "./fields.js";
import { breakCycle, finalize, plainExpr, problemsOf } from "./finalize.js";
import { Flag, labelsOf, Node, State } from "./node.js";
import { withDefault } from "./operand.js";
import { presenceOf } from "./required.js";
import { Disjunction, isAtom } from "./scalar.js";

/**
 * What is asked of a value: only that nothing in it is beyond mending; also that all of it can be computed and no
 * required field is absent; or also that it is concrete. Definitions and hidden fields are held to the first alone.
 */
export type Strictness = "consistent" | "final" | "concrete";

export function errorsOf(node: Node, strictness: Strictness): Bottom[] {
  if (strictness === "consistent" && finalize(node) === undefined) return [];
  return new Validation(Number.POSITIVE_INFINITY).run(node, strictness);
}

export function firstError(node: Node, strictness: Strictness): Bottom | undefined {
  return new Validation(1).run(node, strictness)[0];
}

/** What is incomplete is often so because of a conflict, and is not worth reading before that is mended. */
export function gravest(errors: Bottom[]): Bottom[] {
  const final = errors.filter((error) => !error.incomplete);
  return final.length > 0 ? final : errors;
}

export function incompleteValue(node: Node): Bottom {
  return incomplete(() => `incomplete value ${describe(withDefault(node))}`).of(node);
}

export function missingRequired(node: Node): Bottom {
  return new Bottom("required", true, "field is required but not present", undefined).of(node);
}

class Validation {
  private readonly errors: Bottom[] = [];
  private readonly seen = new Set<Bottom>();
  private readonly most: number;
  private readonly enclosing = new Set<Node>();
  /** The fields on the way here that share another node, the outermost first. */
  private readonly detours: { readonly from: Node; readonly to: Node }[] = [];
  /** How strictly each struct has been validated, since one can be shared by very many fields. */
  private readonly done = new Map<Node, Strictness>();

  constructor(most: number) {
    this.most = most;
  }

  run(node: Node, strictness: Strictness): Bottom[] {
    this.visit(node, strictness);
    return gravest(this.errors);
  }

  private visit(start: Node, strictness: Strictness): void {
    if (this.errors.length >= this.most || (start.state === State.Fresh && plainExpr(start) !== undefined)) return;
    if (finalize(start) === undefined && strictness === "consistent") return;
    const node = settle(start);
    const isDetour = node.origin !== start.origin;
    if (isDetour) this.detours.push({ from: start, to: node });
    this.visitSettled(node, start, strictness);
    if (isDetour) this.detours.pop();
  }

  private visitSettled(node: Node, start: Node, strictness: Strictness): void {
    const { value } = node;
    if (node.state === State.Evaluating) return;
    if (value instanceof Disjunction) {
      const chosen = withDefault(value);
      if (chosen instanceof Node) this.visit(chosen, strictness);
      else if (strictness === "concrete" && !isAtom(chosen)) this.add(incompleteValue(start));
      return;
    }
    if (value instanceof Bottom) this.report(value, strictness, node);
    else if (strictness === "concrete" && !(value instanceof Fields) && !isAtom(value))
      this.add(incompleteValue(start));
    if (node.fields === undefined || (value instanceof Bottom && !value.incomplete && value.node === node)) return;
    if (this.enclosing.has(node)) this.add(breakCycle(start));
    else if (this.done.get(node) !== strictness)
      this.visitFields(node.fields, value instanceof Fields ? strictness : "consistent");
  }

  private visitFields(fields: Fields, strictness: Strictness): void {
    const before = this.errors.length;
    const disallowed = disallowedFields(fields);
    for (const error of disallowed) this.add(error);
    const refused = new Set(disallowed.map(({ node }) => node));
    this.done.set(fields.node, strictness);
    this.enclosing.add(fields.node);
    for (const arc of fields.arcs) {
      if (arc.presence === Presence.Optional || refused.has(arc)) continue;
      const own = isRegular(arc.label as Label) ? strictness : "consistent";
      if (presenceOf(arc) === Presence.Required && own !== "consistent") this.add(missingRequired(arc));
      this.visit(arc, arc.presence === Presence.Required ? "consistent" : own);
    }
    for (const element of fields.elements) this.visit(element, strictness);
    this.enclosing.delete(fields.node);
    if (this.errors.slice(before).every((error) => error.incomplete))
      for (const problem of problemsOf(fields)) this.report(problem, strictness);
  }

  private report(error: Bottom, strictness: Strictness, holder?: Node): void {
    if (!error.incomplete || strictness !== "consistent") this.add(error, holder);
  }

  /** What is missing from a shared struct is missing where it is used, and an operand has no path of its own. */
  private add(error: Bottom, holder?: Node): void {
    if (this.seen.has(error)) return;
    this.seen.add(error);
    const isInOperand = holder !== undefined && error.incomplete && ((error.node?.flags ?? 0) & Flag.Detached) !== 0;
    let labels = labelsOf(isInOperand ? holder : error.node);
    let reference: Location | undefined = isInOperand ? holder.declared[0]?.expr : undefined;
    for (const { from, to } of this.detours.toReversed()) {
      const prefix = labelsOf(to);
      const isMoved =
        (error.incomplete || (to.flags & Flag.Detached) !== 0) &&
        prefix.every((label, index) => label === labels[index]);
      if (!isMoved || from.parent === undefined) continue;
      labels = [...labelsOf(from), ...labels.slice(prefix.length)];
      reference = from.declared[0]?.expr;
    }
    this.errors.push(reference === undefined ? error : error.seenAt(labels, reference));
  }
}
