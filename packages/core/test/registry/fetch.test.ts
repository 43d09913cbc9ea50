import { existsSync, readdirSync, utimesSync } from "node:fs";
import path from "node:path";
import { strToU8 } from "fflate";
import { describe, expect, test } from "vitest";
import { RegistryClient } from "../../src/registry/client.js";
import { archiveOf, project, serve } from "./fake-registry.js";

const isBlob = (request) => request.url.includes("/blobs/");
const contentsOf = (folder) => (existsSync(folder) ? readdirSync(folder) : []);

test("evaluating without fetching names the module and the function", () => {
  expect(() => project("none").evaluate()).toThrow(/lib\.test\/a@v0\.1\.0 has not been fetched[\s\S]*fetchModules/);
});

test("a warm cache needs no request", async () => {
  const { host, requests } = await serve();
  const app = project(host);
  const downloaded = [];
  expect(await app.fetch({ onDownload: (module) => downloaded.push(module) })).toBe(42);
  expect(downloaded).toEqual(["lib.test/a@v0.1.0"]);
  requests.length = 0;
  expect(await app.fetch()).toBe(42);
  expect(requests).toEqual([]);
});

test("a module that the registry lacks fails at its import", async () => {
  const { host } = await serve((_, response) => response.writeHead(404).end());
  await expect(project(host).fetch()).rejects.toThrow(
    /cannot fetch lib\.test\/a@v0\.1\.0: module not found.*\n.*app\.cue:2:8/,
  );
});

test("versions are read from every page", async () => {
  const { host } = await serve(({ url }, response) =>
    url.includes("last=")
      ? response.end('{"tags":["v0.2.0"]}')
      : response
          .writeHead(200, { link: '</v2/lib.test/a/tags/list?last=x>; rel="next"' })
          .end('{"tags":["v0.1.0","x"]}'),
  );
  expect(await new RegistryClient(project(host).host).versions("lib.test/a")).toEqual(["v0.1.0", "v0.2.0"]);
});

describe("a fault that passes", () => {
  const faults = {
    429: (response) => response.writeHead(429, { "retry-after": "0" }).end(),
    500: (response) => response.writeHead(500).end(),
    "a cut connection": (response) =>
      response.writeHead(200, { "content-length": 50 }).write("PK", () => response.destroy()),
    silence: () => {},
  };
  const failing = (fault, times) => {
    let left = times;
    return serve((request, response) => isBlob(request) && left-- > 0 && (faults[fault](response) || true));
  };

  test.each(Object.keys(faults))("is retried: %s", async (fault) => {
    expect(await project((await failing(fault, 2)).host).fetch({ timeout: 1000 })).toBe(42);
  });

  test.each([
    ["429", "answered 429"],
    ["500", "answered 500"],
    ["a cut connection", "the connection was cut"],
    ["silence", "no answer in"],
  ])("is reported if it stays: %s", async (fault, message) => {
    const app = project((await failing(fault, 100)).host);
    await expect(app.fetch({ timeout: fault === "silence" ? 100 : 5000 })).rejects.toThrow(message);
    expect(contentsOf(app.extracted)).toEqual([]);
  });
});

describe("the cache takes no", () => {
  test("blob with a wrong digest", async () => {
    const app = project((await serve((request, response) => isBlob(request) && response.end("other"))).host);
    await expect(app.fetch()).rejects.toThrow("digest mismatch");
    expect(contentsOf(path.join(app.root, "cache"))).toEqual([]);
  });

  test("blob that is longer than its manifest says", async () => {
    const { host } = await serve((request, response) => isBlob(request) && response.end("x".repeat(100_000)));
    await expect(project(host).fetch()).rejects.toThrow("sent more than");
  });

  const text = strToU8("x".repeat(1000));
  const declaringSize = (size) => {
    const archive = Buffer.from(archiveOf({ big: text }));
    archive.writeUInt32LE(size, archive.lastIndexOf("PK\x01\x02") + 24);
    return archive;
  };
  test.each([
    ["a parent folder", archiveOf({ "../escaped.cue": text })],
    ["an absolute path", archiveOf({ "/escaped.cue": text })],
    ["a backslash", archiveOf({ "..\\escaped.cue": text })],
    ["a link", archiveOf({ link: [text, { os: 3, attrs: 0o120777 * 2 ** 16 }] })],
    ["names that differ by case", archiveOf({ "A.cue": text })],
    ["a nested module", archiveOf({ "sub/cue.mod/module.cue": text })],
    ["replacements", archiveOf({ "cue.mod/local-module.cue": text })],
    ["files past the size limit", declaringSize(501 * 2 ** 20)],
    ["a file larger than it says", declaringSize(10)],
  ])("archive with %s", async (_, archive) => {
    const app = project((await serve(undefined, archive)).host);
    await expect(app.fetch()).rejects.toThrow("invalid module archive");
    expect(contentsOf(app.extracted)).toEqual([]);
  });
});

describe("the cache stays sound", () => {
  test("when several fill it at once", async () => {
    const app = project((await serve()).host);
    expect(await Promise.all([app.fetch(), app.fetch(), app.fetch(), app.fetch()])).toEqual([42, 42, 42, 42]);
    expect(contentsOf(app.extracted)).toEqual(["a@v0.1.0"]);
  });

  test("after writers were killed", async () => {
    const marker = "cache/mod/download/lib.test/a/@v/v0.1.0.partial";
    const leftover = "cache/mod/extract/lib.test/.cuekit-0";
    const app = project((await serve()).host, {
      [marker]: "",
      [`${leftover}/a.cue`]: "",
      "cache/mod/download/lib.test/a/@v/v0.1.0.zip": "PK",
      "cache/mod/extract/lib.test/a@v0.1.0/a.cue": "package a\nanswer: 4",
    });
    for (const name of [marker, leftover]) utimesSync(path.join(app.root, name), 0, 0);
    expect(await app.fetch()).toBe(42);
    expect(contentsOf(app.extracted)).toEqual(["a@v0.1.0"]);
    expect(existsSync(path.join(app.root, marker))).toBe(false);
  });
});

describe("a proxy", () => {
  test("carries plain requests", async () => {
    const { host, requests } = await serve();
    expect(await project("registry.test+insecure", {}, { HTTP_PROXY: `http://me:pw@${host}` }).fetch()).toBe(42);
    expect(requests[0].url).toBe("http://registry.test/v2/lib.test/a/manifests/v0.1.0");
    expect(requests[0].headers["proxy-authorization"]).toBe(`Basic ${btoa("me:pw")}`);
  });

  test("is asked for a tunnel to a secure registry", async () => {
    const { host, server } = await serve();
    const tunnels = [];
    server.on("connect", (request, socket) => {
      tunnels.push(request.url);
      socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    });
    await expect(project("registry.test", {}, { https_proxy: host }).fetch()).rejects.toThrow("407");
    expect(tunnels).toEqual(["registry.test:443"]);
  });
});
