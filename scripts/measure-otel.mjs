// Measures spans a second through the transform and the relay. Run it after a build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createTransform } from "cuekit/otel";

const SPANS = 512;
const WARM_UP_SECONDS = 1;
const SECONDS = 3;
const SENDERS = 4;

const inRepository = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const attribute = (key, stringValue) => ({ key, value: { stringValue } });
const span = (index) => ({
  traceId: index.toString(16).padStart(32, "0"),
  spanId: index.toString(16).padStart(16, "0"),
  name: index % 8 === 0 ? "GET /health" : "GET /orders",
  kind: 2,
  startTimeUnixNano: "1700000000000000000",
  endTimeUnixNano: "1700000000123456789",
  attributes: [
    attribute("http.request.method", "GET"),
    attribute("url.path", `/orders/${index}`),
    attribute("user.email", `user${index}@example.com`),
    attribute("server.address", "orders.example.com"),
  ],
  status: { code: 1 },
});
const batch = JSON.stringify({
  resourceSpans: [
    {
      resource: { attributes: [attribute("service.name", "orders")] },
      scopeSpans: [{ scope: { name: "http" }, spans: Array.from({ length: SPANS }, (_, index) => span(index)) }],
    },
  ],
});

async function spansPerSecond(send, senders, seconds) {
  const start = performance.now();
  let batches = 0;
  const keepSending = async () => {
    for (; performance.now() - start < seconds * 1000; batches++) await send();
  };
  await Promise.all(Array.from({ length: senders }, keepSending));
  return Math.round((batches * SPANS * 1000) / (performance.now() - start));
}

async function measure(send, senders) {
  await spansPerSecond(send, senders, WARM_UP_SECONDS);
  return spansPerSecond(send, senders, SECONDS);
}

async function measureRelay(program) {
  const receiver = createServer((request, response) => request.resume().on("end", () => response.end()));
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  const forward = `http://127.0.0.1:${receiver.address().port}`;
  const args = [inRepository("dist/bin.cjs"), "otel", "--program", program, "--listen", "0", "--forward", forward];
  const relay = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  try {
    const url = /http\S+/.exec((await once(relay.stderr, "data"))[0])[0];
    return await measure(async () => {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: batch };
      const response = await fetch(`${url}/v1/traces`, request);
      const text = await response.text();
      if (!response.ok) throw new Error(text);
    }, SENDERS);
  } finally {
    relay.kill();
    receiver.close();
  }
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-"));
try {
  fs.writeFileSync(path.join(folder, "copy.cue"), "out: in");
  const programs = { "out: in": path.join(folder, "copy.cue"), "redact.cue": inRepository("examples/otel/redact.cue") };
  const results = {};
  for (const [name, file] of Object.entries(programs)) {
    const transform = createTransform({ program: fs.readFileSync(file, "utf8") });
    results[name] = { function: await measure(() => transform(batch), 1), relay: await measureRelay(file) };
  }
  console.log(
    `Spans a second, in batches of ${SPANS}. Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0].model}`,
  );
  console.table(results);
} finally {
  fs.rmSync(folder, { recursive: true });
}
