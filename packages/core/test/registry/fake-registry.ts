import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { strToU8, zipSync } from "fflate";
import { onTestFinished } from "vitest";
import { Disk, loadRequest } from "../../src/load/index.js";
import { nodeHost } from "../../src/load/node-host.js";
import { removeFolder } from "../../src/registry/files.js";
import { withModules } from "../../src/registry/index.js";

const moduleFile = 'module: "lib.test/a@v0"\nlanguage: version: "v0.17.0"\n';

export function archiveOf(extra = {}) {
  return zipSync({ "cue.mod/module.cue": strToU8(moduleFile), "a.cue": strToU8("package a\nanswer: 42"), ...extra });
}

/** Serves `lib.test/a@v0.1.0` on loopback. `intercept` sees each request first, and returns true if it has answered. */
export async function serve(intercept = (_request, _response) => false, archive = archiveOf()) {
  const digestOf = (bytes) => `sha256:${createHash("sha256").update(bytes).digest("hex")}`;
  const blobs = [
    ["application/zip", archive],
    ["application/vnd.cue.modulefile.v1", strToU8(moduleFile)],
  ];
  const layers = blobs.map(([mediaType, bytes]) => ({ mediaType, digest: digestOf(bytes), size: bytes.length }));
  const bodies = new Map([
    ["manifests/v0.1.0", JSON.stringify({ config: { mediaType: "application/vnd.cue.module.v1+json" }, layers })],
    ...blobs.map(([, bytes]) => [`blobs/${digestOf(bytes)}`, bytes]),
  ]);
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    if (intercept(request, response)) return;
    const body = bodies.get(request.url.replace(/.*\/v2\/lib\.test\/a\//, ""));
    response.writeHead(body === undefined ? 404 : 200).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { host: `127.0.0.1:${server.address().port}`, requests, server };
}

/** A module that imports `lib.test/a`, with an empty cache and a home folder of its own. */
export function project(registry, files = {}, env = {}) {
  const root = mkdtempSync(path.join(tmpdir(), "cuekit-"));
  onTestFinished(() => removeFolder(root));
  const all = {
    "cue.mod/module.cue": 'module: "app.test"\nlanguage: version: "v0.17.0"\ndeps: "lib.test/a@v0": v: "v0.1.0"',
    "app.cue": 'package app\nimport "lib.test/a"\na.answer',
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text, { mode: 0o755 });
  }
  const folders = { HOME: root, CUE_CACHE_DIR: path.join(root, "cache"), CUE_CONFIG_DIR: path.join(root, "config") };
  const host = nodeHost({
    cwd: root,
    env: { ...folders, PATH: `${root}/bin:/usr/bin:/bin`, CUE_REGISTRY: registry, ...env },
  });
  const evaluate = (disk = new Disk(host)) => loadRequest(disk, () => undefined, {}).value.decode();
  const fetch = (options = {}) => {
    const disk = new Disk(host);
    return withModules(disk, () => evaluate(disk), { retryDelay: 1, ...options });
  };
  return { root, host, evaluate, fetch, extracted: path.join(root, "cache/mod/extract/lib.test") };
}
