import { identifierLabel } from "@cuekit/core/compile/label.js";
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { messageOf } from "@cuekit/core/diagnostic/failure.js";
import type { Value } from "@cuekit/core/value/index.js";
import type { Recognizer } from "../flow/index.js";
import { ask, print } from "./tasks/cli.js";
import type { Environment, Tool } from "./tasks/environment.js";
import { run } from "./tasks/exec.js";
import { errorAt } from "./tasks/fields.js";
import { append, create, glob, mkdir, mkdirTemp, read, removeAll, symlink } from "./tasks/file.js";
import { request } from "./tasks/http.js";
import { environ, getenv } from "./tasks/os.js";

const tools = new Map<unknown, Tool>([
  ["tool/cli.Ask", ask],
  ["tool/cli.Print", print],
  ["tool/exec.Run", run],
  ["tool/file.Append", append],
  ["tool/file.Create", create],
  ["tool/file.Glob", glob],
  ["tool/file.Mkdir", mkdir],
  ["tool/file.MkdirTemp", mkdirTemp],
  ["tool/file.Read", read],
  ["tool/file.RemoveAll", removeAll],
  ["tool/file.Symlink", symlink],
  ["tool/http.Do", request],
  ["tool/os.Environ", environ],
  ["tool/os.Getenv", getenv],
]);

const marks = ["cli", "exec", "file", "http", "os"].map((name) => identifierLabel("_id", `tool/${name}`));

/** A task is a struct that was unified with a schema of a tool package. Having an `$id` is not enough. */
export function recognizer(environment: Environment): Recognizer {
  return (value) => {
    if (!value.lookup(["$id"]).exists || value.default() !== undefined) return undefined;
    const id = marks
      .map((mark) => value.lookup([mark]))
      .find(({ exists }) => exists)
      ?.decode();
    if (id === undefined) return undefined;
    const tool = tools.get(id);
    if (tool === undefined) throw refusal(value, id);
    return (task) =>
      environment.track(tool(task, environment).catch((error) => Promise.reject(failure(task.value, error))));
  };
}

function refusal(task: Value, id: unknown): CueError {
  if (id === "tool/http.Serve")
    return errorAt(task, "unsupported", "the task http.Serve is not supported", "run this command with cue");
  return errorAt(task, "invalid", `runner of kind "${id}" not found`, "give exec.Run its variables in env");
}

function failure(task: Value, error: unknown): CueError {
  if (error instanceof CueError && error.diagnostics.some(({ path }) => path.length > 0)) return error;
  return errorAt(task, "io", `task failed: ${messageOf(error)}`);
}
