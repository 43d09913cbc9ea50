import { checkLimits, limits } from "@cuekit/core/diagnostic/limits.js";
import type { Io } from "./io.js";

/** Runs a command under `CUEKIT_LIMITS=name=number,...`. One set of limits serves the process, so it has them meanwhile. */
export async function underLimits<T>({ CUEKIT_LIMITS: text }: Io["env"], command: () => Promise<T>): Promise<T> {
  if (!text) return command();
  const settings = text.split(",").map((setting) => setting.split("="));
  const given = Object.fromEntries(settings.map(([name = "", ...value]) => [name.trim(), Number(value.join("="))]));
  checkLimits(given);
  const before = { ...limits };
  Object.assign(limits, given);
  try {
    return await command();
  } finally {
    Object.assign(limits, before);
  }
}
