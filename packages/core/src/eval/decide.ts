/** Decides a disjunction in place: as a trial prescribes, or because a glance rules out all terms but one. */
import { Bottom } from "./bottom.js";
import { isViable } from "./glance.js";
import type { Choice } from "./node.js";
import type { Pending, Term } from "./pending.js";
import type { Unifier } from "./unifier.js";

/** In the order of iteration, the fields of terms come last, by the order in which their disjunctions were met. */
const SEQUENCES_PER_RANK = 1 << 20;

export function decide(unifier: Unifier): boolean {
  for (const choice of unifier.choices) {
    const pending = unifier.pending.find((each) => each.isDecidedBy(choice));
    if (pending === undefined) continue;
    unifier.choices = unifier.choices.filter((other) => other !== choice);
    apply(unifier, pending, choice);
    return true;
  }
  const { trial } = unifier.node;
  const { owner } = unifier.latest;
  if (trial === undefined ? !unifier.isUndecided : owner !== trial.choices.at(-1)) return false;
  for (const pending of unifier.pending) {
    // One that an earlier choice has left open has to be weighed against the other terms of that choice.
    if (pending.nesting.owner !== owner || (pending.mayChange && unifier.pending.length > 1)) continue;
    const term = onlyViableTerm(unifier, pending);
    if (term < 0) continue;
    apply(unifier, pending, { disjunction: pending.expr, term, isForced: true });
    return true;
  }
  return false;
}

function apply(unifier: Unifier, pending: Pending, choice: Choice): void {
  const { terms, nesting, env, context, role, rank } = pending;
  const term = terms.list[choice.term] as Term;
  unifier.pending = unifier.pending.filter((other) => other !== pending);
  for (const other of unifier.pending) other.reconsider();
  unifier.made = [...unifier.made, choice];
  unifier.sawComposite = true;
  unifier.sequence = rank * SEQUENCES_PER_RANK + (unifier.sequence % SEQUENCES_PER_RANK);
  if (choice.isForced) {
    unifier.within = {
      owner: nesting.owner,
      dropsDefaults: nesting.dropsDefaults || (terms.hasMarks && !term.isMarked),
      rank,
    };
  } else {
    unifier.within = { owner: choice, dropsDefaults: false, rank };
    unifier.latest = unifier.within;
  }
  if (term.scalar === undefined) unifier.add(term.expr, env, context, role, ++unifier.sequence);
  else unifier.addValue(term.scalar, term.expr, context, role);
}

function onlyViableTerm(unifier: Unifier, pending: Pending): number {
  const { list } = pending.terms;
  let found = -1;
  for (let index = 0; index < list.length; index++) {
    const term = list[index] as Term;
    // The message of `error` is wanted if the other term fails.
    if (term.scalar instanceof Bottom && (term.scalar.isCustom || term.scalar.incomplete)) return -1;
    if (!isViable(unifier, pending, term)) continue;
    if (found >= 0) return -1;
    found = index;
  }
  return found;
}
