import http, { type IncomingHttpHeaders, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import https from "node:https";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { type Answer, Refusal } from "./answer.js";
import { isGzipped, isJson, readBody } from "./body.js";

const LARGEST_ANSWER = 2 ** 20;
const LONGEST_REASON = 1000;
/** Shorter than servers keep an idle connection, so that none is reused just as it closes. */
const IDLE_MILLISECONDS = 2000;

/** The headers that belong to one connection or one body. */
const ownHeaders =
  /^(connection|keep-alive|te|trailer|transfer-encoding|upgrade|host|expect|(proxy|content|accept)-.*)$/;

/** The receiver that a relay sends to. */
export class NextHop {
  private readonly base: URL;
  private readonly milliseconds: number;
  private readonly client: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(base: URL, milliseconds: number) {
    this.base = base;
    this.milliseconds = milliseconds;
    this.client = base.protocol === "https:" ? https : http;
    this.agent = new this.client.Agent({ keepAlive: true, timeout: IDLE_MILLISECONDS });
  }

  /** Sends a batch with the headers and the compression of the request that it came in. Throws a `Refusal`. */
  async send(route: string, batch: string, original: IncomingMessage): Promise<Answer> {
    const compresses = isGzipped(original);
    const headers = {
      ...endToEnd(original.headers),
      "content-type": "application/json",
      ...(compresses && { "content-encoding": "gzip" }),
    };
    const response = await this.post(route, headers, compresses ? await promisify(gzip)(batch) : batch);
    const status = response.statusCode as number;
    // The status has settled the batch's fate, whatever becomes of the body.
    const body = await readBody(response, LARGEST_ANSWER, this.milliseconds).catch(() => void response.destroy());
    if (status < 300) return { status: 200, body: isJson(response) && body?.length ? body : "{}" };

    const reason = reasonOf(body?.toString() ?? "").slice(0, LONGEST_REASON);
    const retryAfter = response.headers["retry-after"];
    throw new Refusal(
      // A redirect is not followed, and would lead the sender around the relay.
      status < 400 ? 500 : status,
      `the next hop answered ${status}${reason && `: ${reason}`}`,
      retryAfter === undefined ? {} : { "retry-after": retryAfter },
    );
  }

  close(): void {
    this.agent.destroy();
  }

  private post(route: string, headers: OutgoingHttpHeaders, body: string | Buffer): Promise<IncomingMessage> {
    const url = new URL(this.base);
    url.pathname = url.pathname.replace(/\/$/, "") + route;
    const signal = AbortSignal.timeout(this.milliseconds);
    return new Promise((resolve, reject) => {
      const request = this.client.request(url, { method: "POST", headers, agent: this.agent, signal }, resolve);
      request.on("error", ({ code, message }: NodeJS.ErrnoException) =>
        reject(
          signal.aborted
            ? new Refusal(504, "the next hop did not answer in time")
            : new Refusal(503, `the next hop cannot be reached: ${message || code}`),
        ),
      );
      request.end(body);
    });
  }
}

function endToEnd(headers: IncomingHttpHeaders): OutgoingHttpHeaders {
  const listed = (headers.connection ?? "").toLowerCase().split(/\s*,\s*/);
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => !ownHeaders.test(name) && !listed.includes(name)),
  );
}

/** The message of a `google.rpc.Status`, or else the text itself. */
function reasonOf(text: string): string {
  try {
    const { message } = JSON.parse(text);
    return typeof message === "string" ? message : text.trim();
  } catch {
    return text.trim();
  }
}
