import { cueError } from "./error.js";
import type { Location } from "./source.js";

/** The part of the heap that V8 keeps for new objects. */
const nursery = 48 * 2 ** 20;

/**
 * Refuses to go on when the heap is nearly full, which would otherwise end the process. `wanted` is the number of bytes
 * that the caller may soon need in one piece. Asking is slow, so ask now and then. Only Node can tell.
 */
export function checkMemory(at: Location | undefined, wanted = 0): void {
  const heap = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (heap === undefined || heap.used_heap_size + wanted < 0.92 * (heap.heap_size_limit - nursery)) return;
  const hint = "give Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES";
  throw cueError("limit", "there is not enough memory for this input", at, hint);
}
