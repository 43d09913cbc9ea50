/** The specification's rules for defaults, and disjunctions of scalars, which need no trials. */
import { nearest } from "../diagnostic/suggest.js";
import { Bottom, conflict } from "./bottom.js";
import { describe } from "./describe.js";
import { sameScalar } from "./equal.js";
import { spend } from "./machine.js";
import { clashes, meet } from "./meet.js";
import type { Pending, ScalarValue, Term, Terms } from "./pending.js";
import { type Alternative, Constraint, Disjunction, type Scalar, top } from "./scalar.js";

export interface Ranked<T> {
  readonly value: T;
  isDefault: boolean;
  /** Whether the latest term that went into it was a default. */
  readonly onRight?: boolean;
}

/**
 * Unifies some alternatives with the terms of one more disjunction. A side on which no default survives counts as
 * having none. `attempt` gives what remains of one pair: several values if the term holds disjunctions of its own.
 */
export function multiply<T>(
  left: readonly Ranked<T>[],
  terms: Terms,
  dropsDefaults: boolean,
  attempt: (value: T, term: Term, index: number) => readonly Ranked<T>[],
): Ranked<T>[] {
  const products: (Ranked<T> & { readonly onLeft: boolean; readonly isUnranked: boolean })[] = [];
  let leftHasDefault = false;
  let rightHasDefault = false;
  for (const { value, isDefault: onLeft, onRight: wasMarked } of left) {
    spend(terms.list.length);
    terms.list.forEach((term, index) => {
      const results = attempt(value, term, index);
      // As in `cue`, a term that is left with one value has no default of its own.
      const hasOwnDefault = results.length > 1 && results.some((result) => result.isDefault);
      const isUnranked = dropsDefaults || !(terms.hasMarks || hasOwnDefault);
      for (const result of results) {
        const onRight = !isUnranked && (term.isMarked || !terms.hasMarks) && (result.isDefault || !hasOwnDefault);
        products.push({ value: result.value, isDefault: false, onLeft, onRight, isUnranked });
        leftHasDefault ||= onLeft || wasMarked === true;
        rightHasDefault ||= onRight;
      }
    });
  }
  for (const product of products) {
    const rightCounts = rightHasDefault && !product.isUnranked;
    product.isDefault =
      (leftHasDefault || rightCounts) &&
      (product.onLeft || !leftHasDefault) &&
      (product.onRight === true || !rightCounts);
  }
  return products;
}

/** Merges equal alternatives. The result is a default if any of them was. */
export function distinct<T>(alternatives: readonly Ranked<T>[], same: (a: T, b: T) => boolean): Ranked<T>[] {
  const kept: Ranked<T>[] = [];
  const primitives = new Map<T, Ranked<T>>();
  const others: Ranked<T>[] = [];
  for (const { value, isDefault, onRight = false } of alternatives) {
    const isPrimitive = typeof value !== "object";
    if (!isPrimitive) spend(others.length);
    const twin = isPrimitive ? primitives.get(value) : others.find((other) => same(other.value, value));
    if (twin !== undefined) {
      twin.isDefault ||= isDefault;
      continue;
    }
    const alternative = { value, isDefault, onRight };
    kept.push(alternative);
    if (isPrimitive) primitives.set(value, alternative);
    else others.push(alternative);
  }
  return kept;
}

type ScalarChoice = Pick<Pending, "terms" | "expr" | "nesting">;

