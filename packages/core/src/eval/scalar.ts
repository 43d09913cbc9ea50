/** The values that are not structs or lists. */
import type { Atom } from "../data/data.js";
import { Kind, type Kinds } from "../data/kind.js";
import type { Location } from "../diagnostic/source.js";
import { Decimal } from "../number/index.js";
import type { RelationalOperator } from "../syntax/index.js";
import type { Builtin, Operand } from "./builtin.js";
import type { Node } from "./node.js";

export interface Bound {
  readonly operator: RelationalOperator;
  readonly limit: Operand;
  readonly at: Location;
}

/** A builtin that awaits its first argument. */
export interface Validator {
  readonly operator: "call";
  readonly builtin: Builtin;
  readonly args: readonly Operand[];
  readonly at: Location;
}

export type Check = Bound | Validator;

const none: readonly Check[] = [];

/** A set of values: those of some kinds that pass some checks. */
export class Constraint {
  readonly kinds: Kinds;
  readonly lower: Bound | undefined;
  readonly upper: Bound | undefined;
  readonly checks: readonly Check[];
  /** Whether it restricts nothing but the kind. */
  readonly isType: boolean;
  /** Whether its checks look at no node. */
  readonly isSelfContained: boolean;

  constructor(kinds: Kinds, lower?: Bound, upper?: Bound, checks: readonly Check[] = none) {
    this.kinds = kinds;
    this.lower = lower;
    this.upper = upper;
    this.checks = checks;
    this.isType = lower === undefined && upper === undefined && checks.length === 0;
    this.isSelfContained = checks.every(hasOnlyAtoms);
  }
}

function hasOnlyAtoms(check: Check): boolean {
  return check.operator === "call" ? check.args.every(isAtom) : isAtom(check.limit);
}

export type Scalar = Atom | Constraint;

export interface Alternative {
  /** A node only for a struct, a list, or a scalar that has definitions. */
  readonly value: Scalar | Node;
  isDefault: boolean;
}

/** Two or more distinct alternatives, none of which has failed. */
export class Disjunction {
  readonly alternatives: readonly Alternative[];
  /** The alternatives that count when a concrete value is needed: the defaults, or all if there is none. */
  readonly preferred: readonly Alternative[];
  /** Whether it is made of scalars whose checks look at no node. */
  readonly isSelfContained: boolean;

  constructor(alternatives: readonly Alternative[]) {
    const defaults = alternatives.filter((alternative) => alternative.isDefault);
    this.alternatives = alternatives;
    this.preferred = defaults.length > 0 ? defaults : alternatives;
    this.isSelfContained = alternatives.every(
      ({ value }) => isAtom(value) || (value instanceof Constraint && value.isSelfContained),
    );
  }
}

const types: Constraint[] = [];

export function typeOf(kinds: Kinds): Constraint {
  types[kinds] ??= new Constraint(kinds);
  return types[kinds];
}

export const top: Constraint = typeOf(Kind.Any);
export const structType: Constraint = typeOf(Kind.Struct);
export const listType: Constraint = typeOf(Kind.List);

export function isAtom(value: unknown): value is Atom {
  if (typeof value !== "object") return value !== undefined;
  return value === null || value instanceof Decimal || value instanceof Uint8Array;
}
