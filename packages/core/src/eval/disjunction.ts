/** Disjunctions that may hold structs or lists. Each term is tried in a node of its own, one disjunction at a time. */
import type { Label } from "../compile/label.js";
import { Op, Presence } from "../compile/program.js";
import { limits } from "../diagnostic/limits.js";
import { Bottom } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { conjunctsOf } from "./constraints.js";
import { distinct, emptyDisjunction, foldScalars, multiply, type Ranked } from "./defaults.js";
import type { Env } from "./env.js";
import { sameScalar, sameValue } from "./equal.js";
import { evaluate, settle } from "./evaluate.js";
import { Fields } from "./fields.js";
import { finalize, problemsOf } from "./finalize.js";
import { isViable, mayDeclare, writtenConflict } from "./glance.js";
import { counters, limitError, machine } from "./machine.js";
import { type Choice, Flag, Node, type Value } from "./node.js";
import type { Pending } from "./pending.js";
import { type Alternative, Disjunction, isAtom, type Scalar, top } from "./scalar.js";
import { Unifier } from "./unifier.js";

/** A finished alternative, or the unifier of one that has disjunctions left. */
type Candidate = Alternative["value"] | Unifier;

/** Comparing this many alternatives with each other would spend the whole budget. */
function mostAlternatives(): number {
  return Math.sqrt(limits.work) / 4;
}

/** The value of a node that has pending disjunctions. */
export function explore(unifier: Unifier): Value {
  const { node } = unifier;
  if (node.trial !== undefined) {
    node.trial.progress = unifier;
    return top;
  }
  if (!unifier.isUndecided && unifier.error === undefined) {
    const value = foldScalars(unifier.scalar, unifier.pending);
    if (value instanceof Bottom) return value;
    if (!(value instanceof Disjunction)) return unifier.valueWith(value);
    // Defaults that have cancelled each other also cancel any further one, which the value does not show.
    if (
      unifier.pending.length > 1 &&
      value.preferred === value.alternatives &&
      unifier.pending.some(({ terms }) => terms.hasMarks)
    )
      node.flags &= ~Flag.ScalarOnly;
    if (node.fields === undefined) return value;
  }
  unifier.isExploring = true;
  unifier.sawComposite = true;
  node.flags &= ~Flag.ScalarOnly;
  const { selections } = machine;
  machine.selections = undefined;
  const search = new Search(unifier);
  const alternatives = search.run() as readonly Alternative[];
  machine.selections = selections;
  if (alternatives.length === 0) return search.failure();
  const cycle = isAtom(unifier.scalar) ? undefined : search.cycle;
  if (cycle !== undefined) return cycle;
  return alternatives.length === 1 ? (alternatives[0] as Alternative).value : new Disjunction(alternatives);
}

class Search {
  private readonly unifier: Unifier;
  private readonly failures: Bottom[] = [];
  /** A term that a glance ruled out, in case no other error explains why nothing is left. */
  private skipped: (() => void) | undefined = undefined;

  constructor(unifier: Unifier) {
    this.unifier = unifier;
  }

  run(): readonly Ranked<Candidate>[] {
    let candidates: readonly Ranked<Candidate>[] = [{ value: this.unifier, isDefault: false }];
    for (;;) {
      const open = candidates.find(({ value }) => value instanceof Unifier)?.value as Unifier | undefined;
      if (open === undefined) return candidates;
      candidates = this.narrow(
        candidates,
        open.pending.find(({ mayChange }) => !mayChange) ?? (open.pending[0] as Pending),
      );
    }
  }

  /** A term that needs the value being decided neither holds nor fails. */
  get cycle(): Bottom | undefined {
    return this.failures.find(
      (failure) => failure.isReferenceCycle && failure.node !== undefined && !(failure.node.flags & Flag.InTrial),
    );
  }

  failure(): Bottom {
    if (this.failures.length === 0) this.skipped?.();
    return emptyDisjunction(this.failures);
  }

  /** Unifies the candidates with the terms of one disjunction. */
  private narrow(candidates: readonly Ranked<Candidate>[], disjunction: Pending): Ranked<Candidate>[] {
    const probe: Choice = { disjunction: disjunction.expr, term: 0, isForced: false };
    const products = multiply(
      candidates,
      disjunction.terms,
      disjunction.nesting.dropsDefaults,
      (candidate, _, term) => {
        const pending =
          candidate instanceof Unifier ? candidate.pending.find((each) => each.isDecidedBy(probe)) : undefined;
        if (pending === undefined) return term === 0 ? [{ value: candidate, isDefault: false }] : [];
        return this.branch(candidate as Unifier, pending, term);
      },
    );
    if (products.length > mostAlternatives()) {
      throw limitError(
        `a disjunction has more than ${Math.floor(mostAlternatives())} alternatives`,
        "work",
        disjunction.expr,
      );
    }
    return products.length < 2 ? products : distinct(products, sameCandidate);
  }

  private branch(from: Unifier, pending: Pending, index: number): readonly Ranked<Candidate>[] {
    const term = pending.terms.list[index];
    if (term === undefined) return [];
    if (term.scalar instanceof Bottom) return this.reject(term.scalar);
    const choice: Choice = { disjunction: pending.expr, term: index, isForced: false };
    if (isViable(from, pending, term)) return this.attempt(from, choice);
    const { skipped } = this;
    this.skipped = () => {
      skipped?.();
      this.attempt(from, choice);
    };
    return [];
  }

