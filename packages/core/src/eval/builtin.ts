import type { Atom, Data } from "../data/data.js";
import type { Kinds } from "../data/kind.js";
import type { Bottom } from "./bottom.js";
import type { Node } from "./node.js";

/** A concrete argument, with its default taken: an atom, or the node of a struct or list. */
export type Operand = Atom | Node;

/** What a builtin returns. An array is a list and a map is a struct; both may hold nodes. */
export type Result = Data | Node | Bottom | readonly Result[] | ReadonlyMap<string, Result>;

/** How one argument reaches a builtin. */
export interface Parameter<T> {
  readonly kinds: Kinds;
  /** A schema arrives as a node, concrete or not and with its defaults intact. */
  readonly isSchema: boolean;
  /** Called with an operand of the right kind. It may throw `CallError`. */
  readonly convert: (argument: Operand) => T;
  /** Stands in for a last argument that is left out. */
  readonly fallback?: Atom;
}

/** A function of the standard library, or a predeclared one. */
export class Builtin {
  /** Qualified by its package, once that is imported. */
  name = "";
  /** The import path of its package. */
  packagePath: string | undefined = undefined;
  /** Whether an error deep within an argument fails the call. */
  checksArguments = true;
  /** Whether it says which fields a struct may have, in place of the definition that it stands in. */
  opensStruct = false;
  readonly parameters: readonly Parameter<unknown>[];
  /** A builtin whose result is a bool is also a validator of its first parameter. */
  readonly result: Kinds;
  readonly run: (...args: never[]) => Result;

  constructor(parameters: readonly Parameter<unknown>[], result: Kinds, run: (...args: never[]) => Result) {
    this.parameters = parameters;
    this.result = result;
    this.run = run;
  }
}

/** Ends a call: with a message of the builtin's own, or with the failure of a value that it read. */
export class CallError {
  readonly reason: string | Bottom;
  /** Whether a later unification could still make the call succeed. */
  readonly incomplete: boolean;

  constructor(reason: string | Bottom, incomplete = false) {
    this.reason = reason;
    this.incomplete = incomplete;
  }
}

/** Says why a validator does not accept a value. Called as a function, the validator just returns false. */
export class Unsatisfied extends CallError {}

export interface LibraryPackage {
  readonly members: Readonly<Record<string, Builtin | Data>>;
  /** CUE declarations of the package, such as `list.Ascending`. They can refer to the members by name. */
  readonly source?: string;
}

/** Finds a library package by import path. It may throw to refuse one that is known but not built. */
export type Library = (path: string) => LibraryPackage | undefined;
