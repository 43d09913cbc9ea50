import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import path from "node:path";
import { text } from "node:stream/consumers";
import { runCommand } from "@cuekit/tools/cmd/index.js";
import { expect, onTestFinished, test } from "vitest";
import { inFolder } from "../../../../test/transcript.js";

/** `/302?to` redirects, `/404` is not found, and all else is answered with the request. */
async function answer(request, response) {
  const { method, headers, trailers } = Object.assign(request, { body: await text(request) });
  const [, status = "200", location] = /^\/(\d+)?\??(.*)/.exec(request.url);
  response.writeHead(Number(status), { location, "x-many": ["a", "b"], trailer: "x-end" });
  response.addTrailers({ "x-end": "done" });
  response.end(JSON.stringify({ method, headers, trailers, body: request.body }));
}

async function serve(server = http.createServer(answer)) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

function ask(task, options = {}) {
  const files = { "a_tool.cue": `package a\nimport "tool/http"\ncommand: ask: ${task}` };
  return inFolder(files, async (cwd) => {
    const response = (await runCommand("ask", [], { cwd, env: {}, ...options })).lookup("response").decode();
    return { ...response, seen: JSON.parse(response.body) };
  });
}

test("a request carries its body, headers and trailers, and the response has its own", async () => {
  const request = '{body: "é", header: {"X-One": "1", "X-Two": ["a", "b"]}, trailer: "X-Sum": "3"}';
  expect(await ask(`http.Put & {url: "http://${await serve()}/404", request: ${request}}`)).toMatchObject({
    status: "404 Not Found",
    statusCode: 404,
    header: { "X-Many": ["a", "b"] },
    trailer: { "X-End": ["done"] },
    seen: { method: "PUT", body: "é", headers: { "x-one": "1", "x-two": "a, b" }, trailers: { "x-sum": "3" } },
  });
});

test("redirects are followed unless that is turned off", async () => {
  const host = await serve();
  const post = (status, more = "") =>
    ask(`http.Post & {url: "http://${host}/${status}?/", request: body: "b", ${more}}`);
  expect((await post(302)).seen).toMatchObject({ method: "GET", body: "" });
  expect((await post(307)).seen).toMatchObject({ method: "POST", body: "b" });
  expect((await post(302, "followRedirects: false")).statusCode).toBe(302);
  await expect(ask(`http.Get & {url: "http://${host}/302"}`)).rejects.toThrow("stopped after 10 redirects");
});

test("credentials do not follow a redirect to another server", async () => {
  const [host, other] = [await serve(), await serve()];
  const seenAt = async (target) => {
    const task = `http.Get & {url: "http://${host}/302?http://${target}/", request: header: Authorization: "x"}`;
    return (await ask(task)).seen.headers.authorization;
  };
  expect([await seenAt(host), await seenAt(other)]).toEqual(["x", undefined]);
});

test("a failure names the task and the address, without its password", async () => {
  const host = await serve(http.createServer((request) => request.destroy()));
  await expect(ask(`http.Get & {url: "http://me:secret@${host}/"}`)).rejects.toThrow(
    `command.ask: task failed: GET "http://me:***@${host}/": socket hang up`,
  );
});

test("cancelling ends a request", async () => {
  const controller = new AbortController();
  const host = await serve(http.createServer(() => controller.abort(new Error("enough"))));
  await expect(ask(`http.Get & {url: "http://${host}/"}`, { signal: controller.signal })).rejects.toThrow("enough");
});

test("a certificate must be trusted, unless verification is turned off", async () => {
  const { key, cert } = await inFolder({}, (cwd) => {
    const subject = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    const line = `req -x509 -newkey rsa:2048 -nodes -keyout key -out cert ${subject}`;
    execFileSync("openssl", line.split(" "), { cwd, stdio: "ignore" });
    return { key: fs.readFileSync(path.join(cwd, "key")), cert: fs.readFileSync(path.join(cwd, "cert"), "utf8") };
  });
  const host = await serve(https.createServer({ key, cert }, answer));
  const get = (tls) => ask(`http.Get & {url: "https://${host}/", tls: {${tls}}}`);
  await expect(get("")).rejects.toThrow("self-signed certificate");
  expect((await get("verify: false")).statusCode).toBe(200);
  expect((await get(`caCert: ${JSON.stringify(cert)}`)).statusCode).toBe(200);
});
