import { type CueError, cueError } from "@cuekit/core/diagnostic/error.js";

export function badInput(name: string, problem: string): CueError {
  return cueError("usage", `input ${name}: ${problem}`);
}
