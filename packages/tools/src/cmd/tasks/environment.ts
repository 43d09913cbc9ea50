import path from "node:path";
import type { Readable, Writable } from "node:stream";
import type { Task } from "../../flow/index.js";
import type { Io } from "../../io.js";

/** Does one kind of task, and resolves to its results. Keys are in the order of their names, as `cue` has them. */
export type Tool = (task: Task, environment: Environment) => Promise<object | undefined>;

/** What the tasks of one run share. */
export class Environment {
  readonly io: Io;
  private readonly work: Promise<unknown>[] = [];
  private dialogue: Promise<unknown> = Promise.resolve();

  constructor(io: Io) {
    this.io = io;
  }

  /** It leaves `..` to the system, which knows of links, and an empty name names nothing. */
  resolve(name: string): string {
    return name === "" || path.isAbsolute(name) ? name : `${this.io.cwd}${path.sep}${name}`;
  }

  /** Lets only one question be open at a time. */
  inTurn<T>(ask: () => Promise<T>): Promise<T> {
    const answer = this.dialogue.then(ask);
    this.dialogue = answer.catch(() => undefined);
    return answer;
  }

  track<T>(work: Promise<T>): Promise<T> {
    this.work.push(work);
    return work;
  }

  async idle(): Promise<void> {
    await Promise.allSettled(this.work);
  }
}

/** The file descriptor behind a stream of the process. */
export function descriptorOf(stream: Readable | Writable): number | undefined {
  const isStandard = "fd" in stream && (stream.fd === 0 || stream.fd === 1 || stream.fd === 2);
  return isStandard ? (stream.fd as number) : undefined;
}