export function foldScalars(base: Scalar, choices: readonly ScalarChoice[]): ScalarValue {
  if (!(base instanceof Constraint)) {
    const failed = choices.find(({ terms }) => !terms.list.some((term) => admits(term.scalar as ScalarValue, base)));
    return failed === undefined ? base : noMatch([{ value: base, isDefault: false }], failed);
  }
  const [first] = choices;
  for (const { terms } of choices) {
    if (terms.cycle !== undefined) return terms.cycle;
  }
  const isAlone = base === top && choices.length === 1 && first !== undefined && !first.nesting.dropsDefaults;
  if (isAlone && first.terms.alone !== undefined) return first.terms.alone as ScalarValue;

  let alternatives: Ranked<Scalar>[] = [{ value: base, isDefault: false }];
  for (const choice of choices) {
    const products = multiply(alternatives, choice.terms, choice.nesting.dropsDefaults, meetTerm);
    if (products.length === 0) return noMatch(alternatives, choice);
    alternatives = distinct(products, sameScalar);
  }
  const value = alternatives.length === 1 ? (alternatives[0] as Ranked<Scalar>).value : new Disjunction(alternatives);
  if (isAlone) first.terms.alone = value;
  return value;
}

export function admits(value: ScalarValue, scalar: Scalar): boolean {
  if (typeof value !== "object") return value === scalar;
  if (value instanceof Bottom) return false;
  if (value instanceof Disjunction) {
    const { alternatives } = value;
    for (let i = 0; i < alternatives.length; i++) {
      if (admits((alternatives[i] as Alternative).value as Scalar, scalar)) return true;
    }
    return false;
  }
  return !clashes(scalar, value) && !(meet(scalar, value) instanceof Bottom);
}

function meetTerm(left: Scalar, { scalar }: Term): Ranked<Scalar>[] {
  if (scalar instanceof Bottom) return [];
  const rights = scalar instanceof Disjunction ? scalar.alternatives : [{ value: scalar, isDefault: false }];
  const results: Ranked<Scalar>[] = [];
  for (const { value, isDefault } of rights as readonly Ranked<Scalar>[]) {
    const met = clashes(left, value) ? undefined : meet(left, value);
    if (met !== undefined && !(met instanceof Bottom)) results.push({ value: met, isDefault });
  }
  return results;
}

function noMatch(left: readonly Ranked<Scalar>[], { terms, expr }: ScalarChoice): Bottom {
  const values = terms.list.map((term) => term.scalar as ScalarValue);
  const errors = values.filter((value) => value instanceof Bottom);
  const offered = values.flatMap((value): readonly Alternative[] => {
    if (value instanceof Disjunction) return value.alternatives;
    return value instanceof Bottom ? [] : [{ value, isDefault: false }];
  });
  if (offered.length === 0) return emptyDisjunction(errors);

  const subject = left[0]?.value;
  const error = conflict(
    () => `conflicting values ${describe(new Disjunction(left))} and ${describe(new Disjunction(offered))}`,
    expr,
  );
  error.hint = () => {
    const guess =
      typeof subject === "string"
        ? nearest(
            subject,
            offered.map(({ value }) => value).filter((value) => typeof value === "string"),
          )
        : undefined;
    return guess === undefined ? undefined : `did you mean ${describe(guess)}?`;
  };
  // A term of the right kind that fails a check says more than a list of all the terms.
  const [near, ...alsoNear] = offered.filter(({ value }) => !clashes(subject as Scalar, value as Scalar));
  const reason =
    near !== undefined && alsoNear.length === 0 && left.length === 1
      ? meet(subject as Scalar, near.value as Scalar)
      : error;
  return emptyDisjunction([reason as Bottom, ...errors]);
}

/** The error of a disjunction whose alternatives all failed. */
export function emptyDisjunction(failures: readonly Bottom[]): Bottom {
  const custom = failures.filter((failure) => failure.isCustom);
  const causes = custom.length > 0 ? custom : failures;
  if (failures.length === 1) return failures[0] as Bottom;
  const mendable = failures.filter((failure) => failure.incomplete);
  const code = mendable.length > 0 && mendable.every((cause) => cause.isReferenceCycle) ? "cycle" : "conflict";
  const error = new Bottom(code, mendable.length > 0, "empty disjunction", undefined);
  error.causes = causes;
  error.isCustom = custom.length > 0;
  return error;
}
