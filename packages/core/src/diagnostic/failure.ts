import { type CueError, type Diagnostic, diagnostic } from "./error.js";

/** The code of an error from the operating system, such as `EPIPE`. */
export function systemCodeOf(error: unknown): unknown {
  return error instanceof Error && "syscall" in error && "code" in error ? error.code : undefined;
}

/** What to tell a user of anything that was thrown. It is never a stack trace. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  // The executable and the library, to which it hands some work, each have a class of this name.
  if (error instanceof Error && error.name === "CueError") return (error as CueError).diagnostics;
  const message = messageOf(error);
  if (error instanceof RangeError && /call stack|string length/.test(message)) {
    return [
      diagnostic("limit", `the input is too ${message.includes("stack") ? "deeply nested" : "large"} for this command`),
    ];
  }
  if (systemCodeOf(error) !== undefined) return [diagnostic("io", message)];
  return [
    diagnostic("invalid", `internal error: ${message}`, undefined, "this is a fault in cuekit; please report it"),
  ];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
