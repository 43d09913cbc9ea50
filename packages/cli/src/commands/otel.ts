import { filterBatches } from "@cuekit/apps/otel/filter.js";
import { Program } from "@cuekit/apps/otel/program.js";
import { Relay, routes } from "@cuekit/apps/otel/relay/index.js";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { limits } from "@cuekit/core/diagnostic/limits.js";
import { decodeText } from "@cuekit/core/encoding/index.js";
import { Disk } from "@cuekit/core/load/index.js";
import { nodeHost } from "@cuekit/core/load/node-host.js";
import { defineCommand } from "../command.js";
import type { FlagValues } from "../flags.js";
import { type Io, write } from "../io.js";
import { printable } from "../report.js";

const DEFAULTS = { "max-body": 8 * 2 ** 20, "max-requests": 32, timeout: 30 };
const MAXIMA = { "max-body": limits.fileSize, "max-requests": 100_000, timeout: 86_400 };
const STOP_SIGNALS = ["SIGTERM", "SIGINT"];

const relayFlags = {
  listen: { type: "string", value: "[HOST:]PORT", once: true, help: "be a relay here; the default host is 127.0.0.1" },
  forward: { type: "string", value: "URL", once: true, help: "the OTLP/HTTP receiver that the relay sends to" },
  "max-body": {
    type: "string",
    value: "BYTES",
    help: `the largest body, after decompression (default ${DEFAULTS["max-body"]})`,
  },
  "max-requests": {
    type: "string",
    value: "N",
    help: `the most requests in flight (default ${DEFAULTS["max-requests"]})`,
  },
  timeout: {
    type: "string",
    value: "SECONDS",
    help: `how long to wait for a body, and for the receiver (default ${DEFAULTS.timeout})`,
  },
} as const;

type RelayFlags = FlagValues<typeof relayFlags>;

export default defineCommand({
  usage: "--program FILE [flags]",
  description: `Rewrites OpenTelemetry traces, metrics and logs with a CUE program that computes out from in. It reads
OTLP JSON from standard input and prints a line for each batch. With --listen and --forward it is an OTLP/HTTP relay.`,
  examples: [
    "cuekit otel --program redact.cue < traces.jsonl",
    "cuekit otel --program redact.cue --listen 4318 --forward http://localhost:14318",
  ],
  flags: {
    program: { type: "string", value: "FILE", once: true, help: "the CUE program" },
    "whole-batch": { type: "boolean", help: "run the program once on each batch, and not once on each resource" },
    ...relayFlags,
  },
  async run({ flags, args, given, io }) {
    if (args.length > 0) throw cueError("usage", `otel takes no arguments, and was given "${args[0]}"`);
    if (!flags.program) throw cueError("usage", "otel needs --program, the CUE file to run");
    const disk = new Disk(nodeHost(io));
    const file = disk.resolve(flags.program);
    const program = new Program(decodeText(file, disk.read(file)), flags["whole-batch"] ?? false);
    if (given.some(({ flag }) => Object.hasOwn(relayFlags, flag))) await serve(program, flags, io);
    else for await (const line of filterBatches(program, io.stdin)) await write(io.stdout, line);
    return 0;
  },
});

async function serve(program: Program, flags: RelayFlags, io: Io): Promise<void> {
  if (!flags.listen || !flags.forward) throw cueError("usage", "a relay needs both --listen and --forward");
  const [host, port] = parseAddress(flags.listen);
  // A log that nobody reads must not stop the relay.
  const log = (line: string): void => void write(io.stderr, `${printable(line)}\n`).catch(() => undefined);
  const relay = new Relay({
    program,
    forward: parseReceiver(flags.forward),
    maxBody: parseLimit(flags, "max-body"),
    maxRequests: parseLimit(flags, "max-requests"),
    timeoutMilliseconds: parseLimit(flags, "timeout") * 1000,
    onRefusal: (route, { status, message }) => log(`${route}: ${status} ${message.replace(/\n\s*/g, " ")}`),
  });
  const url = await relay.listen(host, port);
  const stopped = stopSignal();
  log(`listening on ${url}`);
  await stopped;
  const closed = relay.close();
  log("stopping, once the requests in flight are answered");
  await closed;
}

/** Resolves at the first signal. A second has its usual effect. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}

function parseAddress(text: string): [host: string, port: number] {
  const [, bracketed, name, port] = /^(?:\[(.+)\]:|([^:]*):)?(\d+)$/.exec(text) ?? [];
  if (Number(port) <= 65535) return [bracketed || name || "127.0.0.1", Number(port)];
  throw cueError("usage", `invalid argument "${text}" for --listen: want PORT, HOST:PORT or [IPV6]:PORT`);
}

/** The URL is never shown, since it may hold a password. */
function parseReceiver(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw cueError("usage", "--forward needs a URL that starts with http:// or https://");
  }
  const route = [...routes.keys()].find((each) => url.pathname.endsWith(each));
  if (route === undefined) return url;
  throw cueError("usage", `--forward needs the URL without ${route}, since each signal's path is added to it`);
}

function parseLimit(flags: RelayFlags, name: keyof typeof DEFAULTS): number {
  const text = flags[name];
  if (text === undefined) return DEFAULTS[name];
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAXIMA[name]) return Number(text);
  throw cueError("usage", `invalid argument "${text}" for --${name}: want a whole number from 1 to ${MAXIMA[name]}`);
}
