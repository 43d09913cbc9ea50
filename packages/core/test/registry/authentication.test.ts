import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { project, serve } from "./fake-registry.js";

const basic = `Basic ${btoa("me:secret")}`;
const cueLogin = (host, login) => ({ "config/logins.json": JSON.stringify({ registries: { [host]: login } }) });
const docker = (config) => ({ ".docker/config.json": JSON.stringify(config) });

/** A registry that wants one authorization, and otherwise answers with a challenge. */
function guarded(wanted, challenge = 'Basic realm="test"', intercept = (_request, _response) => false) {
  return serve(
    (request, response) =>
      intercept(request, response) ||
      (request.headers.authorization !== wanted &&
        response.writeHead(401, { "www-authenticate": challenge }).end(`refused ${request.headers.authorization}`)),
  );
}

test("the token of cue login is sent to its registry", async () => {
  const { host } = await guarded("Bearer secret");
  expect(await project(host, cueLogin(host, { access_token: "secret" })).fetch()).toBe(42);
});

test("an expired login is renewed and stored", async () => {
  const renewed = '{"access_token":"new","refresh_token":"next","expires_in":3600}';
  const { host } = await guarded(
    "Bearer new",
    undefined,
    ({ url }, response) => url === "/login/oauth/token" && response.end(renewed),
  );
  const app = project(
    host,
    cueLogin(host, { access_token: "old", refresh_token: "first", expiry: "2020-01-01T00:00:00Z" }),
  );
  expect(await app.fetch()).toBe(42);
  const stored = JSON.parse(readFileSync(path.join(app.root, "config/logins.json"), "utf8"));
  expect(stored.registries[host]).toMatchObject({ access_token: "new", refresh_token: "next" });
});

test.each([
  ["an entry", (host) => docker({ auths: { [host]: { auth: btoa("me:secret") } } })],
  [
    "an entry under an address",
    (host) => docker({ auths: { [`https://${host}/v1/`]: { username: "me", password: "secret" } } }),
  ],
  [
    "a helper",
    (host) => ({
      ...docker({ credHelpers: { [host]: "test" } }),
      "bin/docker-credential-test": `#!/bin/sh\n[ "$(cat)" = ${host} ] && echo '{"Username":"me","Secret":"secret"}'`,
    }),
  ],
])("Docker's configuration gives a password through %s", async (_, filesFor) => {
  const { host } = await guarded(basic);
  expect(await project(host, filesFor(host)).fetch()).toBe(42);
});

test.each([
  ["no credential", undefined, "GET", undefined],
  ["a password", { auth: btoa("me:secret") }, "GET", basic],
  ["an identity token", { identitytoken: "secret" }, "POST", undefined],
])("a bearer challenge is answered with %s", async (_, entry, method, authorization) => {
  const service = await serve((_request, response) => response.end('{"token":"granted"}'));
  const { host } = await guarded("Bearer granted", `Bearer realm="http://${service.host}/token",service="test"`);
  expect(await project(host, docker({ auths: { [host]: entry } })).fetch()).toBe(42);
  const query = method === "GET" ? "?service=test&scope=repository%3Alib.test%2Fa%3Apull" : "";
  expect(service.requests.map((request) => [request.method, request.url, request.headers.authorization])).toEqual([
    [method, `/token${query}`, authorization],
  ]);
});

test("a given token goes to the main registry alone", async () => {
  const { host } = await guarded("Bearer secret");
  expect(await project(host).fetch({ registryToken: "secret" })).toBe(42);
  const other = await serve();
  expect(await project(`lib.test=${other.host},${host}`).fetch({ registryToken: "secret" })).toBe(42);
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
});

test("another registry's credential is not sent", async () => {
  const { host, requests } = await guarded(basic);
  const files = {
    ...cueLogin("other.test", { access_token: "secret" }),
    ...docker({ auths: { "127.0.0.1": { auth: btoa("me:secret") } } }),
  };
  await expect(project(host, files).fetch()).rejects.toThrow(/401 Unauthorized[\s\S]*log in/);
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

const redirectingTo = (storage) => (request, response) =>
  request.url.includes("/blobs/") &&
  response.writeHead(307, { location: `http://${storage.host}${request.url}` }).end();

test("a redirect to blob storage is followed without the credential", async () => {
  const storage = await serve();
  const { host } = await guarded("Bearer secret", undefined, redirectingTo(storage));
  expect(await project(host).fetch({ registryToken: "secret" })).toBe(42);
  expect(storage.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
});

test("a challenge from blob storage is not answered", async () => {
  const service = await serve();
  const storage = await guarded("never", `Bearer realm="http://${service.host}/token"`);
  const { host } = await guarded("Bearer secret", undefined, redirectingTo(storage));
  await expect(project(host).fetch({ registryToken: "secret" })).rejects.toThrow("401");
  expect(service.requests).toEqual([]);
});

test("errors do not repeat a credential", async () => {
  const { host } = await guarded("Bearer other");
  const attempts = [
    project(host).fetch({ registryToken: "secret" }),
    project(host, { "config/logins.json": '{"access_token": secret}' }).fetch(),
    project(`me:secret@${host}`).fetch(),
  ];
  for (const { reason } of await Promise.allSettled(attempts)) {
    expect(reason.message).toMatch(/^import failed: cannot fetch/);
    expect(reason.message).not.toContain("secret");
  }
});
