/** Checks the arguments of public functions, whose callers may have no type checker. */
import { cueError } from "./error.js";
import { suggestion } from "./suggest.js";

export interface Expectation {
  /** What follows "must be". */
  readonly words: string;
  accepts(value: unknown): boolean;
}

/** An expectation for every option, so that the type checker notices one that is left out. */
export type Expectations<Options> = { readonly [Name in keyof Options]-?: Expectation };

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);

export const aString: Expectation = { words: "a string", accepts: (value) => typeof value === "string" };
export const aBoolean: Expectation = { words: "true or false", accepts: (value) => typeof value === "boolean" };
export const anObject: Expectation = { words: "an object", accepts: isObject };
export const strings: Expectation = {
  words: "an array of strings",
  accepts: (value) => Array.isArray(value) && Array.from(value).every(aString.accepts),
};

export function checkArgument(name: string, value: unknown, { words, accepts }: Expectation): void {
  if (!accepts(value)) throw cueError("usage", `${name} must be ${words}, not ${sortOf(value)}`);
}

/** Refuses an unknown option, and one of the wrong type. One that is undefined counts as absent. */
export function checkOptions<Options extends object>(options: Options, expected: Expectations<Options>): void {
  checkArgument("the options", options, anObject);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(expected, name)) {
      throw cueError(
        "usage",
        `unknown option "${name}"`,
        undefined,
        suggestion(name, Object.keys(expected), "options"),
      );
    }
    checkArgument(name, value, expected[name as keyof Options]);
  }
}

/** The value itself is never shown, since it may be a secret. */
function sortOf(value: unknown, isElement = false): string {
  if (value === null || value === undefined) return String(value);
  if (!Array.isArray(value)) return typeof value === "object" ? "an object" : `a ${typeof value}`;
  const odd = isElement ? -1 : value.findIndex((each) => typeof each !== "string");
  return odd < 0 ? "an array" : `an array that holds ${sortOf(value[odd], true)}`;
}
