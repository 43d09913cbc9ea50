/** The files that are written beside their destinations, and take their names once they are whole. */
import fs from "node:fs";
import { hostname } from "node:os";
import path from "node:path";

/** A process id means something only on its own machine, and the folder may be shared. */
function prefix(): string {
  return `.cuekit-${encodeURIComponent(hostname()).slice(0, 64)}-`;
}

export function draftIn(folder: string): string {
  return path.join(folder, `${prefix()}${process.pid}.${Math.random().toString(36).slice(2)}.draft`);
}

/** The drafts in a folder whose processes were killed before they could remove them. */
export function abandonedDrafts(folder: string): string[] {
  const start = prefix();
  const isAbandoned = (name: string): boolean => {
    const pid = name.startsWith(start) ? /^(\d+)\.\w+\.draft$/.exec(name.slice(start.length))?.[1] : undefined;
    return pid !== undefined && !isRunning(Number(pid));
  };
  return fs
    .readdirSync(folder)
    .filter(isAbandoned)
    .map((name) => path.join(folder, name));
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
