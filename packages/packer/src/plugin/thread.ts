/** Packer drops a plugin that leaves a ping unanswered for ten seconds, so evaluation gets a thread of its own. */
import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { CueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Job } from "@cuekit/provision/job.js";
import { tasks } from "./tasks.js";

type Task = keyof typeof tasks;
type Result<T extends Task> = Awaited<ReturnType<(typeof tasks)[T]>>;
type Reply = { readonly result: unknown } | { readonly diagnostics: readonly Diagnostic[] };

export type RunTask = <T extends Task>(task: T, job: Job, signal: AbortSignal) => Promise<Result<T>>;

/** `program` is the text of the plugin, which calls `answerTask` when it finds itself in a worker. */
export function taskRunner(program: string): RunTask {
  return async <T extends Task>(task: T, job: Job, signal: AbortSignal): Promise<Result<T>> => {
    const worker = new Worker(program, { eval: true, execArgv: [], workerData: { task, job } });
    try {
      const [reply] = (await once(worker, "message", { signal })) as [Reply];
      if ("diagnostics" in reply) throw new CueError(reply.diagnostics);
      return reply.result as Result<T>;
    } finally {
      void worker.terminate();
    }
  };
}

export async function answerTask(): Promise<void> {
  const { task, job } = workerData as { task: Task; job: Job };
  const reply: Reply = await tasks[task](job).then(
    (result) => ({ result }),
    (error: unknown) => {
      if (error instanceof CueError) return { diagnostics: error.diagnostics };
      throw error;
    },
  );
  parentPort?.postMessage(reply);
}
