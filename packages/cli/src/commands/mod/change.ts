import { rm } from "node:fs/promises";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { withModules } from "@cuekit/core/registry/index.js";
import type { Changes } from "@cuekit/core/registry/mod/index.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { showingProgress } from "../../inputs.js";
import type { Io } from "../../io.js";

/** Works out the changes to a module's files, fetching what that takes, and then makes them all. */
export async function changeModule(io: Io, plan: (disk: Disk) => Changes): Promise<number> {
  const disk = new Disk(nodeHost(io));
  const changes = [...(await withModules(disk, () => plan(disk), showingProgress(io)))];
  const files = changes.flatMap(([path, text]) => (text === undefined ? [] : [{ path, content: Buffer.from(text) }]));
  await new LocalDisk(io.cwd).write(files);
  for (const [path, text] of changes) if (text === undefined) await rm(path, { force: true });
  return 0;
}

export function limitArguments(args: readonly string[], most: number): void {
  if (args.length > most) throw cueError("usage", `too many arguments: "${args[most]}"`);
}
