// A receiver and the built relay in front of it, both on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";
import { inFolder } from "../../../../test/transcript.js";

const bin = path.join(import.meta.dirname, "../../../../dist/bin.cjs");

/** Records what it is sent. `answer` can be replaced, and `stop` and `start` keep the port. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    const bytes = await buffer(request);
    const batch = JSON.parse(headers["content-encoding"] === "gzip" ? gunzipSync(bytes) : bytes);
    receiver.requests.push({ url, headers, batch });
    receiver.answer(response);
  });
  const receiver = {
    port: 0,
    requests: [],
    answer: (response) => response.writeHead(200, { "content-type": "application/json" }).end("{}"),
    start: () => once(server.listen(receiver.port, "127.0.0.1"), "listening"),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
    /** Resolves to the response to the next request, which is left to the caller. */
    hold: () => new Promise((resolve) => Object.assign(receiver, { answer: resolve })),
  };
  await receiver.start();
  receiver.port = server.address().port;
  onTestFinished(receiver.stop);
  return receiver;
}

export function startRelay(receiver, { program = "out: in", flags = [], base = "" } = {}) {
  return inFolder({ "program.cue": program }, async (cwd) => {
    const args = [
      "otel",
      "--program",
      "program.cue",
      "--listen",
      "0",
      "--forward",
      `http://127.0.0.1:${receiver.port}${base}`,
    ];
    const child = spawn(process.execPath, [bin, ...args, ...flags], { cwd, stdio: ["ignore", "ignore", "pipe"] });
    const exited = once(child, "close");
    onTestFinished(() => void child.kill("SIGKILL"));

    let log = "";
    child.stderr.on("data", (chunk) => {
      log += chunk;
    });
    const logged = async (pattern) => {
      const ended = exited.then(() => true);
      while (!pattern.test(log)) {
        if (await Promise.race([ended, once(child.stderr, "data").then(() => false)]))
          throw new Error(`the relay ended: ${log}`);
      }
      return pattern.exec(log);
    };
    const [, url] = await logged(/listening on (\S+)\n/);

    const post = async (body, { route = "/v1/logs", method = "POST", ...headers } = {}) => {
      const response = await fetch(url + route, {
        method,
        body,
        headers: { "content-type": "application/json", ...headers },
      });
      return { status: response.status, retryAfter: response.headers.get("retry-after"), body: await response.json() };
    };
    return { url, child, exited, logged, post };
  });
}
