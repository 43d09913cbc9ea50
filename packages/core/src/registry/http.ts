/** HTTP with proxies, redirects, a time limit, a size limit and retries. */
import http from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpsProxyAgent } from "https-proxy-agent";
import { CueError, cueError } from "../diagnostic/error.js";
import type { Host } from "../load/host.js";
import { proxyFor } from "./proxy.js";

export interface Request {
  readonly url: URL;
  readonly accept?: string | undefined;
  /** Sent to the origin of `url` and to no other. */
  readonly authorization?: string | undefined;
  /** Makes the request a POST, which follows no redirect. */
  readonly form?: URLSearchParams | undefined;
  readonly maxBytes: number;
}

export interface Response {
  /** Where the answer came from, after redirects. */
  readonly url: URL;
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface HttpOptions {
  readonly env: Host["env"];
  /** Milliseconds of silence after which a request fails. */
  readonly timeout: number;
  /** Milliseconds before the first retry. Each further one waits twice as long. */
  readonly retryDelay: number;
}

const attempts = 4;
const maxRedirects = 10;
const longestWait = 30_000;
const passingStatuses = new Set([408, 429, 500, 502, 503, 504]);
const passingErrors = new Set(["ECONNRESET", "ETIMEDOUT", "EPIPE", "EAI_AGAIN", "ECONNABORTED"]);

/** Gives the last answer whatever its status, and throws if there was none. */
export async function send(request: Request, options: HttpOptions): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    let wait = options.retryDelay * 2 ** (attempt - 1);
    try {
      const response = await follow(request, options);
      if (!passingStatuses.has(response.status) || attempt === attempts) return response;
      wait = Math.max(wait, Number(response.headers["retry-after"]) * 1000 || 0);
    } catch (error) {
      if (error instanceof CueError) throw error;
      const { code = "", message } = error as NodeJS.ErrnoException;
      if (!passingErrors.has(code) || attempt === attempts) {
        throw cueError(
          "io",
          `${request.url.host}: ${code === "ECONNRESET" ? "the connection was cut" : message || code}`,
        );
      }
    }
    await sleep(Math.min(wait, longestWait));
  }
}

async function follow(first: Request, options: HttpOptions): Promise<Response> {
  let request = first;
  for (let count = 0; count <= maxRedirects; count++) {
    const response = await exchange(request, options);
    const { location } = response.headers;
    if (response.status < 300 || response.status > 308 || location === undefined || request.form) return response;
    const url = new URL(location, request.url);
    if (url.protocol !== "https:" && url.protocol !== request.url.protocol) {
      throw cueError("io", `${first.url.host} redirects to an insecure address`);
    }
    request = { ...request, url, authorization: url.origin === request.url.origin ? request.authorization : undefined };
  }
  throw cueError("io", `${first.url.host} redirects more than ${maxRedirects} times`);
}

async function exchange(request: Request, { env, timeout }: HttpOptions): Promise<Response> {
  const { url, form, maxBytes } = request;
  const abort = new AbortController();
  const { promise: stalled, timer } = stallAfter(timeout, abort);
  const receive = async (): Promise<Response> => {
    const incoming = await new Promise<http.IncomingMessage>((resolve, reject) => {
      open(request, proxyFor(url, env), abort.signal).on("response", resolve).on("error", reject).end(form?.toString());
    });
    const status = incoming.statusCode ?? 0;
    const chunks: Buffer[] = [];
    let size = 0;
    // Only the body of a success is of use, and that of a failure might repeat a credential.
    if (status !== 200) incoming.destroy();
    for await (const chunk of status === 200 ? incoming : []) {
      timer.refresh();
      size += chunk.length;
      if (size > maxBytes) throw cueError("io", `${url.host} sent more than the ${maxBytes} bytes that were expected`);
      chunks.push(chunk);
    }
    return { url, status, headers: incoming.headers, body: Buffer.concat(chunks) };
  };
  return Promise.race([stalled, receive()]).finally(() => clearTimeout(timer));
}

function stallAfter(timeout: number, abort: AbortController): { promise: Promise<never>; timer: NodeJS.Timeout } {
  let fail: (error: Error) => void;
  const promise = new Promise<never>((_, reject) => {
    fail = reject;
  });
  const timer = setTimeout(() => {
    fail(Object.assign(new Error(`no answer in ${timeout / 1000} s`), { code: "ETIMEDOUT" }));
    abort.abort();
  }, timeout);
  return { promise, timer };
}

function open(
  { url, accept, authorization, form }: Request,
  proxy: URL | undefined,
  signal: AbortSignal,
): http.ClientRequest {
  const headers: http.OutgoingHttpHeaders = { "user-agent": "cuekit", host: url.host };
  if (accept !== undefined) headers.accept = accept;
  if (authorization !== undefined) headers.authorization = authorization;
  if (form !== undefined) headers["content-type"] = "application/x-www-form-urlencoded";
  return openRequest(url, proxy, { method: form === undefined ? "GET" : "POST", headers, signal });
}

/** Starts one request, through a proxy if there is one. */
export function openRequest(
  url: URL,
  proxy: URL | undefined,
  options: https.RequestOptions & { readonly headers: http.OutgoingHttpHeaders },
): http.ClientRequest {
  const { headers, signal } = options;
  if (proxy === undefined) return moduleFor(url).request(url, options);
  if (url.protocol === "https:")
    return https.request(url, { ...options, agent: new HttpsProxyAgent(proxy, { signal }) });
  if (proxy.username !== "") {
    headers["proxy-authorization"] = basic(decodeURIComponent(proxy.username), decodeURIComponent(proxy.password));
  }
  return moduleFor(proxy).request(proxy.origin, { ...options, path: url.href });
}

function moduleFor(url: URL): typeof http | typeof https {
  return url.protocol === "https:" ? https : http;
}

export function basic(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
}
