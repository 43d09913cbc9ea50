/** From diagnostics to the issues of a Standard Schema. */
import { CueError, type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import { parsePath } from "@cuekit/core/value/path.js";
import { Value } from "./value.js";

type Path = readonly (string | number)[];

export interface Issue {
  readonly message: string;
  readonly path: Path;
}

const MOST_ISSUES = 100;
/** Each level asks about all that is beneath it, so deeper faults are taken as they come. */
const DEEPEST = 12;
const REQUIRED = "field is required but not present";

/** Data that is not CUE data, or that passes a limit, has one issue. */
export function issuesOfError(error: unknown): Issue[] {
  if (error instanceof CueError) return error.diagnostics.map(({ message, path }) => ({ message, path }));
  return [{ message: "the data cannot be read", path: [] }];
}

/**
 * The diagnostics of a value leave out missing fields while there is a conflict, and place some faults in the schema.
 * A form wants all of them at once, each at its place in the data, so every faulty part is asked for its own.
 */
export function issuesOf(root: Value, diagnostics: readonly Diagnostic[]): Issue[] {
  /** By headline. */
  const placed = new Map<string, Issue>();
  /** Faults that lie elsewhere: in the schema, or in a field that this one is computed from. */
  const inherited: [headline: string, issue: Issue][] = [];
  const count = (): number => placed.size + inherited.length;
  const visit = (value: Value, path: Path, faults: readonly Diagnostic[]): void => {
    const own = faults.filter((fault) => value.path.every((label, index) => label === fault.path[index]));
    // What is absent, or of the wrong kind, is one issue, whatever fields it should have had.
    const isWhole = own.some(
      (fault) => fault.path.length === path.length && /mismatched|^field is req/.test(fault.message),
    );
    const before = count();
    for (const { name, type, value: part } of faults.length === 0 || isWhole || path.length >= DEEPEST
      ? []
      : partsOf(value)) {
      if (count() >= MOST_ISSUES) return;
      const missing = { code: "required", message: REQUIRED, path: part.path, positions: [] } as const;
      visit(part, [...path, name], type === "required" ? [missing] : faultsOf(part));
    }
    if (count() === before && own.length === 0) {
      for (const fault of faults) inherited.push([headline(fault), { message: fault.message, path }]);
    }
    for (const fault of own) if (!placed.has(headline(fault))) placed.set(headline(fault), issueOf(fault));
  };
  visit(root, [], diagnostics);
  const others = inherited.filter(([key]) => !placed.has(key)).map(([, issue]) => issue);
  const distinct = new Map(
    [...placed.values(), ...others].map((issue) => [JSON.stringify([issue.path, issue.message]), issue]),
  );
  return [...distinct.values()].slice(0, MOST_ISSUES);
}

/** A value would also check all that the whole has selected from, which the whole has done already. */
function faultsOf({ node, world, path }: Value): Diagnostic[] {
  return new Value(node, { ...world, selections: [] }, path).diagnostics({ concrete: true });
}

function partsOf(value: Value): { name: string | number; type?: string; value: Value }[] {
  return [...value.fields(), ...value.elements().map((element, name) => ({ name, value: element }))];
}

/** A hidden field is no place in the data, so its name goes into the message. */
function issueOf(fault: Diagnostic): Issue {
  const hidden = fault.path.findIndex((label) => /^[_#]/.test(String(label)));
  const end = hidden < 0 ? fault.path.length : hidden;
  return { message: headline({ ...fault, path: fault.path.slice(end) }), path: fault.path.slice(0, end).map(unquoted) };
}

function unquoted(label: string | number): string | number {
  return typeof label === "string" && label.startsWith('"') ? (parsePath(label, "")[0] as string) : label;
}
