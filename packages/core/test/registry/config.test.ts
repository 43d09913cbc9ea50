import path from "node:path";
import { expect, test } from "vitest";
import { memoryHost } from "../../../../test/support/memory-host.js";
import { RegistryConfig } from "../../src/registry/config.js";
import { proxyFor } from "../../src/registry/proxy.js";

function resolve(setting) {
  const files = [["registry.cue", 'moduleRegistries: "r.test": {registry: "a.test/p", stripPrefix: true}']];
  const host = { ...memoryHost(files, path.posix, "/"), env: { CUE_REGISTRY: setting } };
  const found = new RegistryConfig(host).repositoryOf("r.test/d");
  return found && `${found.isInsecure ? "http" : "https"}://${found.host}/${found.name}:${found.tagPrefix}v0.1.0`;
}

const hash = "fb973888c05a3c50537d5fd27f4df528e84c81a7e8f56063a4d39671fb8ea980";

test.each([
  [undefined, "https://registry.cue.works/r.test/d:v0.1.0"],
  ["r.te=a.test", "https://registry.cue.works/r.test/d:v0.1.0"],
  ["simple:a.test/x+insecure", "http://a.test/x/r.test/d:v0.1.0"],
  ["localhost:5000", "http://localhost:5000/r.test/d:v0.1.0"],
  ["[::1]:5000+secure", "https://[::1]:5000/r.test/d:v0.1.0"],
  ["a.test,r.test/d=c.test,r.test=b.test", "https://c.test/r.test/d:v0.1.0"],
  ["r.test=none,a.test", undefined],
  ["file:registry.cue", "https://a.test/p/d:v0.1.0"],
  ['inline:defaultRegistry: {registry: "a.test/p", pathEncoding: "hashAsRepo"}', `https://a.test/p/${hash}:v0.1.0`],
  [
    'inline:defaultRegistry: {registry: "a.test/p", pathEncoding: "hashAsTag", prefixForTags: "m-"}',
    `https://a.test/p:m-${hash}-v0.1.0`,
  ],
])("CUE_REGISTRY=%s", (setting, expected) => {
  expect(resolve(setting)).toBe(expected);
});

test.each([
  ["a.test,b.test", "duplicate catch-all"],
  ["r.test=a.test,", "empty registry part"],
  ["https://a.test", "no scheme"],
  ["a.test+foo", "suffix"],
  ["a.test/X", "invalid repository"],
  ["r.test@v0=a.test", "invalid module path"],
  ['inline:defaultRegistry: {registry: "a.test", other: 1}', "not allowed"],
  ["file:absent.cue", "no such file"],
])("CUE_REGISTRY=%s is refused", (setting, message) => {
  expect(() => resolve(setting)).toThrow(message);
});

test.each([
  ["https://a.test", "", true],
  ["http://a.test", "", false],
  ["https://127.0.0.1:5000", "", false],
  ["https://a.test", "*", false],
  ["https://x.a.test", "b.test, A.test", false],
  ["https://xa.test", "a.test", true],
  ["https://a.test", ".a.test", true],
  ["https://a.test", "a.test:443", false],
  ["https://a.test", "a.test:5000", true],
  ["https://192.0.2.7", "192.0.2.0/24", false],
])("%s with NO_PROXY=%s goes through HTTPS_PROXY: %s", (address, exceptions, isProxied) => {
  const proxy = proxyFor(new URL(address), { HTTPS_PROXY: "proxy.test:3128", NO_PROXY: exceptions });
  expect(proxy?.href).toBe(isProxied ? "http://proxy.test:3128/" : undefined);
});
