import { CueError, cueError, type Diagnostic } from "../diagnostic/error.js";

/** One version of a module. */
export interface ModuleVersion {
  /** Without the major version. */
  readonly path: string;
  readonly version: string;
}

/** Something that only a registry can give. */
export type Download =
  ({ readonly part: "archive" | "module file" } & ModuleVersion) | { readonly part: "versions"; readonly path: string };

/**
 * What a load needs from registries. Loading is synchronous, so it notes what it lacks and fails; whoever can wait
 * fetches all that was noted, and loads again.
 */
export class Downloads {
  /** The versions of each module that was asked about, of every major version. */
  readonly versions = new Map<string, readonly string[]>();
  private readonly wanted: Download[] = [];
  private readonly asked = new Set<string>();
  private readonly failures = new Map<string, CueError>();

  /** Notes a need, and gives the error to fail with meanwhile. */
  lack(download: Download): CueError {
    const key = keyOf(download);
    const failure = this.failures.get(key);
    if (failure !== undefined) return failure;
    // Asking only once ends the rounds even if a download does not bring what it should.
    if (!this.asked.has(key)) this.wanted.push(download);
    this.asked.add(key);
    const hint = "await fetchModules(request) before evaluating";
    return cueError("load", `module ${describeDownload(download)} has not been fetched`, undefined, hint);
  }

  /** What has been noted since the last call. */
  take(): Download[] {
    return this.wanted.splice(0);
  }

  /** Makes the next load fail with these, at the import that needs the download. */
  fail(download: Download, diagnostics: readonly Diagnostic[]): void {
    this.failures.set(keyOf(download), new CueError(diagnostics));
  }
}

export function describeDownload(download: Download): string {
  return download.part === "versions" ? download.path : `${download.path}@${download.version}`;
}

function keyOf(download: Download): string {
  return `${download.part} ${describeDownload(download)}`;
}
