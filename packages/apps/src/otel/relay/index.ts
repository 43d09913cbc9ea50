/** An OTLP/HTTP server for JSON that transforms each batch, sends it on, and answers once the next hop has. */
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { CueError } from "@cuekit/core/diagnostic/error.js";
import { diagnosticsOf } from "@cuekit/core/diagnostic/failure.js";
import { decodeText } from "@cuekit/core/encoding/index.js";
import { decodeJson } from "@cuekit/core/encoding/json/decode.js";
import { encodeJson } from "@cuekit/core/encoding/json/encode.js";
import { resourceKeys } from "../batch.js";
import type { Program } from "../program.js";
import { type Answer, Refusal } from "./answer.js";
import { isJson, readBody } from "./body.js";
import { NextHop } from "./next-hop.js";

export interface RelayOptions {
  readonly program: Program;
  /** What a signal's path, such as `/v1/traces`, is added to. */
  readonly forward: URL;
  /** In bytes, after decompression. */
  readonly maxBody: number;
  readonly maxRequests: number;
  /** How long to wait for a sender's body, and then for the next hop. */
  readonly timeoutMilliseconds: number;
  /** Hears of every request that was not delivered. */
  readonly onRefusal: (route: string, refusal: Refusal) => void;
}

const MOST_DIAGNOSTICS = 5;

export const routes = new Map(Object.entries(resourceKeys).map(([signal, key]) => [`/v1/${signal}`, key]));

export class Relay {
  private readonly options: RelayOptions;
  private readonly server: Server;
  private readonly nextHop: NextHop;
  private readonly accepted = new Set<Promise<void>>();
  private isClosing = false;

  constructor(options: RelayOptions) {
    this.options = options;
    this.server = createServer((request, response) => this.receive(request, response));
    this.nextHop = new NextHop(options.forward, options.timeoutMilliseconds);
  }

  /** Resolves to the URL that it listens on. */
  async listen(host: string, port: number): Promise<string> {
    await once(this.server.listen(port, host), "listening");
    const bound = this.server.address() as AddressInfo;
    return `http://${bound.family === "IPv6" ? `[${bound.address}]` : bound.address}:${bound.port}`;
  }

  /** Stops listening, and resolves once the requests that it has accepted are answered. */
  async close(): Promise<void> {
    this.isClosing = true;
    this.server.close();
    await Promise.all(this.accepted);
    this.server.closeAllConnections();
    this.nextHop.close();
  }

  private receive(request: IncomingMessage, response: ServerResponse): void {
    const route = (request.url ?? "").replace(/\?.*/s, "");
    const refuse = (error: unknown): Refusal => {
      const refusal = asRefusal(error);
      this.options.onRefusal(route, refusal);
      return refusal;
    };
    const refusal = this.reasonToRefuse(request, route);
    if (refusal !== undefined) {
      this.send(response, refuse(refusal));
      return;
    }
    const handled: Promise<void> = this.relay(request, route)
      .catch(refuse)
      .then((answer) => this.send(response, answer))
      .finally(() => this.accepted.delete(handled));
    this.accepted.add(handled);
  }

  private reasonToRefuse(request: IncomingMessage, route: string): Refusal | undefined {
    if (!routes.has(route)) return new Refusal(404, `the paths are ${[...routes.keys()].join(", ")}`);
    if (request.method !== "POST") return new Refusal(405, "the method must be POST", { allow: "POST" });
    if (!isJson(request)) {
      const advice = "set OTEL_EXPORTER_OTLP_PROTOCOL=http/json, or encoding: json in a collector";
      return new Refusal(415, `only application/json is supported, not Protobuf: ${advice}`);
    }
    if (this.isClosing) return new Refusal(503, "the relay is shutting down");
    if (this.accepted.size < this.options.maxRequests) return undefined;
    return new Refusal(503, "too many requests are in flight", { "retry-after": "1" });
  }

  private async relay(request: IncomingMessage, route: string): Promise<Answer> {
    const { program, maxBody, timeoutMilliseconds } = this.options;
    const body = await readBody(request, maxBody, timeoutMilliseconds);
    const batch = program.transform(decodeJson(decodeText("<body>", body)), routes.get(route));
    return this.nextHop.send(route, encodeJson(batch, { compact: true }), request);
  }

  private send(response: ServerResponse, { status, headers, body }: Answer): void {
    const closing = this.isClosing && { connection: "close" };
    const length = Buffer.byteLength(body);
    response.writeHead(status, {
      "content-type": "application/json",
      "content-length": length,
      ...headers,
      ...closing,
    });
    response.end(body);
  }
}

/** The same batch would fail in the same way, so the sender is told not to retry. */
function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const { message } = new CueError(diagnosticsOf(error).slice(0, MOST_DIAGNOSTICS));
  return new Refusal(error instanceof CueError ? 400 : 500, message);
}
