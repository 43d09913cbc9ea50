import type { Dependencies } from "./dependencies.js";
import type { Location, Position } from "./source.js";

export type DiagnosticCode =
  /** CUE or data text that does not parse. */
  | "syntax"
  /** A name that nothing declares, or a declaration that is not legal. */
  | "compile"
  /** A module, package, import, tag or embedded file that cannot be loaded. */
  | "load"
  /** Values that do not unify. */
  | "conflict"
  /** A field that a closed struct does not allow. */
  | "not-allowed"
  /** A required field that is absent. */
  | "required"
  /** A value that is not concrete where it has to be. */
  | "incomplete"
  | "cycle"
  /** An operation or a call with operands that it does not accept. */
  | "invalid"
  /** A value that the output format cannot hold. */
  | "encode"
  /** A request, flag or option that makes no sense. */
  | "usage"
  /** A file or a network resource that cannot be read or written. */
  | "io"
  | "limit"
  /** A feature of `cue` that cuekit lacks. */
  | "unsupported";

export interface Diagnostic {
  readonly code: DiagnosticCode;
  /** One line, without the path or positions. */
  readonly message: string;
  /** The field at fault, with labels as CUE writes them and list indices as numbers. */
  readonly path: readonly (string | number)[];
  /** Every place that took part, the most relevant first. */
  readonly positions: readonly Position[];
  /** What might put it right. */
  readonly hint?: string;
}

/** The one error that cuekit throws. It holds at least one diagnostic. */
export class CueError extends Error {
  override readonly name = "CueError";
  readonly diagnostics: readonly Diagnostic[];
  /** The code of the first diagnostic. */
  readonly code: DiagnosticCode;
  /** What `evaluate` or `render` had read by the time it failed. */
  readonly dependencies: Dependencies | undefined;

  constructor(diagnostics: readonly Diagnostic[], dependencies?: Dependencies) {
    super(diagnostics.map(describe).join("\n"));
    this.diagnostics = diagnostics;
    this.code = diagnostics[0]?.code ?? "invalid";
    this.dependencies = dependencies;
  }
}

/** The first line of a diagnostic: `path: message`. */
export function headline({ path, message }: Diagnostic): string {
  return path.length > 0 ? `${path.join(".")}: ${message}` : message;
}

function describe(diagnostic: Diagnostic): string {
  const places = diagnostic.positions.map(({ file, line, column }) => `    ${file}:${line}:${column}`);
  const hint = diagnostic.hint === undefined ? [] : [`    hint: ${diagnostic.hint}`];
  return [headline(diagnostic), ...places, ...hint].join("\n");
}

/** A diagnostic that belongs to no field. */
export function diagnostic(code: DiagnosticCode, message: string, at?: Location, hint?: string): Diagnostic {
  const positions = at === undefined ? [] : [at.source.position(at.offset)];
  return { code, message, path: [], positions, ...(hint === undefined ? {} : { hint }) };
}

/** An error with a single diagnostic that belongs to no field. */
export function cueError(code: DiagnosticCode, message: string, at?: Location, hint?: string): CueError {
  return new CueError([diagnostic(code, message, at, hint)]);
}
