import { once } from "node:events";
import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cuekit, inFolder } from "../../../../test/transcript.js";
import { startReceiver, startRelay } from "./hops.js";

const batch = '{"resourceLogs":[{"n":1}]}';
const gzipped = { "content-encoding": "gzip" };
const refusal = (status, text) => ({ status, body: { message: expect.stringContaining(text) } });

async function start(options) {
  const receiver = await startReceiver();
  return { receiver, relay: await startRelay(receiver, options) };
}

/** A request that the relay has accepted, whose body is still to be sent. */
async function begin(relay) {
  const headers = { "content-type": "application/json", expect: "100-continue" };
  const sending = request(`${relay.url}/v1/logs`, { method: "POST", headers, agent: false });
  const status = once(sending, "response").then(([response]) => response.resume().statusCode);
  await once(sending, "continue");
  return { sending, status };
}

test("it listens on loopback, and passes on the result with the sender's headers and compression", async () => {
  const program = "out: resourceLogs: [{n: in.resourceLogs[0].n + 1}]";
  const { receiver, relay } = await start({ program, base: "/otlp/?tenant=a" });
  expect(relay.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await relay.post(batch, { authorization: "Bearer t" })).toMatchObject({ status: 200, body: {} });
  expect(await relay.post(gzipSync(batch), gzipped)).toMatchObject({ status: 200 });
  const sent = { url: "/otlp/v1/logs?tenant=a", batch: { resourceLogs: [{ n: 2 }] } };
  expect(receiver.requests).toMatchObject([
    { ...sent, headers: { authorization: "Bearer t", host: `127.0.0.1:${receiver.port}` } },
    { ...sent, headers: gzipped },
  ]);
});

test("what can never succeed gets a status that is not retried, and goes no further", async () => {
  const { receiver, relay } = await start({
    program: "out: in, in: resourceLogs: [...{n: <5}]",
    flags: ["--max-body", "1000"],
  });
  const padded = batch.padEnd(1001);
  const cases = [
    ["\n\0", { "content-type": "application/x-protobuf" }, 415, "Protobuf"],
    [batch, { "content-encoding": "zstd" }, 415, "zstd"],
    [batch, { route: "/v1/profiles" }, 404, "/v1/traces"],
    [batch, { method: "PUT" }, 405, "POST"],
    [batch, { route: "/v1/traces" }, 400, "resourceLogs in place of resourceSpans"],
    [batch, gzipped, 400, "gzip"],
    ["", {}, 400, "invalid JSON"],
    ["[".repeat(999), {}, 400, "invalid JSON"],
    ['{"resourceLogs":[{"n":1},{"n":9}]}', {}, 400, "out of bound <5) (resource 1)"],
    [padded, {}, 413, "1000 bytes"],
    [gzipSync(padded), gzipped, 413, "1000 bytes"],
    [batch.padEnd(5_000_000), {}, 413, "1000 bytes"],
  ];
  for (const [body, options, status, text] of cases)
    expect(await relay.post(body, options)).toMatchObject(refusal(status, text));
  expect(receiver.requests).toEqual([]);
  await relay.logged(/^\/v1\/logs: 400 .*out of bound/m);
  expect(await relay.post(gzipSync(batch.padEnd(1000)), gzipped)).toMatchObject({ status: 200 });
});

test("the next hop's answer decides whether the sender retries", async () => {
  const { receiver, relay } = await start();
  const answering = (status, body = "", headers = {}) => {
    receiver.answer = (response) =>
      response.writeHead(status, { "content-type": "application/json", ...headers }).end(body);
    return relay.post(batch);
  };
  for (const status of [400, 401, 429, 500, 502, 503, 504]) {
    const answer = await answering(status, '{"message":"why"}', { "retry-after": "7" });
    expect(answer).toEqual({ status, retryAfter: "7", body: { message: `the next hop answered ${status}: why` } });
  }
  const partial = { partialSuccess: { rejectedLogRecords: "1" } };
  expect(await answering(200, JSON.stringify(partial))).toMatchObject({ status: 200, body: partial });
  expect(await answering(204)).toMatchObject({ status: 200, body: {} });
  expect(await answering(307, "", { location: "/elsewhere" })).toMatchObject(refusal(500, "307"));

  receiver.answer = (response) => response.destroy();
  expect(await relay.post(batch)).toMatchObject(refusal(503, "cannot be reached"));
  await receiver.stop();
  expect(await relay.post(batch)).toMatchObject(refusal(503, "cannot be reached"));
});

test("a next hop or a sender that stalls is given up on, with a status that is retried", async () => {
  const { receiver, relay } = await start({ flags: ["--timeout", "1"] });
  receiver.hold();
  const { status } = await begin(relay);
  expect(await relay.post(batch)).toMatchObject(refusal(504, "in time"));
  expect(await status).toBe(503);
});

test("it answers only after the next hop, and limits the requests in flight", async () => {
  const { receiver, relay } = await start({ flags: ["--max-requests", "1"] });
  const held = receiver.hold();
  const first = relay.post(batch);
  const response = await held;
  expect(await relay.post(batch)).toMatchObject({ ...refusal(503, "in flight"), retryAfter: "1" });
  response.writeHead(429).end();
  expect(await first).toMatchObject({ status: 429 });

  const { sending, status } = await begin(relay);
  sending.destroy();
  await expect(status).rejects.toThrow();
  await relay.logged(/connection ended/);
  receiver.answer = (each) => each.end();
  expect(await relay.post(batch)).toMatchObject({ status: 200 });
});

test("on SIGTERM it finishes the requests that it has accepted, and takes no more", async () => {
  const { receiver, relay } = await start();
  const held = receiver.hold();
  const forwarded = relay.post(batch);
  const response = await held;
  const unsent = await begin(relay);

  relay.child.kill("SIGTERM");
  await relay.logged(/stopping/);
  await expect(relay.post(batch)).rejects.toThrow();
  receiver.answer = (each) => each.end();
  response.end();
  unsent.sending.end(batch);
  expect([(await forwarded).status, await unsent.status, receiver.requests.length]).toEqual([200, 200, 2]);
  expect(await relay.exited).toEqual([0, null]);
});

test("an address that is taken is an error", async () => {
  const { port } = await startReceiver();
  const args = ["otel", "--program", "p.cue", "--listen", `${port}`, "--forward", `http://127.0.0.1:${port}`];
  const result = await inFolder({ "p.cue": "out: in" }, (cwd) => cuekit(args, { cwd }));
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^.*address already in use.*\n$/) });
});
