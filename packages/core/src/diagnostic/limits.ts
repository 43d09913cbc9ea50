import { type CueError, cueError } from "./error.js";
import type { Location } from "./source.js";

/** Bounds far above real use, so that hostile input is refused instead of exhausting the process. */
export interface Limits {
  /** Bytes in one input file. */
  fileSize: number;
  /** Characters in one document that is written. */
  outputSize: number;
  /** Levels of brackets or indentation in CUE and data text, and of fields in a value. */
  nestingDepth: number;
  /** Values that wait for one another at one time. */
  evaluationDepth: number;
  /** Values that the aliases of one YAML document, or the repeated objects of plain data, expand to. */
  aliasExpansion: number;
  /** Digits of a number, written out in full. */
  numberDigits: number;
  /** Elements of a generated list. */
  listLength: number;
  /** Length of a generated string or byte sequence. */
  stringLength: number;
  /** Steps of the evaluator in one call. */
  work: number;
}

/** The limits in force. Evaluation is synchronous, so one set serves the whole process. */
export const limits: Limits = {
  fileSize: 64 * 2 ** 20,
  outputSize: 256 * 2 ** 20,
  nestingDepth: 1000,
  evaluationDepth: 100_000,
  aliasExpansion: 1_000_000,
  numberDigits: 100_000,
  listLength: 1_000_000,
  stringLength: 128 * 2 ** 20,
  work: 50_000_000,
};

export function limitError(message: string, limit: keyof Limits | undefined, at?: Location): CueError {
  return cueError("limit", message, at, limit && `the limit is called ${limit}`);
}

/** Refuses limits that a user got wrong. */
export function checkLimits(given: object): void {
  for (const [name, limit] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw cueError("usage", `unknown limit "${name}"`, undefined, `the limits are ${Object.keys(limits).join(", ")}`);
    }
    if (typeof limit !== "number" || !(limit > 0)) {
      throw cueError("usage", `the limit ${name} must be a positive number`);
    }
  }
}

/** Runs synchronous work under other limits. */
export function withLimits<T>(overrides: Partial<Limits> | undefined, work: () => T): T {
  const before = { ...limits };
  Object.assign(limits, overrides);
  try {
    return work();
  } finally {
    Object.assign(limits, before);
  }
}
