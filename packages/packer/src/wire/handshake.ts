import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Not a secret: it only tells a plugin that Packer, and not a person, has started it. */
const magicCookie = "d602bf8f470bc67ca7faa0386276bbdd4330efaf76d1a219cb4d6991ca9872b2";
/** Systems cut the path of a socket at about 104 bytes, which leaves this many for the folder. */
const longestFolder = 80;
const patienceMs = 60_000;

export function startedByPacker(env: NodeJS.ProcessEnv): boolean {
  return env.PACKER_PLUGIN_MAGIC_COOKIE === magicCookie;
}

/**
 * Tells Packer on standard output where to connect, and waits until it has.
 * Packer 1.6 wants the protocol's version as `5`, and later ones as `5|0`.
 */
export async function acceptPacker(protocolVersion: "5" | "5|0"): Promise<Socket> {
  // The protocol has no authentication, so the socket lies in a folder that only this user can enter.
  const parent = Buffer.byteLength(tmpdir()) <= longestFolder ? tmpdir() : "/tmp";
  const folder = mkdtempSync(join(parent, "cuekit-"));
  const path = join(folder, "socket");
  const server = createServer();
  try {
    await once(server.listen(path), "listening");
    process.stdout.write(`${protocolVersion}|unix|${path}\n`);
    const [socket] = await once(server, "connection", { signal: AbortSignal.timeout(patienceMs) });
    return socket as Socket;
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