  private attempt(from: Unifier, choice: Choice): readonly Ranked<Candidate>[] {
    const origin = this.unifier.node;
    const node = new Node(origin.parent, origin.label, origin.declared);
    node.conjuncts = conjunctsOf(origin);
    node.flags = (origin.flags & (Flag.InDefinition | Flag.Detached)) | Flag.InTrial;
    node.origin = origin;
    node.trial = { choices: [...from.made, choice], progress: undefined };
    counters.disjuncts++;
    const progress = this.unifier.whileTrying(node, () => {
      evaluate(node);
      return node.trial?.progress ?? this.conclude(node);
    });
    if (!(progress instanceof Unifier)) return progress;
    const error = evidentError(progress);
    if (error !== undefined) return this.reject(error);
    let candidates: readonly Ranked<Candidate>[] = [{ value: progress, isDefault: false }];
    for (const nested of progress.pending) {
      if (nested.nesting.owner === choice) candidates = this.narrow(candidates, nested);
    }
    return candidates;
  }

  private conclude(node: Node): readonly Ranked<Candidate>[] {
    const holder = settle(node);
    const { value } = holder;
    if (value instanceof Bottom) return this.reject(value);
    if (value instanceof Disjunction) return value.alternatives;
    if (holder.fields === undefined) return [{ value: value as Scalar, isDefault: false }];
    const error = failureOf(holder);
    return error === undefined ? [{ value: node, isDefault: false }] : this.reject(error);
  }

  private reject(error: Bottom): [] {
    this.failures.push(error);
    return [];
  }
}

/** As in `cue`, an alternative also fails if one of its own fields cannot be computed yet. Deeper ones do not count. */
export function failureOf(node: Node): Bottom | undefined {
  const { fields } = node;
  const fault = finalize(node);
  if (fault !== undefined || fields === undefined) return fault;
  for (const child of fields.isList ? fields.elements : fields.arcs) {
    if (child.presence === Presence.Optional) continue;
    const { value } = child.value instanceof Node ? child.value : child;
    if (value instanceof Bottom && !(value.isReferenceCycle && child.waitsOn !== undefined)) return value;
    const problem = value instanceof Fields && value.checks.length > 0 ? problemsOf(value)[0] : undefined;
    if (problem !== undefined) return problem;
  }
  return fields.checks.length > 0 ? problemsOf(fields)[0] : undefined;
}

/** An error that no later choice could mend. Fields are not evaluated, as a later choice may replace a default. */
function evidentError(progress: Unifier): Bottom | undefined {
  const { fields } = progress.node;
  if (fields === undefined) return undefined;
  for (const child of fields.isList ? fields.elements : fields.arcs) {
    const conflict =
      child.presence === Presence.Optional ? undefined : writtenConflict(child.declared.map(({ expr }) => expr));
    if (conflict !== undefined) return conflict.of(child);
  }
  if (progress.schedule?.hasWork) return undefined;
  const undecided = (label: Label): Pending[] => progress.pending.filter((pending) => mayDeclare(pending, label));
  return disallowedFields(fields, (label) => undecided(label).map(({ context }) => context.group))[0];
}

function sameCandidate(a: Candidate, b: Candidate): boolean {
  if (a instanceof Unifier || b instanceof Unifier)
    return a instanceof Unifier && b instanceof Unifier && sameProgress(a, b);
  return sameValue(a, b);
}

/** Whether two trials have gathered the same things, by whatever choices. */
function sameProgress(a: Unifier, b: Unifier): boolean {
  if (a.error !== undefined || b.error !== undefined || !sameScalar(a.scalar, b.scalar)) return false;
  if (a.pending.length !== b.pending.length || a.pending.some(({ expr }, index) => expr !== b.pending[index]?.expr))
    return false;
  if (a.cyclicReferences.length > 0 || b.cyclicReferences.length > 0) return false;
  const [left, right] = [a.node.fields, b.node.fields];
  if (left === undefined || right === undefined) return left === right;
  if (
    left.isOpenList !== right.isOpenList ||
    left.tails.length + right.tails.length > 0 ||
    left.arcs.length !== right.arcs.length
  )
    return false;
  if (
    left.elements.length !== right.elements.length ||
    !left.elements.every((element, index) => sameWriting(element, right.elements[index] as Node))
  )
    return false;
  return includesLiterals(left, right) && includesLiterals(right, left);
}

function sameWriting(a: Node, b: Node): boolean {
  const includes = (node: Node, other: Node): boolean =>
    other.declared.every(({ expr, env }) =>
      node.declared.some(
        (own) =>
          (own.expr === expr && own.env === env) ||
          (expr.op === Op.Atom && own.expr.op === Op.Atom && own.expr.value === expr.value),
      ),
    );
  return includes(a, b) && includes(b, a);
}

function includesLiterals(fields: Fields, other: Fields): boolean {
  const sameScope = (a: Env | undefined, b: Env | undefined): boolean => {
    if (a === b) return true;
    if (a === undefined || b === undefined || a.node !== fields.node || b.node !== other.node) return false;
    return a.literal === b.literal && sameScope(a.up, b.up);
  };
  const isClosed = ({ context }: Env): boolean => (context.group?.closers.length ?? 0) > 0;
  return other.literals.every((env) =>
    fields.literals.some((own) => sameScope(own, env) && isClosed(own) === isClosed(env)),
  );
}
