import { CueError, type Diagnostic } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";

/** Gathers the errors of independent steps, so that all are reported at once. */
export class Problems {
  private readonly diagnostics = new Map<string, Diagnostic>();
  private hasFailed = false;

  add(diagnostic: Diagnostic): void {
    this.hasFailed = true;
    const places = diagnostic.positions.map(({ file, line, column }) => [file, line, column]);
    this.diagnostics.set(JSON.stringify([diagnostic.message, diagnostic.path, places]), diagnostic);
  }

  /** The result of a step, or undefined if it failed. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof CueError)) throw error;
      // An error without diagnostics stands for one that another step has reported.
      this.hasFailed = true;
      for (const diagnostic of error.diagnostics) this.add(diagnostic);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.hasFailed) throw new CueError([...this.diagnostics.values()]);
  }
}

/** Maps every item, and throws the errors of all that failed. */
export function mapAll<Item, Result>(items: readonly Item[], step: (item: Item) => Result): Result[] {
  const problems = new Problems();
  const results = items.map((item) => problems.attempt(() => step(item)));
  problems.throwIfAny();
  return results as Result[];
}

/** Runs a step that was asked for at some place, and adds that place and a prefix to its errors. */
export function blaming<T>(at: Location | undefined, prefix: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    const place = at?.source.position(at.offset);
    const isNew = ({ positions }: Diagnostic): boolean =>
      !positions.some(
        ({ file, line, column }) => file === place?.file && line === place.line && column === place.column,
      );
    throw new CueError(
      error.diagnostics.map((each) => ({
        ...each,
        message: each.message.startsWith(prefix) ? each.message : prefix + each.message,
        positions: place !== undefined && isNew(each) ? [...each.positions, place] : each.positions,
      })),
    );
  }
}

/** Runs a step on one document. An error that shows nothing of it, as when a field is absent, gets its start. */
export function within<T>({ source, offset }: Location, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    const isPlaced = ({ positions }: Diagnostic): boolean => positions.some(({ file }) => file === source.name);
    throw new CueError(
      error.diagnostics.map((each) =>
        isPlaced(each) ? each : { ...each, positions: [...each.positions, source.position(offset)] },
      ),
    );
  }
}
