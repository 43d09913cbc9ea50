// OpenTelemetry's own SDK, sending through the relay.
import fs from "node:fs";
import { OTLPLogExporter } from "@opentelemetry/exporter-logs-otlp-http";
import { OTLPMetricExporter } from "@opentelemetry/exporter-metrics-otlp-http";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { BatchLogRecordProcessor, LoggerProvider } from "@opentelemetry/sdk-logs";
import { MeterProvider, PeriodicExportingMetricReader } from "@opentelemetry/sdk-metrics";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { expect, test } from "vitest";
import { startReceiver, startRelay } from "./hops.js";

const redacting = fs.readFileSync(new URL("../../../../examples/otel/redact.cue", import.meta.url), "utf8");
const timeoutMillis = 100_000;

/** Resolves to the id of the span that is to be kept, once the exporter has succeeded. */
async function sendSpans(relay, options) {
  const exporter = new OTLPTraceExporter({ url: `${relay.url}/v1/traces`, timeoutMillis, ...options });
  const provider = new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] });
  const tracer = provider.getTracer("test");
  tracer.startSpan("GET /health").end();
  const attributes = { "user.email": "a@example.com", tries: 2 };
  const span = tracer.startSpan("POST /login", { attributes, startTime: [1700000000, 123456789] });
  span.end();
  await provider.shutdown();
  return span.spanContext().spanId;
}

const spansOf = ({ requests }) => requests.flatMap(({ batch }) => batch.resourceSpans[0].scopeSpans[0].spans);

test.each(["none", "gzip"])("spans are rewritten on their way, with the compression %s", async (compression) => {
  const receiver = await startReceiver();
  const spanId = await sendSpans(await startRelay(receiver, { program: redacting }), { compression });
  expect(spansOf(receiver)).toMatchObject([
    {
      spanId,
      name: "POST /login",
      startTimeUnixNano: "1700000000123456789",
      attributes: [{ key: "tries", value: { intValue: 2 } }],
    },
  ]);
});

test("metrics and logs arrive", async () => {
  const receiver = await startReceiver();
  const { url } = await startRelay(receiver);

  const metricExporter = new OTLPMetricExporter({ url: `${url}/v1/metrics`, timeoutMillis });
  const meters = new MeterProvider({ readers: [new PeriodicExportingMetricReader({ exporter: metricExporter })] });
  meters.getMeter("test").createCounter("logins").add(1.5);
  await meters.shutdown();

  const logExporter = new OTLPLogExporter({ url: `${url}/v1/logs`, timeoutMillis });
  const loggers = new LoggerProvider({ processors: [new BatchLogRecordProcessor({ exporter: logExporter })] });
  loggers.getLogger("test").emit({ body: "hello" });
  await loggers.shutdown();

  expect(receiver.requests).toMatchObject([
    {
      url: "/v1/metrics",
      batch: { resourceMetrics: [{ scopeMetrics: [{ metrics: [{ sum: { dataPoints: [{ asDouble: 1.5 }] } }] }] }] },
    },
    {
      url: "/v1/logs",
      batch: { resourceLogs: [{ scopeLogs: [{ logRecords: [{ body: { stringValue: "hello" } }] }] }] },
    },
  ]);
});

test("while the receiver is down the exporter retries, and nothing is lost", async () => {
  const receiver = await startReceiver();
  const relay = await startRelay(receiver, { program: redacting });
  await receiver.stop();
  const sending = sendSpans(relay);
  await relay.logged(/503 the next hop cannot be reached/);
  await receiver.start();
  const spanId = await sending;
  expect(spansOf(receiver)).toMatchObject([{ spanId }]);
});

test("the exporter hears of a batch that the program refuses", async () => {
  const receiver = await startReceiver();
  await expect(sendSpans(await startRelay(receiver, { program: "out: 1 & 2" }))).rejects.toMatchObject({ code: 400 });
  expect(receiver.requests).toEqual([]);
});
